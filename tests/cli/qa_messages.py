"""Sending messages from an argument, a file, a pipe and a terminal."""

import os
import pty
import signal

import numpy as np
import pytest
import soundfile
from support.command import modemkit, refusal, size_of, start, wait_until
from support.hram8_published import modulate

EVERY_BYTE = bytes(range(256))


@pytest.fixture
def wav(tmp_path):
    return tmp_path / "out.wav"


def holds(wav, data, rate=8000):
    return np.array_equal(soundfile.read(wav, dtype="int16")[0], modulate(data, rate))


def test_text_is_sent_as_utf_8_at_the_rate_asked_for(wav):
    modemkit("tx", "hram8", wav, "--text", "73 ½", "--rate", 44100)
    assert holds(wav, "73 ½".encode(), 44100)


def test_text_is_read_in_the_encoding_given():
    line = "N0CALL>APRS:>你好\n"
    audio = modemkit("tx", "packet", "-", "--encoding", "gbk", stdin=line.encode("gbk")).stdout
    assert modemkit("rx", "packet", "-", "--rate", "48k", stdin=audio).stdout.decode() == line


def test_a_file_is_sent_unchanged(wav, tmp_path):
    (tmp_path / "data").write_bytes(EVERY_BYTE * 20)
    modemkit("tx", "hram8", wav, "--file", tmp_path / "data")
    assert holds(wav, EVERY_BYTE * 20)


def test_bytes_pass_from_pipe_to_pipe_unchanged():
    audio = modemkit("tx", "hram8", "-", "--frame-sync", stdin=EVERY_BYTE).stdout
    assert modemkit("rx", "hram8", "-", "--rate", 8000, stdin=audio).stdout == EVERY_BYTE


def test_a_slow_pipe_is_sent_as_it_arrives_and_leaves_no_gaps():
    pieces, audio = (b"one", b"t", b"wo"), b""
    with start("tx", "hram8", "-") as process:
        for piece in pieces:
            process.stdin.write(piece)
            wanted = len(audio) + 2 * 144 * len(piece)
            while len(audio) < wanted:
                audio += (more := process.stdout.read(wanted - len(audio)))
                assert more
        assert process.communicate()[0] == b""
    assert np.array_equal(np.frombuffer(audio, "<i2"), modulate(b"".join(pieces)))


def test_typing_ends_with_ctrl_d(wav):
    keyboard, terminal = pty.openpty()
    with start("tx", "hram8", wav, stdin=terminal) as process:
        assert b"Type what to send" in process.stderr.readline()
        os.write(keyboard, b"hello\n\x04")
        assert process.wait() == 0
    assert holds(wav, b"hello\n")


def test_ctrl_c_while_the_pipe_is_silent_keeps_what_was_sent(wav):
    with start("tx", "hram8", wav) as process:
        process.stdin.write(EVERY_BYTE)
        wait_until(lambda: size_of(wav) >= 2 * 144 * len(EVERY_BYTE))
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    assert holds(wav, EVERY_BYTE)


def test_ctrl_c_ends_an_endless_message_on_a_whole_character(wav):
    with start("tx", "hram8", wav, "--file", "/dev/zero") as process:
        wait_until(lambda: size_of(wav) > 20_000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    assert holds(wav, bytes(soundfile.info(wav).frames // 144))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("--text", ""), "nothing to send"), ((), "is empty"), (("--file", "absent"), "no file")],
)
def test_nothing_to_send_is_refused_and_nothing_written(wav, arguments, cause):
    assert cause in refusal("tx", "hram8", wav, *arguments)
    assert not wav.exists()


def test_a_terminal_is_shown_control_bytes_spelt_out(wav):
    soundfile.write(wav, modulate(b"a\x1b[2J\0\xffz") / 32768, 8000)
    screen, terminal = pty.openpty()
    with start("rx", "hram8", wav, stdout=terminal) as process:
        assert process.wait() == 0
    assert os.read(screen, 100).startswith(b"a<0x1b>[2J<0x00><0xff>z")
