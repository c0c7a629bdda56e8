"""RTTY's blocks and commands, against minimodem and fldigi."""

import subprocess

import numpy as np
import pytest
import soundfile
from gnuradio import blocks, modemkit
from support.command import modemkit as command
from support.fldigi import fldigi
from support.rtty_air import over

TEXT = "CQ DE N0CALL/P 599 001 TU, 73 ES 88?"


def minimodem(*arguments, **options):
    call = ["minimodem", "-q", *map(str, arguments)]
    return subprocess.run(call, check=True, capture_output=True, **options).stdout.decode()


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ([], ["-M", 1585, "-S", 1415, "rtty"]),
        (
            ["--baud", 50, "--shift", 450, "--reverse", "--tone", 2000],
            ["-M", 1775, "-S", 2225, "--baudot", "--stopbits", 1.5, 50],
        ),
    ],
)
def test_minimodem_both_ways(ours, theirs, tmp_path):
    path = tmp_path / "signal.wav"
    command("tx", "rtty", path, "--text", TEXT.lower(), *ours)
    assert minimodem("--rx", "-f", path, *theirs).strip() == TEXT
    minimodem("--tx", "-f", path, *theirs, input=TEXT.encode())
    assert command("rx", "rtty", path).stdout.decode().strip() == TEXT


def test_fldigi_both_ways(tmp_path):
    ours, theirs = tmp_path / "ours.wav", tmp_path / "theirs.wav"
    command("tx", "rtty", ours, "--text", TEXT)
    with fldigi() as program:
        program.tune("RTTY", 1500)
        soundfile.write(theirs, program.send(TEXT), 8000)
        assert TEXT in program.receive(soundfile.read(ours)[0])
    assert command("rx", "rtty", theirs).stdout.decode().strip() == TEXT


def test_a_refused_text_leaves_no_file(tmp_path):
    done = command("tx", "rtty", tmp_path / "signal.wav", "--text", "50% off", status=2)
    assert b"'%'" in done.stderr
    assert not list(tmp_path.iterdir())


def test_the_receiver_gives_sound_and_ellipses():
    receiver, graph = modemkit.rtty_receiver(), modemkit.Flowgraph()
    sound, tones = blocks.vector_sink_f(), blocks.vector_sink_c()
    graph.connect(blocks.vector_source_f(over("RYRYRY").real), receiver, sound)
    graph.connect((receiver, 1), tones)
    graph.run()
    assert np.abs(sound.data()).max() == pytest.approx(0.5, abs=0.1)
    assert len(tones.data()) == pytest.approx(len(sound.data()) / 2, rel=0.05)
    assert np.abs(tones.data()).max() == pytest.approx(1)


@pytest.mark.parametrize(
    ("settings", "named"),
    [({"baud": 300}, "speed"), ({"shift": 20}, "shift"), ({"tone": 150}, "tone")],
)
def test_wrong_settings_are_refused(settings, named):
    with pytest.raises(modemkit.RefusalError, match=named):
        modemkit.rtty_transmitter(**settings)
