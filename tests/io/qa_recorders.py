"""The layouts of particular recorders."""

import os
import shutil
import struct
import subprocess
import threading

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.errors import RefusalError, RunError
from gnuradio.modemkit.io.endpoints import open_source
from gnuradio.modemkit.io.files import Files
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints, Signal
from support import channel
from support.recordings import (
    AUDIO,
    CENTRE,
    IQ,
    RATE,
    XML,
    archive,
    chunk,
    cs16,
    read,
    sdrangel,
    sigmf,
    stamped,
    wav,
)

STORED = cs16(IQ)
DATA, AUXI = chunk(b"data", STORED), chunk(b"auxi", struct.pack("<32xI128x", CENTRE))
KIWI = f"20240102T030405Z_{CENTRE}_iq.wav"
PAIR = {"x/x.sigmf-data": STORED, "x/x.sigmf-meta": sigmf((0, CENTRE))}
RECORDED = {  # the first file of each is the one to name
    "KiwiSDR": {KIWI: wav(stamped(STORED))},
    "HDSDR": {"x.wav": wav(AUXI, DATA)},
    "auxi last": {"x.wav": wav(DATA, chunk(b"LIST", b"odd"), AUXI)},
    "SDR Console": {"x.wav": wav(chunk(b"auxi", XML), DATA)},
    "SDRangel": {"x.sdriq": sdrangel(16) + STORED},
    "SDRangel, 24 bits": {
        "x.sdriq": sdrangel(24) + (IQ.view(float) * 2**23).astype("<i4").tobytes()
    },
    "PortaPack": {
        "BBD_0001.C16": STORED,
        "BBD_0001.TXT": f"center_frequency={CENTRE}\r\nsample_rate={RATE}\r\n".encode(),
    },
    "SigMF archive": {"x.sigmf": archive(PAIR)},
    "SigMF with headers": {
        "x.sigmf-meta": sigmf((50, CENTRE, 3), (150, CENTRE, 5), offset=50, trailing_bytes=8),
        "x.sigmf-data": b"one" + STORED[:400] + b"other" + STORED[400:] + b"trailing",
    },
}


def write(folder, files):
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
    return folder / next(iter(files))


@pytest.mark.parametrize("recorder", RECORDED)
def test_every_sample_the_rate_and_the_centre_are_read(tmp_path, caplog, recorder):
    path = write(tmp_path, RECORDED[recorder])
    signal, samples = read(path)
    assert signal == Signal(RATE, True, CENTRE) and not caplog.text
    np.testing.assert_allclose(samples, IQ, atol=1e-4)
    np.testing.assert_allclose(read(path, start=0.25)[1], IQ[RATE // 4 :], atol=1e-4)
    with Files() as files:
        assert open_source(files, str(path), Hints()).length == len(IQ)
        for name in RECORDED[recorder]:
            with pytest.raises(RefusalError, match="overwrite the input"):
                files.output(str(tmp_path / name))


def test_a_kiwis_chunks_are_read_from_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=pipe.write_bytes, args=[wav(stamped(STORED))])
    writer.start()
    np.testing.assert_allclose(read(pipe)[1], IQ, atol=1e-4)
    writer.join()


@pytest.mark.parametrize(
    ("name", "stored", "count", "warning"),
    [
        ("x.wav", wav(DATA) * 2, 2 * len(IQ), ""),
        ("x.wav", wav(DATA) + wav(DATA, rate=8000), len(IQ), "the rest was not read"),
        ("x.wav", wav(DATA, AUXI) + STORED, len(IQ), "the rest was not read"),
        (KIWI, wav(stamped(STORED))[:-41], len(IQ) - 11, "cut short"),
        ("x.sigmf", archive(dict(reversed(PAIR.items())))[:5536], 1000, "cut short"),
        ("x.sigmf", archive(PAIR | {"y.sigmf-meta": b""}), len(IQ), "only the first"),
    ],
    ids=["joined", "joined to another rate", "appended", "Kiwi cut", "archive cut", "two in one"],
)
def test_no_sample_is_dropped_without_a_word(tmp_path, caplog, name, stored, count, warning):
    assert len(read(write(tmp_path, {name: stored}))[1]) == count
    assert warning in caplog.text and len(caplog.records) == bool(warning)


@pytest.mark.parametrize(
    ("name", "stored", "cause"),
    [
        ("x.sdriq", b"\1" + sdrangel(16)[1:] + STORED, "SDRangel header"),
        ("x.C16", STORED, "--rate"),
        ("x.sigmf", STORED, "not a plain tar"),
        ("x.sigmf", archive({"notes": b"x"}), "no .sigmf-meta"),
        ("x.sigmf", archive({"x.sigmf-meta": sigmf()}), "samples are missing"),
    ],
    ids=range(5),
)
def test_what_cannot_be_used_is_refused(tmp_path, name, stored, cause):
    with pytest.raises(RefusalError, match=cause):
        read(write(tmp_path, {name: stored}))


def retuned(folder, *centres):
    """A tone at `CENTRE`, for as long as `IQ` at each centre that can hear it."""
    shifts = np.repeat(CENTRE - np.array(centres), len(IQ))
    samples = 0.5 * np.exp(2j * np.pi * (np.cumsum(shifts) - shifts) / RATE)
    captures = [(index * len(IQ), centre) for index, centre in enumerate(centres)]
    stored = cs16(samples * (np.abs(shifts) < RATE / 2))
    return write(folder, {"x.sigmf-meta": sigmf(*captures), "x.sigmf-data": stored})


def test_small_retunes_are_followed_without_a_seam(tmp_path, caplog):
    signal, samples = read(retuned(tmp_path, CENTRE, CENTRE + 111, CENTRE - 1234))
    assert signal.centre == CENTRE and np.allclose(samples, 0.5, atol=1e-4) and not caplog.text


def test_large_retunes_are_followed_around_the_frequency_wanted(tmp_path, caplog):
    path = retuned(tmp_path, CENTRE + 1e6, CENTRE + 5000, CENTRE - 15000)
    signal, samples = read(path, freq=CENTRE)
    assert (signal.centre, signal.offset) == (CENTRE + 5000, -5000) and "7.105 MHz" in caplog.text
    levels = np.abs(channel.mistune(samples, RATE, 5000).reshape(3, -1)[:, 200:].mean(axis=1))
    assert levels == pytest.approx([0, 0.5, 0.5], abs=1e-3)


def test_what_lies_outside_the_band_after_a_retune_does_not_fold_into_it(tmp_path):
    samples = read(retuned(tmp_path, CENTRE + 35000, CENTRE + 15000))[1]
    assert np.abs(samples[len(IQ) + 200 :]).max() < 1e-3


def with_ffmpeg_as(script, folder, monkeypatch):
    soundfile.write(folder / "decoded.wav", AUDIO, RATE, "FLOAT")
    (folder / "ffmpeg").write_text(
        f'#!/bin/sh\ncase "$*" in *progress*) echo out_time_us=500000; exit;; esac\n'
        f"cd {folder}; {script}\n"
    )
    (folder / "ffmpeg").chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")
    return write(folder, {"memo": b"\0\0\0\x18ftypM4A "})


def test_ffmpegs_troubles_are_passed_on(tmp_path, monkeypatch, caplog):
    path = with_ffmpeg_as("cat decoded.wav; echo '[aac @ 0x1] Bad.' >&2", tmp_path, monkeypatch)
    assert np.allclose(read(path)[1], AUDIO) and "ffmpeg says: Bad." in caplog.text
    with pytest.raises(RunError, match="Worse"):
        read(with_ffmpeg_as("cat decoded.wav; echo Worse >&2; exit 1", tmp_path, monkeypatch))
    with pytest.raises(RefusalError, match=r"cannot read .*memo: Worst"):
        read(with_ffmpeg_as("echo Worst >&2; exit 1", tmp_path, monkeypatch))


@pytest.mark.parametrize("name", ["x.m4a", "x.AAC", "x.webm"])
def test_without_ffmpeg_the_advice_is_to_install_it(tmp_path, monkeypatch, name):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RefusalError, match="needs ffmpeg; install it"):
        read(write(tmp_path, {name: b"\xff\xf1 and more"}))


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
@pytest.mark.parametrize("name", ["-x.m4a", "x.aac", "x.webm"])
def test_a_phones_recording_is_read(tmp_path, name):
    soundfile.write(tmp_path / "x.wav", np.tile(AUDIO, 3), RATE)
    subprocess.run(["ffmpeg", "-v", "error", "-i", tmp_path / "x.wav", tmp_path / name], check=True)
    signal, samples = read(tmp_path / name)
    assert signal == Signal(RATE) and samples[5000:-5000].std() == pytest.approx(0.354, abs=0.02)
    unfinished = Recording(str(tmp_path / name), Hints(start=0.5))
    assert len(samples) == pytest.approx(unfinished.length, abs=2500)
    assert np.array_equal(piece := unfinished.read(100), samples[RATE // 2 :][: len(piece)])
    unfinished.close()
