"""Finds keyed tones in a few seconds of a whole passband."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .waveform import SAMPLE_RATE

SIZE = 1024  # samples in a spectrum, which makes bins of 8 Hz
_BIN_HZ = SAMPLE_RATE / SIZE
_WINDOW = np.hanning(SIZE)
_SIDE = np.arange(4, 11)  # bins from a peak, where the noise is measured
_LEAST_PROMINENCE = 4.2  # over the root of the number of spectra
_STEADIEST = 0.04  # variance of a keyed tone's amplitude, over its power
_FAINTEST = 1e-5  # of the strongest keyed tone; anything weaker is probably its distortion


class Peak(NamedTuple):
    strength: float
    hz: float


def keyed_tones(samples: Array, lowest_hz: float, highest_hz: float) -> list[Peak]:
    """Strongest first. Strength is how much the amplitude varies, so a carrier has little."""
    pieces = sliding_window_view(samples, SIZE)[:: SIZE // 2]
    reach = _SIDE[-1]
    bins = np.arange(round(lowest_hz / _BIN_HZ) - reach, round(highest_hz / _BIN_HZ) + reach + 1)
    amplitudes = np.abs(np.fft.fft(pieces * _WINDOW)[:, bins])
    # A spectrum with a crash in it counts for no more than the others.
    floors = np.median(amplitudes[:, ::8], axis=1) + 1e-30
    amplitudes *= np.minimum(1, 2 * max(np.median(floors), floors.max() / 1e3) / floors)[:, None]

    power = np.convolve(np.mean(amplitudes**2, axis=0), [0.25, 0.5, 0.25], "same")
    places = np.arange(reach, len(bins) - reach)
    places = places[(power[places] > power[places - 1]) & (power[places] >= power[places + 1])]
    sides = [np.sort(power[places[:, None] + side])[:, 2] for side in (-_SIDE, _SIDE)]
    prominence = 1 + _LEAST_PROMINENCE / np.sqrt(len(pieces))
    places = places[power[places] > prominence * np.maximum(*sides)]

    peaks = [
        Peak(float(strength), float(bins[place] * _BIN_HZ))
        for place, strength in zip(places, amplitudes[:, places].var(axis=0), strict=True)
        if strength > _STEADIEST * power[place]
    ]
    peaks.sort(reverse=True)
    return [peak for peak in peaks if peak.strength > _FAINTEST * peaks[0].strength]
