"""Samples on their way from one flowgraph to others, and to the screen."""

import logging
import threading
from collections import deque

import numpy as np

from ...arrays import Array

log = logging.getLogger(__name__)

PIECE_SECONDS = 0.04  # that are handed on at once; each call of a Python block costs 0.1 ms
_PATIENCE_SECONDS = 0.1


def buffer_items(rate: float) -> int:
    """Room for a few pieces."""
    return min(max(round(3 * PIECE_SECONDS * rate), 1 << 13), 1 << 18)


class Feed:
    """A queue of up to `seconds`. If it has a `name`, the first loss is reported under that."""

    def __init__(self, rate: float, seconds: float, name: str) -> None:
        self._room, self._name = seconds * rate, name
        self._pieces: deque[Array] = deque()
        self._changed = threading.Condition()
        self.is_closed = False
        self.items_read = self.items_lost = 0

    def put(self, piece: Array, may_wait: bool) -> None:
        with self._changed:
            if may_wait:
                self._changed.wait_for(lambda: self._room > 0 or self.is_closed)
            if self.is_closed:
                return
            if self._room > 0:
                self._pieces.append(piece)
                self._room -= len(piece)
                self._changed.notify_all()
                return
            if self._name and not self.items_lost:
                log.warning(
                    f"The {self._name} cannot keep up, and is losing samples; "
                    "choose a lower sample rate."
                )
            self.items_lost += len(piece)

    def read(self, most: int) -> Array | None:
        """Up to `most` items, perhaps none yet. None once it is closed and empty."""
        with self._changed:
            if not self._changed.wait_for(
                lambda: self._pieces or self.is_closed, _PATIENCE_SECONDS
            ):
                return np.zeros(0)
            if not self._pieces:
                return None
            piece = self._pieces.popleft()
            if len(piece) > most:
                self._pieces.appendleft(piece[most:])
            piece = piece[:most]
            self._room, self.items_read = self._room + len(piece), self.items_read + len(piece)
            self._changed.notify_all()
            return piece

    def close(self) -> None:
        with self._changed:
            self.is_closed = True
            self._changed.notify_all()


class Hub:
    """Hands a stream to any number of feeds, and remembers its last `kept` items."""

    def __init__(self, kept: int) -> None:
        self.count = 0  # of all the items so far
        self.kept, self._held = kept, 0
        self._pieces: deque[Array] = deque()
        self._feeds: list[Feed] = []
        self._lock = threading.Lock()
        self._is_closed = False

    def attach(self, feed: Feed) -> None:
        """It stays attached until it is closed."""
        with self._lock:
            self._feeds = [*(other for other in self._feeds if not other.is_closed), feed]
            if self._is_closed:
                feed.close()

    def put(self, items: Array, may_wait: bool = False) -> None:
        piece = items.copy()
        with self._lock:
            self._pieces.append(piece)
            self.count, self._held = self.count + len(piece), self._held + len(piece)
            while self._held - len(self._pieces[0]) >= self.kept:
                self._held -= len(self._pieces.popleft())
        for feed in self._feeds:
            feed.put(piece, may_wait)

    def latest(self, count: int, until: int | None = None) -> Array:
        """Up to `count` items, which end where the stream was `until` items long."""
        with self._lock:
            pieces, end = list(self._pieces), self.count
        until = end if until is None else until
        wanted = []
        for piece in reversed(pieces):
            start = end - len(piece)
            if start < until and end > until - count:
                wanted.append(piece[max(0, until - count - start) : until - start])
            end = start
        return np.concatenate(wanted[::-1]) if wanted else np.zeros(0)

    def close(self) -> None:
        """The stream has ended."""
        with self._lock:
            self._is_closed = True
        for feed in self._feeds:
            feed.close()
