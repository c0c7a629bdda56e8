"""Telling the samples that were taken after a retune from those still queued from before it."""

import math
from collections import deque
from collections.abc import Callable

_MEMORY_SECONDS = 30  # samples that the radio dropped look like a queue, for this long


class StaleSamples:
    """No driver marks a retune, so the clock must tell.

    Samples are taken at a steady rate. Those that arrived the soonest show when each one was
    taken, however long the queues in the driver, the network and the flowgraph have grown since.
    """

    def __init__(self, samp_rate: float, settle: float, clock: Callable[[], float]) -> None:
        self._rate, self._settle, self._clock = samp_rate, settle, clock
        self._arrived = 0
        # When samples arrived, and when the first of all was taken if they came without delay.
        self._origins: deque[tuple[float, float]] = deque()
        self._settled_at, self._first_possible = -math.inf, 0.0

    def note_arrival(self, count: int) -> None:
        self._arrived += count
        now = self._clock()
        origin = now - self._arrived / self._rate
        while self._origins and self._origins[-1][1] >= origin:
            self._origins.pop()
        self._origins.append((now, origin))
        while self._origins[0][0] < now - _MEMORY_SECONDS:
            self._origins.popleft()

    def note_retune(self) -> None:
        self._settled_at = self._clock() + self._settle
        self._first_possible = self._arrived + self._settle * self._rate

    def first_fresh(self) -> int:
        """As a count from the start of the stream."""
        by_the_clock = (self._settled_at - self._origins[0][1]) * self._rate
        return math.ceil(max(by_the_clock, self._first_possible))
