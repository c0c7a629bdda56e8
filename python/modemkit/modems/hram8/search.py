"""The cheap part of finding a signal: stretches of sound, and a comb of lines in them.

Every tone is always on and starts each character at the same phase, so most of the power lies in
nine lines, two cycles a character apart.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .baseband import Baseband, Grid
from .decisions import power
from .waveform import HARMONICS, SAMPLE_RATE, TONES

_MOST_MISTUNING = 0.3  # of the base frequency; at 0.5 a second comb would fit
_MOST_CLOCK_ERROR = 0.003
_LOUD_SHARE = 0.2  # of the power of the loudest character
_BRIDGED_CHARACTERS = 2
SHORT_CHARACTERS = 8  # with fewer, the lines are so wide that they fill the band
_LINE_OVER_FLOOR = 5.0  # for seven lines of the nine
_MOST_ROUNDING = 1 / SAMPLE_RATE  # s that a sender takes off a cycle of the base frequency


def period_range(baseband: Baseband) -> tuple[float, float]:
    """The length of a character depends on the sender's sample rate, which is unknown."""
    shortest = baseband.period - 2 * _MOST_ROUNDING * baseband.rate
    return shortest * (1 - _MOST_CLOCK_ERROR), baseband.period * (1 + _MOST_CLOCK_ERROR)


def loud_stretches(baseband: Baseband, start: int, stop: int) -> list[tuple[int, int]]:
    cell = round(baseband.period / 2)  # the power has a peak in each cycle of the base frequency
    count = (stop - start) // cell
    powers = power(baseband.between(start, start + count * cell)).reshape(count, cell).sum(axis=1)
    loud = np.flatnonzero(powers > _LOUD_SHARE * (powers[1:] + powers[:-1]).max() / 2)
    if not len(loud):
        return []
    gaps = np.flatnonzero(np.diff(loud) > 2 * _BRIDGED_CHARACTERS + 1)
    firsts, lasts = loud[[0, *(gaps + 1)]], loud[[*gaps, -1]]
    return list(zip(start + cell * firsts, start + cell * (lasts + 1), strict=True))


def find_comb(baseband: Baseband, start: int, stop: int) -> Grid | None:
    """The period and mistuning of a comb in this stretch. The grid's start is arbitrary."""
    size = 1 << max(10, int(1.7 * (stop - start)).bit_length())
    margin = round(baseband.period / 4)  # a stretch's ends are only roughly known
    spectrum = power(np.fft.fft(baseband.between(start - margin, stop + margin), size))
    spacing = 2 * size / baseband.period  # in bins
    floor = _median(spectrum[round(spacing / 2) : round(spacing * (TONES + 0.5))])
    if not floor > 0:
        return None

    shortest, longest = period_range(baseband)
    spacings = np.arange(2 * size / longest, 2 * size / shortest, 1 / TONES)
    if is_short := stop - start < SHORT_CHARACTERS * baseband.period:
        spacings = spacings[[len(spacings) // 2]]  # it can neither be measured nor matter much
    reach = round(_MOST_MISTUNING * spacing)
    lines = np.rint(np.outer(spacings, HARMONICS)).astype(int)
    # Logarithms keep one strong carrier from outvoting eight lines.
    heights = np.log(spectrum[: lines.max() + reach + 1] + floor)
    votes = sliding_window_view(heights, 2 * reach + 1)[lines - reach].sum(axis=1)
    row, column = divmod(int(votes.argmax()), votes.shape[1])
    found = lines[row] + column - reach

    if is_short:
        floor = _median(spectrum[(found[1:] + found[:-1]) // 2])
    if np.sort(spectrum[found])[2] < _LINE_OVER_FLOOR * floor:
        return None
    return Grid(float(start), 2 * size / spacings[row], 2 * np.pi * (column - reach) / size)


def _median(values: Array) -> float:
    return float(np.partition(values, len(values) // 2)[len(values) // 2])  # quicker than NumPy's
