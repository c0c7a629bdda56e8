"""Spectra for the screen, computed only when one is about to be drawn."""

import math
from functools import lru_cache

import numpy as np

from ..arrays import Array
from ..dsp.periodogram import Periodogram
from ..io.signals import Signal
from .sessions.streams import Hub

COLUMNS = 1024  # of the spectrum and the waterfall, at any zoom
FLOOR_DB = -200.0

_SMALLEST, _LARGEST = 1 << 8, 1 << 17  # sizes of transform
_LONGEST_SECONDS = 0.3  # of one; longer would smear Morse into a line
_AVERAGED_SAMPLES = 1 << 15  # in a frame, at most
_AVERAGED_SECONDS = 0.08
_MOST_LAG_SECONDS = 0.3

Span = tuple[float, float]  # Hz from the stream's centre

_periodogram = lru_cache(maxsize=4)(Periodogram)


def size_for(rate: float, bin_hz: float) -> int:
    size = 1 << math.ceil(math.log2(max(rate / bin_hz, 1)))
    longest = 1 << int(math.log2(_LONGEST_SECONDS * rate))
    return max(_SMALLEST, min(size, longest, _LARGEST))


def spectrum(samples: Array, size: int) -> Array:
    """dBFS from minus to plus half the sample rate."""
    periodogram = _periodogram(size)
    periodogram.clear()
    periodogram.add(samples)
    gain = 1 if np.iscomplexobj(samples) else 4  # half of a real tone is on the other side
    power = gain * periodogram.mean()
    return np.asarray(10 * np.log10(power + 10 ** (FLOOR_DB / 10)), np.float32)


def columns(levels: Array, rate: float, span: Span, count: int = COLUMNS) -> Array:
    """The last axis of `levels` spread over `span`. No peak is lost between columns."""
    size = levels.shape[-1]
    edges = (np.linspace(*span, count + 1) / rate + 0.5) * size  # in bins
    if edges[1] - edges[0] >= 1:
        bounds = np.clip(np.round(edges).astype(int), 0, size - 1)
        return np.maximum.reduceat(levels[..., : bounds[-1] + 1], bounds[:-1], axis=-1)
    places = np.clip((edges[1:] + edges[:-1]) / 2, 0, size - 1.001)
    below, share = places.astype(int), (places % 1).astype(np.float32)
    return np.asarray(levels[..., below] * (1 - share) + levels[..., below + 1] * share)


def strongest_near(hub: Hub, stream: Signal, hz: float, reach: float, width: float) -> float:
    """The middle of the strongest signal of that `width` within `reach` of `hz`; or else `hz`."""
    rate = stream.rate
    size = size_for(rate, 8)
    power = 10 ** (spectrum(hub.latest(6 * size), size) / 10)
    places = (np.arange(size) / size - 0.5) * rate
    near = np.flatnonzero(np.abs(places - hz) <= reach)
    if not len(near) or power[near].max() < 10 * np.median(
        power[np.abs(places - hz) < 2000 + reach]
    ):
        return hz
    around = np.abs(places - places[near[np.argmax(power[near])]]) <= max(
        0.6 * width, 60, rate / size
    )
    return float(np.average(places[around], weights=power[around]))


class Frames:
    """Walks through a stream at the pace of the screen, even if it arrives in large pieces."""

    def __init__(self, hub: Hub, rate: float) -> None:
        self._hub, self._rate, self._position = hub, rate, 0

    def next(self, seconds: float, span: Span) -> Array | None:
        """The spectrum `seconds` on, fine enough for `span`. None if nothing new has come."""
        arrived, earlier = self._hub.count, self._position
        soonest = arrived - round(_MOST_LAG_SECONDS * self._rate)
        self._position = min(max(earlier + round(seconds * self._rate), soonest), arrived)
        size = size_for(self._rate, (span[1] - span[0]) / COLUMNS)
        if self._position == earlier or self._position < size:
            return None
        wanted = max(size, min(_AVERAGED_SAMPLES, round(_AVERAGED_SECONDS * self._rate)))
        samples = self._hub.latest(wanted, self._position)
        return spectrum(samples, size) if len(samples) >= size else None
