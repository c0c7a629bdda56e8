"""modemkit skim."""

import json
import os
import pty
import re
import socket
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly
from support.bands import Station, audio, band
from support.command import environment, modemkit, refusal, start

PAIR = [Station("morse", 700, "CQ DE N0CALL K"), Station("bpsk63", 1500, "one line\nand another")]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save_audio(stations):
    soundfile.write("band.wav", resample_poly(audio(stations, 10), 441, 80) / 20, 44100)
    return "band.wav"


def test_lines_tell_frequency_mode_and_text_and_go_to_the_log_too():
    output = modemkit("skim", save_audio(PAIR), "--log", "band.log").stdout.decode()
    lines = [line.split(maxsplit=5) for line in output.splitlines()]
    assert sorted((words[1], words[2], words[5]) for words in lines) == [
        ("1500", "bpsk63", "and another"),
        ("1500", "bpsk63", "one line"),
        ("700", "morse", "CQ DE N0CALL K"),
        ("700", "morse", "[spot N0CALL] United States of America"),
    ]
    assert Path("band.log").read_text() == output


@pytest.mark.parametrize(
    ("name", "options", "dial"),
    [
        ("x.cf32", ("--rate", "48k"), 0),
        ("x_14.06M_48k.cf32", (), 14.06e6),
        ("x_14.06M_48k.cf32", ("--freq", "14.07M", "--width", "4k"), 14.06e6),
    ],
)
def test_json_has_text_in_every_line_and_the_radio_frequency_where_known(name, options, dial):
    stations = [PAIR[0]._replace(freq=10_700), PAIR[1]._replace(freq=-15_000)]
    band(stations, 10, 48_000).astype(np.complex64).tofile(name)
    output = modemkit("skim", name, *options, "--json").stdout
    events = [json.loads(line) for line in output.splitlines()]
    assert {event["kind"] for event in events} == {"text", "status", "spot"}
    texts = [
        "".join(e["text"] for e in events if abs(e["freq"] - dial - s.freq) < 5) for s in stations
    ]
    assert texts == [stations[0].text, "" if "--width" in options else stations[1].text]


def test_a_terminal_gets_a_table_that_stays_at_the_end():
    screen, side = pty.openpty()
    options = {"stdout": side, "stderr": side, "env": environment(TERM="xterm", COLUMNS=80)}
    shown = b""
    with start("skim", "-", "--rate", 8000, **options) as process:
        os.close(side)
        process.stdin.write((1000 * audio(PAIR, 10)[:56_000]).astype("<i2").tobytes())
        while b"\x1b[B\r        1500  bpsk63" not in shown:
            shown += os.read(screen, 4096)
        process.stdin.write((1000 * audio(PAIR, 10)[56_000:]).astype("<i2").tobytes())
        process.stdin.close()
        with suppress(OSError):
            while True:
                shown += os.read(screen, 4096)
    os.close(screen)
    heading, morse, psk = (line.split() for line in shown.decode().split("\x1b[J")[-1].splitlines())
    assert heading == ["Hz", "mode", "SNR", "station", "text"]
    assert morse[:2] + morse[3:] == ["700", "morse", "N0CALL", "CQ", "DE", "N0CALL", "K"]
    assert psk[3:] == ["one", "line", "and", "another"]


def test_too_many_signals_give_a_warning_and_none_a_hint():
    crowded = modemkit("skim", save_audio(PAIR), "--most-signals", 1)
    assert b"the weakest 1 are left out" in crowded.stderr
    empty = modemkit("skim", save_audio([]))
    assert empty.stdout == b"" and b"Found no stations in band.wav" in empty.stderr


def test_wrong_options_are_refused():
    assert "must be 1 to 10000, not 0" in refusal("skim", save_audio([]), "--most-signals", 0)
    assert "--width applies to I/Q" in refusal("skim", "band.wav", "--width", "1k")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--telnet", 0, "--freq", "7M"), "add --call"),
        (("--telnet", 0, "--call", "N0CALL"), "give the dial's with --freq"),
    ],
)
def test_a_telnet_feed_needs_a_call_sign_and_a_radio_frequency(options, words):
    assert words in refusal("skim", "-", "--rate", 8000, *options, stdin=bytes(8000))


def test_a_logger_gets_the_spots_of_a_receivers_audio_with_their_radio_frequency():
    options = "--telnet", 0, "--call", "N1CALL", "--freq", "7030k", "--sideband", "lower"
    with start("skim", "-", "--rate", 8000, *options) as process:
        process.stdin.write(bytes(8000))
        port = int(re.search(rb"127.0.0.1 port (\d+)", process.stderr.readline())[1])
        with socket.create_connection(("127.0.0.1", port), 60) as logger:
            lines = logger.makefile()
            logger.sendall(b"N2CALL\r\nSKIMMER/SETT\r\n")
            assert [next(lines) for _ in range(6)][4] == "SETT: vlNormal 7026.0-7030.0\n"
            process.communicate((1000 * audio(PAIR, 10)).astype("<i2").tobytes())
            (spot,) = lines
    assert process.returncode == 0
    assert re.fullmatch(r"DX de N1CALL-#:   7029.3  N0CALL +1\d dB  25 WPM  CQ +\d{4}Z\n", spot)
