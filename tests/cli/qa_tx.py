import json

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit import demo_speech
from scipy import signal
from support import libcodec2
from support.cohpsk_overs import holds
from support.command import modemkit


def test_libcodec2_reads_the_default_file(folder, bits):
    modemkit("tx", "cohpsk", "x.wav", "--bits", "sent.bin")
    audio, rate = soundfile.read("x.wav")
    assert (rate, audio.ndim) == (8000, 1)
    assert bits[4:].tobytes() in libcodec2.demodulate(audio).tobytes()


@pytest.mark.parametrize(
    ("name", "for_writing", "for_both"),
    [
        ("x.flac", "--rate 44.1k", "--no-diversity"),
        ("x.ogg", "--rate 48k --no-clip", ""),
        ("x.mp3", "--rate 48k", ""),
        ("x.raw", "", "--rate 11025"),
        ("x.wav", "--rate 48k", "--iq --offset -9k"),
        ("x.cu8", "", "--rate 250k --offset 36k"),
        ("x.bin", "", "--format cs16 --rate 48k --sideband lower"),
        ("g1_14.2M_96k.cs8", "", "--freq 14.236M"),
        ("x.sigmf-data", "", ""),
    ],
)
def test_what_tx_writes_rx_reads(folder, bits, name, for_writing, for_both):
    modemkit("tx", "cohpsk", name, "--bits", "sent.bin", *for_writing.split(), *for_both.split())
    assert holds(modemkit("rx", "cohpsk", name, "--bits", "-", *for_both.split()).stdout, bits)


def test_from_a_pipe_to_a_pipe(bits):
    stored = modemkit("tx", "cohpsk", "-", "--bits", "-", stdin=bits.tobytes()).stdout
    received = libcodec2.demodulate(np.frombuffer(stored, "<i2").astype(float))
    assert bits[4:].tobytes() in received.tobytes()


def test_sigmf_says_what_was_written(folder):
    modemkit(
        "tx",
        "cohpsk",
        "x.sigmf-meta",
        "--bits",
        "sent.bin",
        "--format",
        "cs16",
        "--freq",
        "14.236M",
    )
    meta = json.loads((folder / "x.sigmf-meta").read_text())
    assert meta["global"]["core:datatype"] == "ci16_le"
    assert meta["global"]["core:sample_rate"] == 8000
    assert meta["captures"] == [{"core:sample_start": 0, "core:frequency": 14_236_000}]
    assert (folder / "x.sigmf-data").stat().st_size == 43 * 640 * 4


def test_stereo_speech_at_another_rate_is_sent_whole(folder):
    speech = demo_speech()
    soundfile.write("speech.flac", np.outer(signal.resample_poly(speech, 441, 80), [1, 1]), 44100)
    done = modemkit("tx", "cohpsk", "x.wav", "--speech", "speech.flac", "--quiet")
    assert done.stderr == b""
    modemkit("rx", "cohpsk", "x.wav", "--speech", "heard.wav")
    heard = soundfile.read("heard.wav")[0]
    assert len(speech) <= len(heard) <= len(speech) + 4 * 640
    assert heard.std() == pytest.approx(speech.std(), rel=0.5)


@pytest.mark.parametrize(("gain", "words"), [(10, b"is clipped"), (0.01, b"only -46 dBFS")])
def test_a_poor_speech_level_gets_a_warning(folder, gain, words):
    soundfile.write("speech.wav", np.clip(gain * demo_speech(), -1, 1), 8000)
    assert words in modemkit("tx", "cohpsk", "x.wav", "--speech", "speech.wav").stderr
