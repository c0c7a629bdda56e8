"""The blind equaliser, judged by how near its output's sound is to what was sent."""

import numpy as np
import pytest
from gnuradio.modemkit.kernels import wfm
from scipy import fft, signal
from support import channel, rds_signals

RATE, WIDE = wfm.SAMPLE_RATE, 4 * wfm.SAMPLE_RATE
SIZE = WIDE  # a second
SETTLED = slice(RATE // 2, -2000)


def station(seed, loudness=1.0):
    sound = rds_signals.programme(SIZE // 4, RATE, np.random.default_rng(seed), stereo=False)
    multiplex = loudness * sound + 0.09 * np.sin(2 * np.pi * 19e3 / RATE * np.arange(len(sound)))
    return np.exp(2j * np.pi * 75e3 / WIDE * np.cumsum(signal.resample_poly(multiplex, 4, 1)))


WANTED = station(0)


def tuned(air, cnr_db=30):
    narrow = signal.resample_poly(air, 1, 4, window=("kaiser", 8))
    noisy = channel.add_noise(narrow, RATE, cnr_db, 200e3, np.random.default_rng(2), power=1)
    return noisy.astype(np.complex64)


def echoed(air):
    return air + 0.7j * np.roll(air, 19)  # 20 µs


def equalised(samples):
    equaliser = wfm.Equaliser()
    return np.concatenate([equaliser.process(samples), equaliser.flush()])


def sinad_db(samples, sent=WANTED):
    """Up to 15 kHz, whatever the delay."""

    def sound(fm):
        turns = np.angle(fm[1:] * fm[:-1].conj())[SETTLED]
        return fft.rfft(turns * np.hanning(len(turns)))[5 : len(turns) // 16]

    heard, wanted = sound(samples), sound(sent[::4])
    shifts = fft.ifft(heard * wanted.conj(), 1 << 20)
    match = np.abs(shifts).max() ** 2 * 4.0**20 / np.vdot(heard, heard) / np.vdot(wanted, wanted)
    return -10 * np.log10(1 - match.real)


@pytest.mark.parametrize(
    "other",
    [
        lambda: 0.84j * np.roll(WANTED, 19),
        lambda: -0.7 * np.roll(WANTED, 43),
        lambda: 1.5 * np.roll(WANTED, 10),
        lambda: 30 * channel.mistune(station(1, loudness=1.5), WIDE, -200e3),
        lambda: channel.mistune(station(1), WIDE, 100e3),
        lambda: 3 * channel.mistune(station(1, loudness=0), WIDE, -100e3),
    ],
    ids=["echo", "late echo", "stronger echo", "alternate", "adjacent", "stronger and silent"],
)
def test_echoes_and_neighbours_leave_the_sound(other):
    samples = tuned(WANTED + other())
    assert sinad_db(equalised(samples)) > max(sinad_db(samples) + 10, 23)


def test_a_pause_does_not_undo_what_was_learnt():
    speech = station(0, loudness=np.arange(SIZE // 4) % (0.7 * RATE) < 0.2 * RATE)
    samples = tuned(echoed(speech), 25)
    assert sinad_db(equalised(samples), speech) > sinad_db(samples, speech) + 10


def test_an_echo_is_followed_as_it_turns():
    samples = tuned(WANTED + 0.6 * channel.mistune(np.roll(WANTED, 12), WIDE, 2))
    assert sinad_db(equalised(samples)) > sinad_db(samples) + 6


@pytest.mark.parametrize("cnr_db", [-20, 12, 25, 50])
def test_noise_alone_passes_untouched_and_the_equaliser_rests(cnr_db):
    samples, equaliser = tuned(WANTED, cnr_db), wfm.Equaliser()
    output = equaliser.process(samples)
    assert not equaliser.is_adapting
    assert np.array_equal(np.concatenate([output, equaliser.flush()]), samples)


def test_it_wakes_for_an_echo_and_stands_aside_when_that_goes():
    equaliser, clean, states = wfm.Equaliser(), tuned(WANTED, 25), []
    for samples in (clean, tuned(echoed(WANTED), 25), clean):
        output = equaliser.process(samples)
        states.append(equaliser.is_engaged)
    assert states == [False, True, False]
    assert output[-1] in clean[-2000:]


@pytest.mark.parametrize("level", [1e-8, 1e8])
def test_neither_the_level_nor_the_size_of_a_call_matters(level):
    samples, equaliser = np.float32(level) * tuned(echoed(WANTED)), wfm.Equaliser()
    cuts = np.sort(np.random.default_rng(3).integers(len(samples), size=300))
    pieces = [equaliser.process(piece) for piece in np.split(samples, [0, 1, *cuts])]
    output = np.concatenate([*pieces, equaliser.flush()])
    assert np.array_equal(output, equalised(samples)) and sinad_db(output) > 30


def test_it_recovers_from_bad_samples():
    samples = tuned(echoed(WANTED))
    faults = np.repeat(np.array([np.nan, 0, np.inf, 1e30, 1e11, 0, 1e-42], np.complex64), 2500)
    samples[30_000 : 30_000 + len(faults)] = faults
    output = equalised(samples)
    assert np.isfinite(output).all() and sinad_db(output) > 30
