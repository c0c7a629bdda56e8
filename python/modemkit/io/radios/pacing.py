"""Evening out a stream that comes in lumps."""

import time
from collections.abc import Callable

CUSHION_SECONDS = 0.2  # by which a lump may be late


class Pacer:
    """Tells how many waiting samples are due, so that they flow in real time with no gaps."""

    def __init__(self, rate: float, lump: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._rate, self._clock = rate, clock
        self.most_waiting = lump + round(2 * CUSHION_SECONDS * rate)
        self._next_due: float | None = None  # when the next sample is

    def take(self, waiting: int, most: int) -> int:
        now = self._clock()
        if not waiting:
            self._next_due = None
            return 0
        if self._next_due is None:
            self._next_due = now + CUSHION_SECONDS
        due = max(0, min(int((now - self._next_due) * self._rate), waiting, most))
        self._next_due += due / self._rate
        # A backlog, or a server whose clock is fast, must not add to the delay.
        return max(due, min(waiting - self.most_waiting, most))
