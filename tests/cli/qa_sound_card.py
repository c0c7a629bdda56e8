"""The sound card, played by ALSA's file plug-in."""

import numpy as np
import pytest
import soundfile
from scipy import signal
from support import libcodec2
from support.cohpsk_overs import holds, on_air
from support.command import environment, modemkit, size_of, start, wait_until


@pytest.fixture
def alsa(folder):
    """The default device plays into a file of 16-bit samples; `mic` reads one of 32-bit ones."""
    (folder / "alsa.conf").write_text(f"""
        pcm.default {{ type plug; slave {{ pcm player; format S16_LE; channels 1; rate 48000 }} }}
        pcm.nothing {{ type null }}
        pcm.player {{ type file; slave.pcm nothing; file "{folder}/played.raw" }}
        pcm.mic {{ type file; slave.pcm nothing; file "/dev/null"; infile "{folder}/mic.raw" }}""")
    return {"ALSA_CONFIG_PATH": folder / "alsa.conf"}


def played():
    return signal.resample_poly(np.fromfile("played.raw", "<i2") / 32768, 1, 6)


def test_speech_is_played_whole_when_no_output_is_named(alsa):
    modemkit("rx", "cohpsk", "air.wav", "--speech", "s.wav")
    modemkit("rx", "cohpsk", "air.wav", **alsa)
    speech = soundfile.read("s.wav")[0]
    assert len(played()) > len(speech) + 2000  # silence that drains the card
    assert np.sum(played() ** 2) == pytest.approx(np.sum(speech**2), rel=0.05)


def test_libcodec2_reads_what_tx_plays(alsa, bits):
    modemkit("tx", "cohpsk", "audio:default", "--bits", "sent.bin", **alsa)
    assert bits[4:].tobytes() in libcodec2.demodulate(played()).tobytes()


def test_rx_listens_until_it_is_stopped(alsa, folder, bits):
    (signal.resample_poly(on_air(bits), 6, 1) * 2**31).astype("<i4").tofile("mic.raw")
    with start("rx", "cohpsk", "audio:mic", "--bits", "b.bin", env=environment(**alsa)) as process:
        wait_until(lambda: size_of(folder / "b.bin") >= bits.size)
        process.terminate()
        assert process.wait() == 0
    assert holds((folder / "b.bin").read_bytes(), bits)


def test_events_alone_need_no_sound_card(folder):
    done = modemkit("rx", "cohpsk", "air.wav", "--json")
    assert b'"sync": true' in done.stdout
    assert b"no sound card" in done.stderr
