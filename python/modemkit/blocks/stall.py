"""Noticing that hardware has stopped. GNU Radio would wait for it for ever."""

import time
from collections.abc import Callable

_LONGEST_STEP = 1.0  # s; if it is asked more rarely, this process was suspended too


class StallWatch:
    def __init__(self, count: Callable[[], int], seconds: float) -> None:
        self._count, self._seconds = count, seconds
        self._last_count, self._last_asked, self._still_for = -1, 0.0, 0.0

    def has_stalled(self, is_expected: bool = False) -> bool:
        """Whether the count has stood still for too long. Ask this regularly."""
        count, now = self._count(), time.monotonic()
        self._still_for += min(now - self._last_asked, _LONGEST_STEP)
        if count != self._last_count or is_expected:
            self._still_for = 0
        self._last_count, self._last_asked = count, now
        return self._still_for > self._seconds
