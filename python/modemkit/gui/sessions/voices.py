"""The transmitters of the simulated band, as arrays that are added to it."""

import math
import threading
from collections import deque

import numpy as np

from ...arrays import Array


class Voice:
    """Sends what it is given and, once it has been silent for long enough, repeats `usual`.

    Safe to use from any thread.
    """

    def __init__(self, rate: float, usual: Array | None = None) -> None:
        self._rate, self._usual = rate, usual
        self._pieces: deque[Array] = deque()
        self._silence = math.inf if usual is None else 0.0  # samples, before it repeats
        self._changed = threading.Condition()

    @property
    def is_repeating(self) -> bool:
        return not self._silence

    def fall_silent(self) -> None:
        with self._changed:
            self._pieces.clear()
            self._silence = math.inf

    def repeat_after(self, seconds: float) -> None:
        """Of silence, which begins when it has sent what it was given."""
        with self._changed:
            self._silence = seconds * self._rate

    def say(self, samples: Array) -> None:
        with self._changed:
            self._pieces.append(samples)

    def has_less_than(self, seconds: float, patience: float) -> bool:
        """Whether so little is left to send, or will be within `patience` seconds."""
        with self._changed:
            return self._changed.wait_for(
                lambda: sum(map(len, self._pieces)) < seconds * self._rate, patience
            )

    def add_to(self, band: Array) -> None:
        with self._changed:
            while len(band) and self._has_a_piece():
                piece, rest = np.split(self._pieces.popleft(), [len(band)])
                band[: len(piece)] += piece
                band = band[len(piece) :]
                if len(rest):
                    self._pieces.appendleft(rest)
            self._silence = max(0, self._silence - len(band))
            self._changed.notify_all()

    def _has_a_piece(self) -> bool:
        if self.is_repeating and not self._pieces and self._usual is not None:
            self._pieces.append(self._usual)
        return bool(self._pieces)
