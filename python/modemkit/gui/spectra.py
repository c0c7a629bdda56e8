"""Spectra for the screen, computed only when one is about to be drawn."""

import math
from functools import lru_cache

import numpy as np

from ..arrays import Array
from ..dsp.periodogram import Periodogram
from .sessions.streams import Hub

FLOOR_DB = -200.0
# Seconds in a transform, by the waterfall's rows a second. At 25, the lines of idling PSK31 are
# 19 dB over the gap between them; at 50, the dits of 25 WPM are at least 20 dB over theirs.
WINDOW_SECONDS = {5: 0.4, 10: 0.256, 25: 0.16, 50: 0.096, 100: 0.064}

_SMALLEST, _LARGEST = 1 << 8, 1 << 17  # sizes of transform
_AVERAGED_SAMPLES = 1 << 14  # in a frame, at most
_TRANSFORMED_SAMPLES = 1 << 16  # likewise; beyond, rows share a transform
_MOST_LAG_SECONDS = 0.3

Span = tuple[float, float]  # Hz from the stream's centre

_periodogram = lru_cache(maxsize=6)(Periodogram)


def size_for(rate: float, bin_hz: float, most_seconds: float) -> int:
    """It has no large prime factor, which would be slow."""
    wanted = max(_SMALLEST, min(rate / bin_hz, most_seconds * rate, _LARGEST))
    step = 1 << (int(math.log2(wanted)) - 2)
    return step * round(wanted / step)


def powers(samples: Array, size: int) -> Array:
    """From minus to plus half the sample rate. A tone at full scale has 1."""
    periodogram = _periodogram(size)
    periodogram.clear()
    periodogram.add(samples)
    gain = 1 if np.iscomplexobj(samples) else 4  # half of a real tone is on the other side
    return gain * periodogram.mean()


def decibels(power: Array) -> Array:
    return np.asarray(10 * np.log10(power + 10 ** (FLOOR_DB / 10)), np.float32)


def bins_in(size: int, rate: float, span: Span) -> slice:
    """There is at least one."""
    low, high = (min(max(round((edge / rate + 0.5) * size), 0), size - 1) for edge in span)
    return slice(low, high + 1)


def columns(levels: Array, rate: float, span: Span, count: int) -> Array:
    """The last axis of `levels` spread over `span`. No peak is lost between columns."""
    size = levels.shape[-1]
    edges = (np.linspace(*span, count + 1) / rate + 0.5) * size  # in bins
    if edges[1] - edges[0] >= 1:
        bounds = np.clip(np.ceil(edges).astype(int), 0, size - 1)
        return np.maximum.reduceat(levels[..., : bounds[-1] + 1], bounds[:-1], axis=-1)
    places = np.clip((edges[1:] + edges[:-1]) / 2, 0, size - 1.001)
    below, share = places.astype(int), (places % 1).astype(np.float32)
    return np.asarray(levels[..., below] * (1 - share) + levels[..., below + 1] * share)


class Frames:
    """Walks through a stream at the pace of the screen, even if it arrives in large pieces."""

    def __init__(self, hub: Hub, rate: float) -> None:
        self._hub, self._rate, self._position = hub, rate, 0
        self._most_lag = min(round(_MOST_LAG_SECONDS * rate), hub.kept // 3)
        self._rows_due = 0.5  # so that a frame which is a little early or late has as many
        self._gathered: list[Array] = []  # for a row that takes several frames

    def next(self, seconds: float, bin_hz: float, speed: int) -> tuple[Array, Array] | None:
        """`seconds` on: the latest spectrum, and the rows that are due at `speed` a second.

        Both are in dBFS. None if nothing new has come.
        """
        arrived, earlier = self._hub.count, self._position
        soonest = arrived - self._most_lag
        self._position = min(max(earlier + round(seconds * self._rate), soonest), arrived)
        advance = min(self._position - earlier, self._most_lag)
        size = size_for(self._rate, bin_hz, WINDOW_SECONDS[speed])
        if not advance or self._position - advance < size:
            return None
        rows, self._rows_due = divmod(self._rows_due + speed * advance / self._rate, 1)
        count = max(1, min(int(rows), _TRANSFORMED_SAMPLES // size))
        length = max(size, min(_AVERAGED_SAMPLES, 2 * advance) // count)
        ends = (self._position - advance * back // count for back in reversed(range(count)))
        spectra = [powers(self._hub.latest(length, end), size) for end in ends]
        self._gathered = [*(each for each in self._gathered if len(each) == size), spectra[0]]
        if rows:
            spectra[0], self._gathered = np.mean(self._gathered, axis=0), []
        levels = decibels(np.array(spectra))
        return levels[-1], levels[np.arange(int(rows)) * count // max(int(rows), 1)]
