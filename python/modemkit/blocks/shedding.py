"""Dropping events that nobody reads, so that a decoder need not keep a live source waiting."""

import logging
import time

from .._native import MOST_MESSAGES_WAITING
from .pdus import EventTap

log = logging.getLogger(__name__)

_MOST_KEPT = MOST_MESSAGES_WAITING // 2  # well short of where a decoder would wait
_PATIENCE_SECONDS = 0.5  # for a reader to get through a burst


class Shedder:
    def __init__(self, tap: EventTap) -> None:
        self._tap, self._dropped = tap, 0
        self._last_kept_up = time.monotonic()

    def shed(self) -> None:
        """Call this regularly."""
        waiting, now = self._tap.waiting, time.monotonic()
        if waiting < _MOST_KEPT:
            self._last_kept_up = now
        elif now - self._last_kept_up > _PATIENCE_SECONDS:
            self._drop(waiting - _MOST_KEPT)
        if not waiting:
            self.report()

    def report(self) -> None:
        """Say how many were dropped since the last report, if any."""
        if self._dropped:
            log.warning(f"Dropped {self._dropped} events that were not read in time.")
            self._dropped = 0

    def _drop(self, count: int) -> None:
        is_first = not self._dropped
        self._dropped += self._tap.drop_oldest(count)
        if is_first and self._dropped:
            log.warning("The output is not being read, and the input cannot wait; dropping events.")
