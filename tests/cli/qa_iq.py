"""Recording and replaying I/Q."""

import json
import resource
import signal

import numpy as np
import pytest
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints
from support.command import modemkit, refusal, size_of, start, wait_until
from support.tones import level_and_residue, tone

SAMPLES = 0.5 * tone(31_000, 250e3, 0.5)
STORED = "band_14.2M_250k.cf32"


@pytest.fixture(autouse=True)
def band(folder):
    SAMPLES.tofile(STORED)


def contents(path):
    recording = Recording(path, Hints())
    pieces = []
    while (piece := recording.read(10**8)) is not None:
        pieces.append(piece)
    return recording.signal, np.concatenate(pieces)


def test_recordings_are_sigmf_by_default_and_exact(folder):
    modemkit("rx", "iq", STORED, "--record", "copy")
    assert (folder / "copy.sigmf-data").read_bytes() == SAMPLES.tobytes()
    meta = json.loads((folder / "copy.sigmf-meta").read_text())
    assert (meta["global"]["core:sample_rate"], meta["captures"][0]["core:frequency"]) == (
        250e3,
        14.2e6,
    )


def test_a_slice_is_recorded_at_another_rate_and_format():
    options = (
        "--freq",
        "14.23M",
        "--record-rate",
        "48k",
        "--record-format",
        "cs16",
        "--seconds",
        0.25,
    )
    modemkit("rx", "iq", STORED, "--record", "slice", *options)
    found, samples = contents("slice.sigmf-meta")
    assert (found.rate, found.centre, len(samples)) == (48e3, 14.23e6, 12_000)
    assert level_and_residue(samples[500:], 1000, 48e3) == pytest.approx((0.5, 0), abs=0.005)


def test_replay_converts_and_keeps_the_radio_frequency():
    modemkit("tx", "iq", "wide.sigmf-meta", "--replay", STORED, "--rate", "1M", "--offset", "-300k")
    found, samples = contents("wide.sigmf-meta")
    assert (found.rate, found.centre) == (1e6, 14.5e6)
    assert level_and_residue(samples[999:99_999], -269_000, 1e6) == pytest.approx(
        (0.5, 0), abs=0.005
    )


def test_audio_is_not_taken_for_iq():
    assert "I/Q is wanted" in refusal("rx", "iq", "air.wav", "--record", "x")


@pytest.mark.parametrize("name", ["x.sigmf-data", "x_IQ.wav"])
def test_a_recording_cut_off_by_a_full_disk_stays_readable(name):
    def shrink_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 24, 1 << 24))

    np.tile(SAMPLES, 40).tofile(STORED)
    with start("rx", "iq", STORED, "--record", name, preexec_fn=shrink_the_disk) as process:
        assert process.wait() == 1
        assert process.stderr.read().startswith(f"modemkit: Cannot write {name}".encode())
    _, samples = contents(name)
    assert len(samples) > 2_000_000
    assert samples[: len(SAMPLES)] == pytest.approx(SAMPLES, abs=1e-4)


def test_a_recording_cut_off_by_ctrl_c_stays_readable(folder):
    with start("rx", "iq", "-", "--format", "cf32", "--rate", "250k", "--record", "x") as process:
        process.stdin.write(SAMPLES[:5000].tobytes() + b"odd")
        wait_until(lambda: size_of(folder / "x.sigmf-data") == 40_000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    assert np.array_equal(contents("x.sigmf-meta")[1], SAMPLES[:5000])


@pytest.mark.parametrize("name", ["copy_48k.cs16", "copy.wav", "copy.flac", "copy.mp3"])
def test_a_format_that_cannot_hold_nan_gets_silence(name):
    np.full(9000, complex(np.nan, np.inf), np.complex64).tofile("broken_48k.cf32")
    assert modemkit("tx", "iq", name, "--replay", "broken_48k.cf32", "--quiet").stderr == b""
    samples = contents(name)[1]
    assert len(samples) > 8000 and not samples.any()
