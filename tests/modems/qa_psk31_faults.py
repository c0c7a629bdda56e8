"""Strong signals that break the model of an ideal transmitter and receiver are copied exactly."""

import numpy as np
import pytest
from support import channel
from support.poor_radios import bent, seconds_of
from support.psk31_overs import RATE, copy, noisy_audio, over

TEXT = "G3PLX de W1AW: RST 579, QTH FN31pr"
SNR_DB = 10


@pytest.fixture
def rng():
    return np.random.default_rng(63)


def overdriven(signal):
    return signal / np.maximum(np.abs(signal), 0.1)


def drifting(signal):
    return channel.mistune(signal, RATE, 0, 4)


def wandering(signal):
    return bent(signal, 2 * np.sin(2 * np.pi * 0.6 * seconds_of(signal)))


def warming_up(signal):
    return bent(signal, 15 * np.exp(-seconds_of(signal) / 1.5))


def with_a_fast_clock(signal):
    return channel.clock_error(np.pad(signal, (0, -len(signal) % 2**14)), 8000)


def with_an_echo(signal):
    """It nearly cancels one of the two tones of idling."""
    return signal + 0.6j * np.roll(signal, 104)


def with_a_short_preamble(signal):
    return signal[24 * 256 :]


@pytest.mark.parametrize("variant", ["bpsk31", "qpsk31"])
@pytest.mark.parametrize(
    "fault",
    [
        overdriven,
        drifting,
        wandering,
        warming_up,
        with_a_fast_clock,
        with_an_echo,
        with_a_short_preamble,
    ],
)
def test_a_faulty_sender_is_copied(fault, variant, rng):
    audio = noisy_audio(fault(over(TEXT, 1000, variant)), SNR_DB, rng)
    assert copy(audio, variant, 0) == TEXT


@pytest.mark.parametrize("depth_db", [12, 35])
@pytest.mark.parametrize("variant", ["bpsk31", "bpsk125", "qpsk31"])
def test_it_copies_through_an_agc_that_ducks(variant, depth_db, rng):
    audio = noisy_audio(over(TEXT, 1000, variant), SNR_DB, rng)
    ducking = np.maximum(1 - seconds_of(audio) % 1.31, 0)
    assert copy(audio * 10 ** (-depth_db * ducking / 20), variant, 0) == TEXT


def test_a_weak_signal_is_copied_through_it_too(rng):
    audio = noisy_audio(over(TEXT), -11, rng)
    ducking = np.maximum(1 - seconds_of(audio) % 3.1, 0)
    assert copy(audio * 10 ** (-25 * ducking / 20)) == TEXT


def test_morse_beside_a_weak_signal_is_not_taken_for_ducking(rng):
    signal = over(TEXT)
    keying = np.convolve(seconds_of(signal) % 0.37 < 0.2, np.hanning(80) / 40, "same")
    assert copy(noisy_audio(signal + channel.mistune(5 * keying, RATE, 1130), -11, rng)) == TEXT


def test_it_copies_when_a_strong_neighbour_turns_the_gain_down_for_good(rng):
    audio = noisy_audio(over(TEXT), 0, rng)
    is_on = seconds_of(audio) > 4.1
    neighbour = is_on * np.cos(2 * np.pi * 1900 * seconds_of(audio))
    assert copy(np.where(is_on, 0.02, 1) * audio + neighbour, None, 0) == TEXT


def test_a_duck_before_the_over_prints_nothing(rng):
    for start in (0.3, 0.5, 0.7):
        audio = noisy_audio(over("de W1AW"), 20, rng)
        audio[round(start * RATE) : RATE] *= 0.03
        assert copy(audio) == "de W1AW"
