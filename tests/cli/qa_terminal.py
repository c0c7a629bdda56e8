"""What a terminal is shown."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import termios

import pytest
from support.command import environment, modemkit, start, wait_until


class Terminal:
    def __init__(self):
        self._screen_side, self.program_side = pty.openpty()
        self._shown = b""

    @contextlib.contextmanager
    def start(self, *arguments, **streams):
        streams = {"stderr": self.program_side, **streams}
        with start(*arguments, env=environment(TERM="xterm"), **streams) as process:
            os.close(self.program_side)
            yield process

    def type(self, keys):
        os.write(self._screen_side, keys)

    @property
    def settings(self):
        return termios.tcgetattr(self._screen_side)

    def shows(self, pattern):
        """Reads until `pattern` appears or the program ends."""
        with contextlib.suppress(OSError):
            while not re.search(pattern, self._shown):
                self._shown += os.read(self._screen_side, 4096)
        return re.search(pattern, self._shown)


@pytest.fixture
def terminal():
    return Terminal()


def test_status_line_shows_sync_snr_and_offset_then_clears(terminal, folder, pcm):
    with terminal.start("rx", "cohpsk", "-", "--rate", 8000, "--bits", "b.bin") as process:
        process.stdin.write(pcm[:1000])
        assert terminal.shows(rb"0:00  searching")
        process.stdin.write(pcm[1000:48_000])
        assert terminal.shows(rb"0:03  sync, SNR \d+\.\d dB, 1500 Hz.*offset [-+]0\.\d Hz")
        process.stdin.close()
        assert terminal.shows(rb"\x1b\[Jmodemkit: Wrote")


def test_a_file_gets_a_progress_bar(terminal, folder):
    (folder / "long.bin").write_bytes(bytes(200_000))
    with terminal.start("tx", "cohpsk", "-", "--bits", "long.bin") as process:
        assert terminal.shows(rb"\[#*-*\] \d+% \d:\d\d")
        process.stdout.close()


def test_the_status_line_shows_the_text_that_has_gone_out(terminal, folder):
    with terminal.start("tx", "psk31", "-", stdout=subprocess.DEVNULL) as process:
        process.stdin.write(b"CQ de N0CALL\n")
        assert terminal.shows(b"sent: CQ de N0CALL")


@pytest.mark.parametrize(
    ("mode", "keys", "text"),
    [("psk31", b"x\x7f\x1b[A 5 W\xc3\xa4", "CQ 5 W\xe4"), ("morse", b" #<SK>", "CQ <SK>")],
)
def test_text_goes_out_as_it_is_typed(terminal, folder, mode, keys, text):
    before = terminal.settings
    with terminal.start("tx", mode, "typed.wav", stdin=terminal.program_side) as process:
        assert terminal.shows(b"What you type goes out at once")
        terminal.type(b"CQ")
        assert terminal.shows(b"sent: CQ")
        terminal.type(keys + b"\x04")
        assert terminal.shows(b"Wrote") and process.wait() == 0
    assert terminal.settings == before
    assert modemkit("rx", mode, "typed.wav").stdout.decode().strip() == text


@pytest.mark.parametrize("ending", [b"\x1b", signal.SIGQUIT])
def test_the_terminal_is_put_back_when_typing_is_suspended_or_cut_off(terminal, folder, ending):
    before = terminal.settings
    with terminal.start("tx", "psk31", "typed.wav", stdin=terminal.program_side) as process:
        assert terminal.shows(b"What you type") and terminal.settings != before
        process.send_signal(signal.SIGTSTP)
        os.waitpid(process.pid, os.WUNTRACED)
        assert terminal.settings == before
        process.send_signal(signal.SIGCONT)
        wait_until(lambda: terminal.settings != before)
        terminal.type(ending) if isinstance(ending, bytes) else process.send_signal(ending)
        assert process.wait() == 0
    assert terminal.settings == before


def test_samples_are_not_poured_onto_a_terminal(terminal, folder):
    call = "tx", "cohpsk", "-", "--bits", "sent.bin"
    with terminal.start(*call, stdout=terminal.program_side) as process:
        assert terminal.shows(b"Standard output is a terminal")
        assert process.wait() == 2
