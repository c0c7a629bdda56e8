"""The signals in a power spectrum."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...dsp.periodogram import NOISE_BINS
from ...dsp.sliding import sliding_max
from .joining import Hump, Joiner

USUAL_THRESHOLD_DB = 6
LEAST_POWER = 1e-30

_WIDEST_HZ = 12e6  # more than a television channel; anything wider counts as noise
_FLOOR_BINS = 16  # in each reading of the noise
_DYNAMIC_RANGE = 1e9  # the window's: what is weaker than this may be a side lobe
_SIGMAS = 6.5  # by which noise does not exceed its mean in millions of bins
_VALLEY = 10  # times below the peaks on both sides, where it parts two signals
_WANDERING = 2  # times its width, by which the centre of a signal moves at most when it widens
_OCCUPIED_SHARE = 0.99  # of the power, as in the ITU's occupied bandwidth

Span = tuple[int, int]  # of bins


@dataclass(frozen=True)
class Found:
    freq: float  # Hz, the centre of its power
    low: float  # Hz; 99 % of its power lies between these two
    high: float
    level: float  # dBFS, all its power
    snr: float  # dB, its strongest bin over the noise

    @property
    def width(self) -> float:
        return self.high - self.low

    def is_at(self, other: "Found") -> bool:
        """Whether the two may be one signal, seen at different times."""
        narrow, wide = sorted((self, other), key=lambda found: found.width)
        reach = min(wide.width / 2, _WANDERING * narrow.width)
        return abs(wide.freq - narrow.freq) <= reach


def find_signals(
    power: Array,
    start: float,
    bin_hz: float,
    frames: int,
    threshold: float = USUAL_THRESHOLD_DB,
    in_parts: bool = False,
) -> list[Found]:
    """Those that stand `threshold` dB above the noise, in a `Periodogram` of so many frames.

    `in_parts` leaves their sidebands and tones apart.
    """
    noise = noise_floor(power, bin_hz, frames)
    return [
        _measure(power[a:b], noise[a:b], start + a * bin_hz, bin_hz)
        for a, b in signal_spans(power / noise, bin_hz, frames, threshold, in_parts)
    ]


def signal_spans(
    ratio: Array, bin_hz: float, frames: int, threshold: float, in_parts: bool = False
) -> list[Span]:
    """The bins of each signal, in a spectrum that is in multiples of its noise."""
    # Wilson and Hilferty's approximation to the tail of a chi-squared distribution.
    by_chance = (1 + _SIGMAS / math.sqrt(9 * frames)) ** 3
    least = max(10 ** (threshold / 10), by_chance)
    ratio, edge = np.maximum(ratio, LEAST_POWER), math.sqrt(least)
    humps = [
        Hump(ratio, *part)
        for run in _runs(ratio > edge)
        if ratio[slice(*run)].max() > least
        for part in _split(ratio, run, max(_VALLEY, by_chance))
    ]
    signals = humps if in_parts else Joiner(ratio, bin_hz, edge).join(humps)
    return [(signal.first, signal.end) for signal in signals]


def noise_floor(power: Array, bin_hz: float, frames: int) -> Array:
    """It follows slopes and steps, and passes beneath every hump that a signal could be."""
    count = max(1, len(power) // _FLOOR_BINS)
    readings = np.median(power[: count * _FLOOR_BINS].reshape(count, -1), axis=1)
    reach = min(count, math.ceil(_WIDEST_HZ / 2 / bin_hz / _FLOOR_BINS))
    troughs = sliding_max(-sliding_max(-readings, reach), reach)
    # The lowest readings are low by chance, and by the droop of the radio's filter.
    excess = readings / np.maximum(troughs, LEAST_POWER)
    usual_excess = np.median(excess[excess < 2 * (1 + 2 / math.sqrt(frames))])
    floor = np.interp(np.arange(len(power)), (np.arange(count) + 0.5) * _FLOOR_BINS, troughs)
    return np.asarray(
        np.maximum(floor * usual_excess, max(power.max() / _DYNAMIC_RANGE, LEAST_POWER))
    )


def _runs(is_high: Array) -> list[Span]:
    edges = np.flatnonzero(np.diff(is_high, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _split(ratio: Array, run: Span, least_depth: float) -> Iterator[Span]:
    waiting = [run]
    while waiting:
        first, end = waiting.pop()
        levels = ratio[first:end]
        peaks = np.minimum(np.maximum.accumulate(levels), np.maximum.accumulate(levels[::-1])[::-1])
        valley = int(np.argmax(peaks / levels))
        if peaks[valley] > least_depth * levels[valley]:
            waiting += [(first + valley, end), (first, first + valley)]
        else:
            yield first, end


def _measure(power: Array, noise: Array, start: float, bin_hz: float) -> Found:
    own = np.maximum(power - noise, LEAST_POWER)
    edges = start + (np.arange(len(own) + 1) - 0.5) * bin_hz
    shares = np.concatenate([[0], np.cumsum(own) / own.sum()])
    low, high = np.interp([(1 - _OCCUPIED_SHARE) / 2, (1 + _OCCUPIED_SHARE) / 2], shares, edges)
    return Found(
        freq=float(np.average(edges[1:], weights=own) - bin_hz / 2),
        low=float(low),
        high=float(high),
        level=10 * math.log10(own.sum() / NOISE_BINS),
        snr=10 * math.log10((power / noise).max()),
    )
