"""What many sweeps add up to, in bounded memory."""

from bisect import bisect
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ...arrays import Array
from .signals import USUAL_THRESHOLD_DB, Found, noise_floor, signal_spans
from .sweeper import LEAST_FRAMES, Sweep

_MOST_SIGNALS = 20_000
_OUTLASTING = 2  # times as many sweeps
_MOST_ROWS, _MOST_COLUMNS = 1024, 2048


@dataclass
class Sighting:
    found: Found  # at its strongest
    first_time: float
    last_time: float
    sweeps: int = 1  # in which it was seen


class Summary:
    """Every signal once, in order of frequency, and the rows of a heat map."""

    def __init__(self) -> None:
        self.sightings: list[Sighting] = []
        self.rows: list[Array] = []  # dBFS; each point is the highest of those it stands for
        self.sweeps = 0
        self.latest: Sweep | None = None
        self._sweeps_a_row = 1
        self._parts: list[Sighting] = []  # as single sweeps had them
        self._highest: Array | float = -np.inf  # dBFS in each bin

    def add(self, sweep: Sweep) -> None:
        for found in sweep.signals:
            self._add_signal(found, sweep.time)
        self._parts.sort(key=lambda sighting: sighting.found.level)
        del self._parts[:-_MOST_SIGNALS]
        self._parts.sort(key=_frequency)
        self._highest = highest = np.maximum(self._highest, sweep.levels)
        could_join = self.sweeps and len(self._parts) > 1
        self.sightings = self._joined(sweep, highest) if could_join else list(self._parts)
        self._add_row(sweep.levels)
        self.sweeps += 1
        self.latest = sweep

    def _add_signal(self, found: Found, time: float) -> None:
        place = bisect(self._parts, found.freq, key=_frequency)
        near = [s for s in self._parts[max(0, place - 1) : place + 1] if s.found.is_at(found)]
        if not near:
            self._parts.insert(place, Sighting(found, time, time))
            return
        sighting = min(near, key=lambda sighting: abs(sighting.found.freq - found.freq))
        sighting.sweeps += time > sighting.last_time
        sighting.last_time = time
        if found.level > sighting.found.level:
            sighting.found = found

    def _joined(self, sweep: Sweep, highest: Array) -> list[Sighting]:
        """One sweep can show a signal in pieces, which the highest levels of them all fill in."""
        power = 10 ** (highest.astype(float) / 10)
        ratio = power / noise_floor(power, sweep.bin_hz, LEAST_FRAMES)
        spans = signal_spans(ratio, sweep.bin_hz, LEAST_FRAMES, USUAL_THRESHOLD_DB)
        edges = [sweep.start + (edge - 0.5) * sweep.bin_hz for span in spans for edge in span]
        joined: list[Sighting] = []
        for place, group in groupby(self._parts, lambda part: bisect(edges, part.found.freq)):
            parts, is_in_a_signal = list(group), place % 2
            joined += _as_one(parts) if is_in_a_signal else parts
        return sorted(joined, key=_frequency)

    def _add_row(self, levels: Array) -> None:
        row = np.maximum.reduceat(levels, range(0, len(levels), -(-len(levels) // _MOST_COLUMNS)))
        if self.sweeps % self._sweeps_a_row:
            self.rows[-1] = np.maximum(self.rows[-1], row)
            return
        if len(self.rows) == _MOST_ROWS:
            self.rows = list(map(np.maximum, self.rows[::2], self.rows[1::2]))
            self._sweeps_a_row *= 2
        self.rows.append(row)


def _as_one(parts: list[Sighting]) -> list[Sighting]:
    """What is seen much more often than the strongest is no part of it, but was drowned by it."""
    strongest = max(parts, key=lambda part: part.found.level)
    own = [part for part in parts if part.sweeps <= _OUTLASTING * strongest.sweeps]
    others = [part for part in parts if part.sweeps > _OUTLASTING * strongest.sweeps]
    times = min(part.first_time for part in own), max(part.last_time for part in own)
    return [Sighting(strongest.found, *times, max(part.sweeps for part in own)), *others]


def _frequency(sighting: Sighting) -> float:
    return sighting.found.freq
