"""Unsteady transmitters and receivers."""

import Levenshtein
import numpy as np
import pytest
from gnuradio.modemkit.modems.hram8.demodulator import Demodulator
from gnuradio.modemkit.modems.hram8.modulator import Modulator
from support import channel, poor_radios
from support.hram8_air import RATE, on_air
from support.hram8_published import modulate

TEXT = b"The quick brown fox jumps over the lazy dog, " * 4


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def heard(*pieces):
    demodulator = Demodulator()
    events = [e for piece in pieces for e in demodulator.process(piece)] + demodulator.finish()
    return b"".join(event.data for event in events)


@pytest.mark.parametrize("fault", poor_radios.IN_FREQUENCY)
def test_an_unsteady_frequency_costs_nothing(fault, rng):
    data = rng.bytes(100) + bytes(20) + b"\xff" * 20 + TEXT[:40]
    audio = poor_radios.IN_FREQUENCY[fault](on_air(modulate(data), 18, rng), RATE)
    assert heard(audio) == data


def test_sync_characters_are_told_from_a_wandering_phase(rng):
    modulator = Modulator(frame_sync=True)
    modulator.queue(TEXT)
    burst = np.concatenate([modulator.pull(False) for _ in range(0, len(TEXT), 32)])
    assert heard(poor_radios.wander(on_air(burst, 18, rng), RATE)) == TEXT


def test_a_sudden_fall_in_gain_costs_only_the_character_that_it_hits(rng):
    audio = poor_radios.duck(on_air(modulate(TEXT), 18, rng), RATE)
    whole = heard(audio)
    assert Levenshtein.distance(whole, TEXT) <= 2  # there are two falls
    assert heard(*np.split(audio, np.sort(rng.integers(len(audio), size=50)))) == whole


def test_clipped_text_is_read_though_its_top_bit_never_changes(rng):
    audio = poor_radios.clip(on_air(modulate(TEXT), 25, rng), 6)
    assert Levenshtein.distance(heard(audio), TEXT) <= 2


@pytest.mark.parametrize("seed", range(3))  # the receiver may guess right by chance
def test_parity_is_put_right_when_a_missing_tone_returns(seed):
    rng = np.random.default_rng(seed)
    data = rng.bytes(320)
    spectra = np.fft.rfft(modulate(data).reshape(-1, 144))
    spectra[:, 8] *= np.clip((np.arange(len(data)) - 40) / 200, 0, 1)  # 440 Hz
    audio = channel.add_noise(np.pad(np.fft.irfft(spectra).ravel(), 5000), RATE, 10, 2500, rng)
    assert Levenshtein.distance(heard(audio)[-100:], data[-100:]) <= 1


@pytest.mark.parametrize("mode", poor_radios.OTHER_MODES)
def test_other_modes_give_nothing(mode, rng):
    audio = poor_radios.OTHER_MODES[mode](RATE, rng)
    assert heard(channel.add_noise(audio, RATE, 20, 2500, rng)) == b""
