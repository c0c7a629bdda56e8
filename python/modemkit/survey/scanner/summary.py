"""What many sweeps add up to, in bounded memory."""

from bisect import bisect
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from .signals import Found
from .sweeper import Sweep

_MOST_SIGNALS = 20_000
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

    def add(self, sweep: Sweep) -> None:
        for found in sweep.signals:
            self._add_signal(found, sweep.time)
        self.sightings.sort(key=lambda sighting: sighting.found.level)
        del self.sightings[:-_MOST_SIGNALS]
        self.sightings.sort(key=_frequency)
        self._add_row(sweep.levels)
        self.sweeps += 1
        self.latest = sweep

    def _add_signal(self, found: Found, time: float) -> None:
        place = bisect(self.sightings, found.freq, key=_frequency)
        near = [s for s in self.sightings[max(0, place - 1) : place + 1] if s.found.is_at(found)]
        if not near:
            self.sightings.insert(place, Sighting(found, time, time))
            return
        sighting = min(near, key=lambda sighting: abs(sighting.found.freq - found.freq))
        sighting.sweeps += time > sighting.last_time
        sighting.last_time = time
        if found.level > sighting.found.level:
            sighting.found = found

    def _add_row(self, levels: Array) -> None:
        row = np.maximum.reduceat(levels, range(0, len(levels), -(-len(levels) // _MOST_COLUMNS)))
        if self.sweeps % self._sweeps_a_row:
            self.rows[-1] = np.maximum(self.rows[-1], row)
            return
        if len(self.rows) == _MOST_ROWS:
            self.rows = list(map(np.maximum, self.rows[::2], self.rows[1::2]))
            self._sweeps_a_row *= 2
        self.rows.append(row)


def _frequency(sighting: Sighting) -> float:
    return sighting.found.freq
