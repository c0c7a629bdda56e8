import json
import os
import threading

import numpy as np
import pytest
import soundfile
from support.cohpsk_overs import holds
from support.command import modemkit, size_of, start, wait_until


def test_speech_and_bits_go_to_their_files_and_nothing_to_standard_output(folder, bits):
    done = modemkit("rx", "freedv700c", "air.wav", "--speech", "s.wav", "--bits", "b.bin")
    assert done.stdout == b""
    assert holds((folder / "b.bin").read_bytes(), bits)
    speech, rate = soundfile.read("s.wav")
    assert (rate, len(speech)) == (8000, size_of(folder / "b.bin") // 56 * 640)


def test_gnu_radios_log_stays_off_standard_output(folder, bits):
    soundfile.write("x.wav", soundfile.read("air.wav")[0].repeat(6), 48000)
    done = modemkit("rx", "cohpsk", "x.wav", "--bits", "-", GR_CONF_LOG_LOG_LEVEL="trace")
    assert holds(done.stdout, bits)


def test_pipes_with_and_without_a_header(folder, bits, pcm):
    wav = (folder / "air.wav").read_bytes()
    assert holds(modemkit("rx", "cohpsk", "-", "--bits", "-", stdin=wav).stdout, bits)
    assert holds(
        modemkit("rx", "cohpsk", "-", "--rate", "8k", "--bits", "-", stdin=pcm).stdout, bits
    )


def test_a_named_pipe(folder, bits, pcm):
    os.mkfifo("fifo")
    threading.Thread(target=(folder / "fifo").write_bytes, args=[pcm], daemon=True).start()
    assert holds(modemkit("rx", "cohpsk", "fifo", "--rate", 8000, "--bits", "-").stdout, bits)


def test_outputs_are_flushed_while_a_pipe_that_splits_samples_stays_open(folder, bits, pcm):
    call = "rx", "cohpsk", "-", "--rate", 8000, "--bits", "b.bin", "--log", "log", "--json"
    with start(*call) as process:
        for position in range(0, len(pcm), 1001):
            process.stdin.write(pcm[position : position + 1001])
        assert json.loads(process.stdout.readline())["sync"]
        wait_until(lambda: size_of(folder / "b.bin") >= bits.size and size_of(folder / "log"))
        process.communicate()
    assert holds((folder / "b.bin").read_bytes(), bits)


def test_json_has_the_radio_frequency_in_iq(folder):
    tuning = "--freq", "7.177M", "--sideband", "lower"
    modemkit(
        "tx",
        "cohpsk",
        "x.sigmf-meta",
        "--bits",
        "sent.bin",
        "--rate",
        "96k",
        "--offset",
        "-20k",
        *tuning,
    )
    done = modemkit("rx", "cohpsk", "x.sigmf-meta", "--bits", "b.bin", "--json", *tuning)
    first, *_, last = map(json.loads, done.stdout.splitlines())
    assert (first["mode"], first["kind"], first["sync"], last["sync"]) == (
        "cohpsk",
        "status",
        True,
        False,
    )
    assert first["freq"] == pytest.approx(7_177_000 - 1500, abs=2)
    assert last["time"] == pytest.approx(3.2, abs=0.2)


def test_the_log_is_appended_to(folder):
    for _ in range(2):
        modemkit("rx", "cohpsk", "air.wav", "--bits", "b.bin", "--log", "log")
    columns = [line.split("\t") for line in (folder / "log").read_text().splitlines()]
    assert [(kind, what.split(",")[0]) for _, _, _, kind, what in columns] == 2 * [
        ("status", "sync"),
        ("status", "no sync"),
    ]


def test_finding_nothing_is_a_success_with_a_hint(folder):
    soundfile.write("noise.wav", np.random.default_rng(0).normal(0, 0.1, (16000, 2)), 8000)
    done = modemkit("rx", "cohpsk", "noise.wav", "--speech", "s.wav")
    assert all(word in done.stderr for word in (b"8 kHz audio", b"--iq", b"sideband", b"7500"))
    assert soundfile.info("s.wav").frames == 0


def test_quiet_says_nothing(folder):
    assert modemkit("rx", "cohpsk", "air.wav", "--bits", "b.bin", "--quiet").stderr == b""


def test_a_full_disk_is_a_failure_in_one_sentence(folder):
    done = modemkit("rx", "cohpsk", "air.wav", "--bits", "/dev/full", status=1)
    assert done.stderr == b"modemkit: Cannot write /dev/full: no space left on device.\n"
