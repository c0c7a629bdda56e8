"""What a terminal is shown."""

import contextlib
import os
import pty
import re
import subprocess

import pytest
from support.command import environment, start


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


def test_samples_are_not_poured_onto_a_terminal(terminal, folder):
    call = "tx", "cohpsk", "-", "--bits", "sent.bin"
    with terminal.start(*call, stdout=terminal.program_side) as process:
        assert terminal.shows(b"Standard output is a terminal")
        assert process.wait() == 2
