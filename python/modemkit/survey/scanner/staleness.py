"""Telling the samples that were taken after a retune from those still queued from before it."""

import math
from collections import deque
from collections.abc import Callable

_MEMORY_SECONDS = 30  # samples that the radio dropped look like a queue, for this long
_SPELL_SECONDS, _JITTER_SECONDS = 0.125, 0.01
_MOST_SPELLS = 80  # for a stream that never keeps to its rate


class _CatchingUp:
    """The origin falls while a queue is read and rises while one grows. In the end it rests."""

    def __init__(self) -> None:
        self.is_over = False
        self._spells: list[float] = []  # the earliest origin of each
        self._spell_ends = -math.inf

    def note(self, now: float, origin: float) -> None:
        if self.is_over:
            return
        spells = self._spells
        if now < self._spell_ends:
            spells[-1] = min(spells[-1], origin)
            return
        rests = len(spells) >= 2 and max(spells[-2:]) <= min(*spells, origin) + _JITTER_SECONDS
        self.is_over = rests or len(spells) == _MOST_SPELLS
        spells.append(origin)
        self._spell_ends = now + _SPELL_SECONDS


class StaleSamples:
    """No driver marks a retune, so the clock must tell.

    Samples are taken at a steady rate. Those that arrived the soonest show when each one was
    taken, however long the queues in the driver, the network and the flowgraph have grown since.
    A stream may begin with a queue, so nothing is fresh until the reader has caught up.
    """

    def __init__(self, samp_rate: float, settle: float, clock: Callable[[], float]) -> None:
        self._rate, self._settle, self._clock = samp_rate, settle, clock
        self._arrived = 0
        # When samples arrived, and when the first of all was taken if they came without delay.
        self._origins: deque[tuple[float, float]] = deque()
        self._settled_at, self._first_possible = -math.inf, 0.0
        self._start = _CatchingUp()

    def note_arrival(self, count: int) -> None:
        self._arrived += count
        now = self._clock()
        origin = now - self._arrived / self._rate
        while self._origins and self._origins[-1][1] >= origin:
            self._origins.pop()
        self._origins.append((now, origin))
        while self._origins[0][0] < now - _MEMORY_SECONDS:
            self._origins.popleft()
        self._start.note(now, origin)

    def note_retune(self) -> None:
        self._settled_at = self._clock() + self._settle
        self._first_possible = self._arrived + self._settle * self._rate

    def first_fresh(self) -> int:
        """As a count from the start of the stream."""
        if not self._start.is_over:
            return self._arrived
        by_the_clock = (self._settled_at - self._origins[0][1]) * self._rate
        return math.ceil(max(by_the_clock, self._first_possible))
