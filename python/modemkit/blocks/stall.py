"""Noticing that hardware has stopped. GNU Radio would wait for it for ever."""

import time
from collections.abc import Callable


class StallWatch:
    def __init__(self, count: Callable[[], int], seconds: float) -> None:
        self._count, self._seconds = count, seconds
        self._last_count, self._last_change = -1, 0.0

    def has_stalled(self, is_expected: bool = False) -> bool:
        """Whether the count has stood still for too long. Ask this regularly."""
        count, now = self._count(), time.monotonic()
        if count != self._last_count or is_expected:
            self._last_count, self._last_change = count, now
        return now - self._last_change > self._seconds
