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
    """A carrier that goes on and off. If its phase jumps from mark to mark, its line is blurred."""

    scale: ClassVar[Scale] = NARROW
    # Times the noise, which seldom reaches them by itself.
    _LEAST_LEVEL, _LEAST_BRIEF_LEVEL = 2.4, 4
    _BRIEF_HOPS = 2  # a caller's over is short, and its neighbour's key clicks hide it in the mean
    _LEAST_PROMINENCE = 3  # over either side. Key clicks rise towards their carrier
    _SIDE_HZ = 22, 41
    _LEAST_FLICKER = 0.15
    _APART_HZ = 16  # a closer peak is a sideband
    _NEIGHBOURS = 12  # lines either side
    _IN_STEP = 0.85  # the correlation of two lines of one voice or burst
    _LEAD = 20  # by which a line must outweigh those in step with it, as it does its harmonics

    def find(self, spectrum: Spectrum) -> Array:
        lasting = self._lines(spectrum, 6, self._LEAST_LEVEL)
        brief = self._lines(spectrum.latest(self._BRIEF_HOPS), 12, self._LEAST_BRIEF_LEVEL)
        bins = np.union1d(lasting, brief)
        bins = bins[_is_top(bins, spectrum.power[bins], round(self._APART_HZ / spectrum.bin_hz))]
        keying = spectrum.frames(bins, 3)
        flickers = keying.std(axis=0) > self._LEAST_FLICKER * keying.mean(axis=0)
        return spectrum.frequencies(bins[flickers][self._is_independent(keying[:, flickers])])

    def _lines(self, spectrum: Spectrum, width_hz: float, least: float) -> Array:
        levels = spectrum.smoothed(width_hz)
        bins = _peaks(levels, round(self._APART_HZ / spectrum.bin_hz), least)
        near, far = self._SIDE_HZ
        sides = np.array([spectrum.level(bins, -far, -near), spectrum.level(bins, near, far)]) - 1
        beside = sides.mean(axis=0)
        return np.asarray(bins[levels[bins] - 1 > self._LEAST_PROMINENCE * beside])

    def _is_independent(self, keying: Array) -> Array:
        """Whether each line is not one of several that keep step."""
        power = keying.mean(axis=0)
        keying = (keying - power) / keying.std(axis=0)
        others = np.zeros(len(power))
        for apart in range(1, min(self._NEIGHBOURS + 1, len(power))):
            is_in_step = (keying[:, apart:] * keying[:, :-apart]).mean(axis=0) > self._IN_STEP
            others[apart:] += is_in_step * power[:-apart]
            others[:-apart] += is_in_step * power[apart:]
        return np.asarray(power > self._LEAD * others)


@dataclass(frozen=True)
class Hump:
    """Phase keying: a hump about `baud` wide or, while it idles, two lines that far apart."""

    baud: float
    scale: ClassVar[Scale] = NARROW
    _LEAST_LEVEL = 1.7  # times the noise
    _LEAST_FRAMES = 6
    _GREATEST_STEP = 0.22  # between two frames, as a share of their sum; noise has about 0.17

    def find(self, spectrum: Spectrum) -> Array:
        bins = np.flatnonzero(spectrum.smoothed(1.2 * self.baud) > self._LEAST_LEVEL)
        bins = np.union1d(self._typing(spectrum, bins), self._idling(spectrum, bins))
        return spectrum.frequencies(bins[self._is_steady(spectrum, bins)])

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
        # On the skirt of a filter, or in key clicks, the level stays up on one side.
        slopes = [
            self._excess(spectrum, bins, *edges).min(axis=0)
            for edges in ((-1.1, -0.9, -0.7, -0.55), (0.55, 0.7, 0.9, 1.1))
        ]
        falls_both_ways = np.maximum(*slopes) < weaker / 2
        return np.asarray(bins[is_filled & has_an_edge & is_rounded & falls_both_ways])

    def _is_steady(self, spectrum: Spectrum, bins: Array) -> Array:
        """Whether the power lasts and changes smoothly, as in fading and not in speech or Morse."""
        powers = spectrum.frames(bins, 0.6 * self.baud)
        steps = np.abs(np.diff(powers, axis=0)) / (powers[1:] + powers[:-1] + 1e-300)
        lasts = np.sort(powers, axis=0)[-self._LEAST_FRAMES] > powers.mean(axis=0) / 2
        return np.asarray(lasts & (np.median(steps, axis=0) < self._GREATEST_STEP))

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
class TwoTones:
    """Frequency-shift keying: two peaks, one of `shifts` apart, whose powers have a steady sum."""

    shifts: tuple[float, ...]  # Hz
    scale: ClassVar[Scale] = NARROW
    _TONE_HZ = 30  # holds most of a tone's power
    _LEAST_LEVEL = 1.6  # times the noise
    _LEAST_PROMINENCE = 3  # over what lies between
    _SHOULDER_HZ = 55  # from a tone, where its keying has died away
    _GREATEST_TILT = 20  # diddles have 6.5 times the power on mark, and fading adds to that
    _TOLERANCE_HZ = 15
    _LEAST_FRAMES = 6
    _GREATEST_STEP = 0.2  # as for a hump
    _LEAST_SHARE = 0.03  # of each frame's power, for either tone

    def find(self, spectrum: Spectrum) -> Array:
        levels = spectrum.smoothed(self._TONE_HZ)
        bins = _peaks(levels, round(2 * self._TONE_HZ / spectrum.bin_hz), self._LEAST_LEVEL)
        hz = bins * spectrum.bin_hz
        reach = np.searchsorted(hz, hz + max(self.shifts) + self._TOLERANCE_HZ)
        pairs = [
            (bins[low], bins[high])
            for low, end in enumerate(reach.tolist())
            for high in range(low + 1, end)
            if any(abs(hz[high] - hz[low] - shift) < self._TOLERANCE_HZ for shift in self.shifts)
        ]
        low, high = np.array(pairs, int).reshape(-1, 2).T
        weaker, stronger = np.sort([levels[low] - 1, levels[high] - 1], axis=0)
        middle = (low + high) // 2
        inside = round(self._SHOULDER_HZ / spectrum.bin_hz)
        between = np.array([levels[a + inside : b - inside].max() - 1 for a, b in pairs])
        is_pair = (stronger < self._GREATEST_TILT * weaker) & (
            np.sqrt(weaker * stronger) > self._LEAST_PROMINENCE * between
        )
        low, high, middle = low[is_pair], high[is_pair], middle[is_pair]
        return spectrum.frequencies(middle[self._is_steady(spectrum, low, high)])

    def _is_steady(self, spectrum: Spectrum, low: Array, high: Array) -> Array:
        """Whether both tones are in the latest frames, with a sum that changes smoothly."""
        tones = np.array([spectrum.frames(bins, self._TONE_HZ) for bins in (low, high)])
        tones = tones[:, -self._LEAST_FRAMES :]
        powers = tones.sum(axis=0)
        steps = np.abs(np.diff(powers, axis=0)) / (powers[1:] + powers[:-1] + 1e-300)
        has_both = np.all(tones.min(axis=0) > self._LEAST_SHARE * powers, axis=0)
        return np.asarray(has_both & (steps.mean(axis=0) < self._GREATEST_STEP))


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
