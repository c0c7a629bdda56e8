"""Files as people bring them."""

import json
import os
import struct

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.errors import RefusalError, RunError
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints, Signal
from support.recordings import AUDIO, IQ, PAIRS, read


def wav_bytes(folder, samples=AUDIO):
    soundfile.write(folder / "plain.wav", samples, 8000, "PCM_16")
    return (folder / "plain.wav").read_bytes()


def write_sigmf(folder, datatype, stored, encoding="utf-8", **more):
    overall = {"core:datatype": datatype, "core:sample_rate": 48e3, **more}
    document = {"global": overall, "captures": [{"core:frequency": 7.1e6}]}
    (folder / "x.sigmf-meta").write_text(json.dumps(document), encoding)
    stored.tofile(folder / "x.sigmf-data")


@pytest.mark.parametrize(
    ("name", "container", "subtype", "tolerance"),
    [
        *[("x.wav", "WAV", kind, 0.02) for kind in ("PCM_U8", "ULAW", "ALAW")],
        *[
            ("x.wav", "WAV", kind, 1e-4)
            for kind in ("PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE")
        ],
        ("x.wav", "WAVEX", "PCM_24", 1e-4),
        ("x.wav", "RF64", "PCM_16", 1e-4),
        ("x.wav", "WAV", "MS_ADPCM", 0.1),
        ("Über (1).FLAC", "FLAC", "PCM_16", 1e-4),
        ("really-flac.wav", "FLAC", "PCM_16", 1e-4),
        ("really-wav.raw", "WAV", "PCM_16", 1e-4),
        ("x.ogg", "OGG", "VORBIS", 0.1),
        ("x.mp3", "MP3", "MPEG_LAYER_III", 0.1),
    ],
)
def test_audio_formats(tmp_path, name, container, subtype, tolerance):
    soundfile.write(tmp_path / name, AUDIO, 22050, subtype, format=container)
    signal, samples = read(tmp_path / name)
    assert signal == Signal(22050)
    assert np.max(np.abs(samples[500:19_000] - AUDIO[500:19_000])) < tolerance


@pytest.mark.parametrize("stated", [0, 1000, 0xFFFFFFFF])
def test_a_wrong_length_in_the_header_is_overruled_by_the_files_size(tmp_path, caplog, stated):
    wav = wav_bytes(tmp_path)
    (tmp_path / "x.wav").write_bytes(wav[:40] + struct.pack("<I", stated) + wav[44:] + b"\1")
    assert np.allclose(read(tmp_path / "x.wav")[1], AUDIO, atol=1e-4) and not caplog.text


def test_a_chunk_after_the_samples_is_not_played(tmp_path):
    (tmp_path / "x.wav").write_bytes(wav_bytes(tmp_path) + b"LIST\4\0\0\0INFO")
    assert len(read(tmp_path / "x.wav")[1]) == len(AUDIO)


def test_a_flac_file_cut_short_is_read_as_far_as_it_goes(tmp_path, caplog):
    path = tmp_path / "x.flac"
    soundfile.write(path, np.tile(AUDIO, 10), 8000)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert len(read(path)[1]) > 4 * len(AUDIO)
    assert "cut short" in caplog.text


@pytest.mark.parametrize("subtype", ["PCM_16", "MS_ADPCM"])
def test_a_wav_file_cut_short_gets_a_warning(tmp_path, caplog, subtype):
    soundfile.write(path := tmp_path / "x.wav", AUDIO, 8000, subtype)
    assert len(read(path)[1]) >= len(AUDIO) and not caplog.text
    path.write_bytes(path.read_bytes()[:-1001])
    assert len(read(path)[1]) > 17_000 and "cut short: it lacks at least 1001 bytes" in caplog.text


@pytest.mark.parametrize("name", ["x.ogg", "x.mp3"])
def test_the_unread_part_of_joined_files_is_reported(tmp_path, caplog, name):
    path, parts = tmp_path / name, []
    for seed in range(2):
        soundfile.write(path, np.random.default_rng(seed).normal(0, 0.1, 80_000), 8000)
        parts.append(path.read_bytes())
    path.write_bytes(b"".join(parts))
    assert len(read(path)[1]) >= 160_000 or "Only the first 10.0 s" in caplog.text


def test_damage_inside_a_flac_file_is_an_error(tmp_path):
    path = tmp_path / "x.flac"
    soundfile.write(path, np.tile(AUDIO, 50), 8000)
    stored = path.read_bytes()
    path.write_bytes(stored[:50_000] + bytes(5000) + stored[55_000:])
    with pytest.raises(RunError, match="damaged at"):
        read(path)


@pytest.mark.parametrize(
    ("left", "right", "channel", "gain"),
    [
        (1, 1, None, 1),
        (0, 1, None, 0.5),
        (1, -1, None, 1),
        (1, 0.2, "right", 0.2),
        (1, 0, "left", 1),
    ],
)
def test_stereo_becomes_mono(tmp_path, left, right, channel, gain):
    soundfile.write(tmp_path / "x.wav", np.outer(AUDIO, [left, right]), 8000)
    assert read(tmp_path / "x.wav", channel=channel)[1] == pytest.approx(gain * AUDIO, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "hints", "expected"),
    [
        ("x.wav", {}, Signal(8000)),
        ("x.wav", {"is_iq": True}, Signal(8000, True)),
        ("x.wav", {"offset": 1000}, Signal(8000, True, offset=1000)),
        ("x.wav", {"freq": 7001e3, "centre": 7e6}, Signal(8000, True, 7e6, 1000)),
        ("x_7100kHz_IQ.wav", {"freq": 7099e3}, Signal(8000, True, 7.1e6, -1000)),
        ("x_7100kHz_IQ.wav", {"is_iq": False}, Signal(8000)),
        ("x_7100kHz_AF.wav", {"rate": 7500}, Signal(7500)),
    ],
)
def test_two_channels_are_stereo_or_iq(tmp_path, name, hints, expected):
    soundfile.write(tmp_path / name, PAIRS, 8000)
    signal, samples = read(tmp_path / name, **hints)
    assert signal == expected
    assert samples == pytest.approx(IQ if signal.is_iq else PAIRS.mean(axis=1), abs=1e-4)


@pytest.mark.parametrize("name", ["aprs_rf_test.wav", "x_7100kHz_IQ.flac", "x_8k.cs16"])
def test_two_equal_channels_are_audio_whatever_the_name_says(tmp_path, name):
    late = np.pad(np.column_stack([AUDIO, AUDIO]), [(100_000, 0), (0, 0)])
    bare = {"format": "RAW"} if name.endswith("cs16") else {}
    soundfile.write(tmp_path / name, late, 8000, "PCM_16", **bare)
    signal, samples = read(tmp_path / name, freq=7.1e6)
    assert signal == Signal(8000) and np.allclose(samples, late[:, 0], atol=1e-4)
    assert read(tmp_path / name, is_iq=True)[0].is_iq


@pytest.mark.parametrize(
    ("suffix", "stored"),
    [
        ("cu8", np.round(PAIRS * 128 + 127.5).astype("u1")),
        ("cs8", np.round(PAIRS * 128).astype("i1")),
        ("cs16", np.round(PAIRS * 32768).astype("<i2")),
        ("cf32", PAIRS.astype("<f4")),
    ],
)
def test_bare_iq(tmp_path, suffix, stored):
    (tmp_path / f"x.{suffix}").write_bytes(stored.tobytes() + b"\0")
    signal, samples = read(tmp_path / f"x.{suffix}", rate=250e3)
    assert signal == Signal(250e3, True)
    assert samples == pytest.approx(IQ, abs=0.006)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", ["x.sigmf-meta", "x.sigmf-data"])
def test_sigmf(tmp_path, name, encoding):
    write_sigmf(tmp_path, "ci16_be", (PAIRS * 32768).astype(">i2"), encoding)
    signal, samples = read(tmp_path / name)
    assert signal == Signal(48e3, True, 7.1e6)
    assert samples == pytest.approx(IQ, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{\n oops", "line 2 is not valid JSON"),
        ("[]", "not laid out as SigMF"),
        ('{"global": {}}', "no core:datatype"),
        ('{"global": {"core:datatype": "cf16"}}', "'cf16' is unknown"),
        ('{"global": {"core:datatype": "cu8", "core:sample_rate": "x"}}', "not a number"),
        ('{"global": {"core:datatype": "cu8", "core:sample_rate": NaN}}', "not a number"),
        ('{"global": {"core:datatype": "cu8", "core:sample_rate": -1}}', "is negative"),
        ('{"global": {"core:datatype": "cu8", "core:num_channels": 2}}', "more than one channel"),
    ],
)
def test_unusable_sigmf_metadata_is_named(tmp_path, text, words):
    (tmp_path / "x.sigmf-meta").write_text(text)
    with pytest.raises(RefusalError, match=words):
        read(tmp_path / "x.sigmf-meta")


@pytest.mark.parametrize(("length", "words"), [(30, "header of .* is damaged"), (44, "no samples")])
def test_a_wav_file_with_no_samples_is_refused(tmp_path, length, words):
    (tmp_path / "x.wav").write_bytes(wav_bytes(tmp_path)[:length])
    with pytest.raises(RefusalError, match=words):
        read(tmp_path / "x.wav")


@pytest.mark.parametrize("name", ["ramp.wav", "ramp.flac"])
def test_reading_can_start_in_the_middle(tmp_path, name):
    soundfile.write(tmp_path / name, np.arange(16000, dtype=np.int16), 8000)
    recording = Recording(str(tmp_path / name), Hints(start=1.5))
    assert np.array_equal(recording.read(8000) * 32768, np.arange(12000, 16000))
    assert recording.read(8000) is None


@pytest.mark.filterwarnings("error")
def test_an_infinite_sample_spoils_neither_the_mix_nor_the_other_channel(tmp_path):
    opposed = np.column_stack([AUDIO, -AUDIO])
    opposed[9, 1] = np.inf
    soundfile.write(tmp_path / "x.wav", opposed, 8000, "FLOAT")
    np.testing.assert_allclose(read(tmp_path / "x.wav")[1][10:], AUDIO[10:], atol=1e-6)
    np.testing.assert_allclose(read(tmp_path / "x.wav", stereo=True)[1].real, AUDIO, atol=1e-6)


def sparse(path, start):
    """A file far larger than memory, of zeros after its start."""
    path.write_bytes(start)
    os.truncate(path, 1 << 38)
    return path


def test_huge_metadata_or_a_header_without_end_is_refused(tmp_path):
    with pytest.raises(RefusalError, match=r"x\.sigmf-meta: it is over 16 MB"):
        read(sparse(tmp_path / "x.sigmf-meta", b"{"))
    with pytest.raises(RefusalError, match=r"header of .* is damaged"):
        read(sparse(tmp_path / "x.wav", b"RIFF\0\0\0\0WAVE"))


def test_a_huge_header_that_sigmf_names_is_passed_over(tmp_path):
    overall = {"core:datatype": "cu8", "core:sample_rate": "8000"}
    metadata = {"global": overall, "captures": [{"core:header_bytes": (1 << 38) - 20}]}
    (tmp_path / "x.sigmf-meta").write_text(json.dumps(metadata))
    assert len(read(sparse(tmp_path / "x.sigmf-data", b""))[1]) == 10
