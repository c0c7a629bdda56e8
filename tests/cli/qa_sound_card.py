"""The sound card, played by ALSA's file plug-in."""

import numpy as np
import pytest
import soundfile
from scipy import signal
from support import libcodec2
from support.alsa import SoundCard
from support.cohpsk_overs import holds, on_air
from support.command import environment, modemkit, size_of, start, wait_until


@pytest.fixture
def card(folder):
    return SoundCard(folder)


def played(card):
    return signal.resample_poly(card.played(), 1, 6)


def test_speech_is_played_whole_when_no_output_is_named(card):
    modemkit("rx", "cohpsk", "air.wav", "--speech", "s.wav")
    modemkit("rx", "cohpsk", "air.wav", **card.variables)
    speech = soundfile.read("s.wav")[0]
    assert len(played(card)) > len(speech) + 2000  # silence that drains the card
    assert np.sum(played(card) ** 2) == pytest.approx(np.sum(speech**2), rel=0.05)


def test_libcodec2_reads_what_tx_plays(card, bits):
    modemkit("tx", "cohpsk", "audio:default", "--bits", "sent.bin", **card.variables)
    assert bits[4:].tobytes() in libcodec2.demodulate(played(card)).tobytes()


def test_rx_listens_until_it_is_stopped(card, folder, bits):
    card.speak(signal.resample_poly(on_air(bits), 6, 1))
    with start(
        "rx", "cohpsk", "audio:mic", "--bits", "b.bin", env=environment(**card.variables)
    ) as process:
        wait_until(lambda: size_of(folder / "b.bin") >= bits.size)
        process.terminate()
        assert process.wait() == 0
    assert holds((folder / "b.bin").read_bytes(), bits)


def test_events_alone_need_no_sound_card(folder):
    done = modemkit("rx", "cohpsk", "air.wav", "--json")
    assert b'"sync": true' in done.stdout
    assert b"no sound card" in done.stderr
