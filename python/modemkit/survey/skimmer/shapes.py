"""What signals look like in the spectrum. A shape only proposes; a mode's core decides."""

from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, Protocol

import numpy as np

from ...arrays import Array
from ...dsp.sliding import sliding_max
from .scales import BROADCAST, NARROW, Scale
from .spectrum import Spectrum


class Shape(Protocol):
    scale: ClassVar[Scale]

    def find(self, spectrum: Spectrum) -> Array:
        """The frequencies at which there may be such a signal."""


def _peaks(values: Array, reach: int, least: float | Array) -> Array:
    return np.flatnonzero((values > least) & (values == sliding_max(values, reach)))


def _is_top(bins: Array, values: Array, reach: int) -> Array:
    """Whether each value is the greatest within `reach` bins."""
    places = np.cumsum(np.minimum(np.diff(bins, prepend=0), reach + 1))  # with the gaps closed up
    row = np.full(places.max(initial=0) + 1, -np.inf)
    row[places] = values
    return np.asarray(values == sliding_max(row, reach)[places])


@dataclass(frozen=True)
class KeyedLine:
    """A carrier that goes on and off."""

    scale: ClassVar[Scale] = NARROW
    _LEAST_LEVEL = 2.4  # times the noise, which seldom reaches that by itself
    _LEAST_PROMINENCE = 5  # over its sidebands; a hump has about 3
    _LEAST_FLICKER = 0.15
    # Keying spreads a line's power as 1 / distance²: at most its own level at this distance.
    _CLICK_HZ = 6
    _NEIGHBOURS = 12  # lines either side
    _IN_STEP = 0.85  # the correlation of two lines of one voice or burst
    _LEAD = 20  # by which a line must outweigh those in step with it, as it does its harmonics

    def find(self, spectrum: Spectrum) -> Array:
        bins = _peaks(spectrum.power, 3, self._LEAST_LEVEL * spectrum.noise)
        bins = bins[spectrum.level(bins, -3, 3) > self._LEAST_LEVEL]
        bins = bins[spectrum.frames(bins).std(axis=0) > self._LEAST_FLICKER * spectrum.power[bins]]
        beside = (spectrum.level(bins, -16, -9) + spectrum.level(bins, 9, 16)) / 2 - 1
        is_line = spectrum.level(bins, 0, 0) - 1 > self._LEAST_PROMINENCE * beside
        return spectrum.frequencies(bins[is_line & self._stands_alone(spectrum, bins)])

    def _stands_alone(self, spectrum: Spectrum, bins: Array) -> Array:
        """Whether each line is neither another's key clicks nor one of several that keep step."""
        hz, power, keying = spectrum.frequencies(bins), spectrum.power[bins], spectrum.frames(bins)
        keying = (keying - keying.mean(axis=0)) / keying.std(axis=0)
        others = np.zeros(len(bins))
        for apart in range(1, min(self._NEIGHBOURS + 1, len(bins))):
            is_in_step = (keying[:, apart:] * keying[:, :-apart]).mean(axis=0) > self._IN_STEP
            share = (self._CLICK_HZ / (hz[apart:] - hz[:-apart])) ** 2 + self._LEAD * is_in_step
            others[apart:] += share * power[:-apart]
            others[:-apart] += share * power[apart:]
        return np.asarray(power > others)


@dataclass(frozen=True)
class Hump:
    """Phase keying: a hump about `baud` wide or, while it idles, two lines that far apart."""

    baud: float
    scale: ClassVar[Scale] = NARROW
    _LEAST_LEVEL = 1.7  # times the noise
    _GREATEST_STEP = 0.22  # between two frames, as a share of their sum; noise has about 0.17

    def find(self, spectrum: Spectrum) -> Array:
        bins = np.flatnonzero(spectrum.smoothed(1.2 * self.baud) > self._LEAST_LEVEL)
        bins = np.union1d(self._typing(spectrum, bins), self._idling(spectrum, bins))
        return spectrum.frequencies(np.array([b for b in bins if self._is_steady(spectrum, b)]))

    def _hz(self, *bauds: float) -> list[float]:
        return [each * self.baud for each in bauds]

    def _excess(self, spectrum: Spectrum, bins: Array, *edges: float) -> Array:
        """Over the noise; a row for each stretch between two edges, which are in bauds."""
        stretches = pairwise(self._hz(*edges))
        return np.array([spectrum.level(bins, low, high) - 1 for low, high in stretches])

    def _typing(self, spectrum: Spectrum, bins: Array) -> Array:
        below, middle, above = self._excess(spectrum, bins, -0.55, -0.25, 0.25, 0.55)
        weaker = np.minimum(below, above)
        is_top = _is_top(bins, weaker, round(0.6 * self.baud / spectrum.bin_hz))
        bins, weaker, middle = bins[is_top], weaker[is_top], middle[is_top]
        fifths = self._excess(spectrum, bins, -0.55, -0.33, -0.11, 0.11, 0.33, 0.55)
        is_filled = fifths.min(axis=0) > np.maximum(fifths.max(axis=0) / 8, 0.2)
        outside = self._excess(spectrum, bins, -1.3, -0.9, 0.9, 1.3)[::2]
        has_an_edge = outside.min(axis=0) < weaker / 4  # a neighbour may hide the other
        is_rounded = (middle > 0.8 * weaker) & (spectrum.level(bins, -3, 3) - 1 < 5 * weaker)
        return np.asarray(bins[is_filled & has_an_edge & is_rounded])

    def _is_steady(self, spectrum: Spectrum, middle: int) -> bool:
        """Whether its power changes smoothly, as in fading and not as in speech or Morse."""
        reach = round(0.6 * self.baud / spectrum.bin_hz)
        powers = spectrum.frames(middle + np.arange(-reach, reach + 1)).sum(axis=1)
        steps = np.abs(np.diff(powers)) / (powers[1:] + powers[:-1] + 1e-300)
        return bool(np.median(steps) < self._GREATEST_STEP)

    def _idling(self, spectrum: Spectrum, bins: Array) -> Array:
        lines = np.array([spectrum.level(bins, hz, hz) for hz in self._hz(-0.5, 0.5)])
        weaker = lines.min(axis=0)
        below, between, above = self._excess(spectrum, bins, -1, -0.75, -0.25, 0.25, 0.75, 1)[::2]
        beside = np.maximum(between, np.minimum(below, above)) + 1
        bins = bins[(weaker > 4 * beside) & _is_top(bins, weaker, 3)]
        # Two stations can be that far apart too, but do not rise and fall together.
        half = round(self.baud / 2 / spectrum.bin_hz)
        lower, upper = spectrum.frames(bins - half), spectrum.frames(bins + half)
        return np.asarray(bins[np.abs(upper - lower).sum(axis=0) < (upper + lower).sum(axis=0) / 4])


@dataclass(frozen=True)
class Dome:
    """A broadcast station, whose power lies mostly within `width` Hz."""

    width: float
    scale: ClassVar[Scale] = BROADCAST

    def find(self, spectrum: Spectrum) -> Array:
        reach = round(self.width / 2 / spectrum.bin_hz)
        # A rounded weighting has its top over the centre, however narrow the station is just now.
        weights = np.hanning(2 * reach + 1)
        levels = np.convolve(spectrum.power / spectrum.noise, weights / weights.sum(), "same")
        return spectrum.frequencies(_peaks(levels, reach * 2 // 3, 2))
