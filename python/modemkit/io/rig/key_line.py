"""Morse on a serial port's line, for a transceiver's key jack."""

import sys
import time
from collections.abc import Callable, Sequence

import numpy as np

from ..._native import input_has_ended
from ...arrays import Array
from ...blocks.base import WORK_DONE, Block
from .ptt import Ptt

RATE = 8000
_KEY_DOWN = 0.25  # half of the modulators' amplitude, where a mark has its exact length
_PIECE_ITEMS = RATE // 20
_PAUSE_SECONDS = 0.1  # without input, after which a burst is over
_REST_SECONDS = 0.01
_LATE_SECONDS = 0.005  # beyond which time is not made up, since that would shorten a mark or a gap


class KeyLine(Block):
    """I/Q at RATE in. Holds `key` down, in real time, for as long as there is a carrier.

    `ptt` is keyed `lead` seconds before each burst. The stream ends if a burst outlasts
    `time_limit` seconds, unless that is 0.
    """

    def __init__(self, key: Ptt, ptt: Ptt, lead: float, time_limit: float) -> None:
        super().__init__([np.complex64])
        self.reached_time_limit = self._is_done = self._told_to_end = False
        self._key, self._ptt, self._lead = key, ptt, lead
        self._limit = round(time_limit * RATE) or sys.maxsize
        self._start, self._position = 0.0, 0  # of the burst: on the clock, and in items

    @property
    def is_on_air(self) -> bool:
        return self._ptt.is_keyed

    def end(self) -> None:
        self._told_to_end = True

    def has_sent_all(self) -> bool:
        return self._is_done

    def forecast(self, room: int, input_count: int) -> list[int]:
        return [0]

    def stop(self) -> bool:
        for switch in (self._key, self._ptt):
            with self.guard():
                switch.unkey()
        return True

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        self._key.hold()
        self._ptt.hold()
        if self._told_to_end or self.reached_time_limit or input_has_ended(self.gateway):
            self._is_done = True
            return WORK_DONE
        if len(inputs[0]):
            self.consume_each(self._send(inputs[0][:_PIECE_ITEMS]))
            return 0
        if time.monotonic() > self._start + self._position / RATE + _PAUSE_SECONDS:
            self._key.unkey()
            self._ptt.unkey()
        time.sleep(_REST_SECONDS)
        return 0

    def _send(self, items: Array) -> int:
        """Returns how many of them it has sent."""
        if not self._ptt.is_keyed:
            self._ptt.key()
            self._start, self._position = time.monotonic() + self._lead, 0
        is_down = np.abs(items[: self._limit - self._position]) > _KEY_DOWN
        self.reached_time_limit = not len(is_down)
        for edge in np.flatnonzero(np.diff(is_down, prepend=self._key.is_keyed)):
            self._at(
                self._position + int(edge), self._key.key if is_down[edge] else self._key.unkey
            )
        self._position += len(is_down)
        self._at(self._position - 1, lambda: None)
        return len(is_down)

    def _at(self, position: int, action: Callable[[], None]) -> None:
        due = self._start + position / RATE
        time.sleep(max(0, due - time.monotonic()))
        action()
        self._start += max(0, time.monotonic() - due - _LATE_SECONDS)
