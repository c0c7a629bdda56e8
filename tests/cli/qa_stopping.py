"""Ending early leaves outputs closed and valid."""

import signal
import struct

import pytest
import soundfile
from support.cohpsk_overs import holds
from support.command import size_of, start, wait_until


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_while_the_pipe_is_silent(folder, bits, pcm, number):
    with start(
        "rx", "cohpsk", "-", "--rate", 8000, "--bits", "b.bin", "--speech", "s.wav"
    ) as process:
        process.stdin.write(pcm)
        wait_until(lambda: size_of(folder / "b.bin") >= bits.size)
        process.send_signal(number)
        assert process.wait() == 0
        assert b"Traceback" not in process.stderr.read()
    received, wav = (folder / "b.bin").read_bytes(), (folder / "s.wav").read_bytes()
    assert holds(received, bits)
    assert struct.unpack_from("<I", wav, 40) == (len(wav) - 44,) == (len(received) // 56 * 1280,)


def test_an_interrupted_transmission_ends_its_over(folder):
    with start("tx", "cohpsk", "x.flac", "--bits", "/dev/zero") as process:
        wait_until(lambda: size_of(folder / "x.flac") > 20_000)
        process.terminate()
        assert process.wait() == 0
    audio = soundfile.read("x.flac")[0]
    assert audio[:-1920].std() > 0.1
    assert not audio[-640:].any()


def test_a_closed_pipe_ends_the_run_quietly():
    with start("tx", "cohpsk", "-", "--bits", "/dev/zero") as process:
        assert process.stdout.read(100)
        process.stdout.close()
        assert process.wait() == 0
        assert process.stderr.read() == b""


def test_a_reader_that_stalls_does_not_keep_the_command_from_ending():
    with start("tx", "cohpsk", "-", "--bits", "/dev/zero") as process:
        assert process.stdout.read(100)
        process.terminate()
        assert process.wait() == 1
        assert b"stopped responding" in process.stderr.read()
