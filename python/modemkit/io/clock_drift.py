"""Playing a live source on a sound card, whose clock is another than the source's."""

import time
from collections.abc import Callable

import numpy as np
from gnuradio import blocks
from gnuradio import filter as filters
from numpy.typing import DTypeLike

from ..blocks.base import Hier
from .sound_card import SoundCardSink

_WINDOW_SECONDS = 2  # longer than the pauses of any source that comes in lumps
_WANTED_BACKLOG = 0.03  # s
_TIME_CONSTANT = 50  # s; 100 ppm then moves the backlog by 5 ms
# Of the speed. A card that is not full shows no backlog, and so is filled at the slowest.
_SLOWEST, _FASTEST = 1 - 300e-6, 1 + 2000e-6
_MOST_BACKLOG = 0.25  # s; resampling would take minutes to work more of it off


class DriftControl:
    """Sets `speed` and `is_skipping` by the least backlog in each window of time."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.speed, self.is_skipping = 1.0, False
        self._clock = clock
        self._least, self._window_end = 0.0, clock() + _WINDOW_SECONDS

    def observe(self, backlog: float) -> None:
        """`backlog` is the seconds of sound that wait for room in the card."""
        self._least = min(self._least, backlog)
        self.is_skipping &= backlog > _WANTED_BACKLOG
        if (now := self._clock()) >= self._window_end:
            self.is_skipping = self._least > _MOST_BACKLOG
            error = 0 if self.is_skipping else self._least - _WANTED_BACKLOG
            self.speed = min(max(1 + error / _TIME_CONSTANT, _SLOWEST), _FASTEST)
            self._least, self._window_end = backlog, now + _WINDOW_SECONDS


class DriftCompensator(Hier):
    """Goes before `card`. It resamples a little, so that the delay neither grows nor runs out."""

    def __init__(self, item_type: DTypeLike, card: SoundCardSink) -> None:
        super().__init__([item_type], [item_type])
        is_complex = np.dtype(item_type).kind == "c"
        self._card, self._control = card, DriftControl()
        self._valve = blocks.copy(np.dtype(item_type).itemsize)
        self._resampler = getattr(filters, f"mmse_resampler_{'cc' if is_complex else 'ff'}")(0, 1)
        self.connect(self, self._valve, self._resampler, self)

    @property
    def backlog(self) -> float:
        """In seconds."""
        unread = self._valve.nitems_written(0) - self._resampler.nitems_read(0)
        given = unread + self._resampler.nitems_written(0)
        return float(given / self._card.rate - self._card.seconds_taken)

    def check_health(self) -> None:
        self._control.observe(self.backlog)
        self._resampler.set_resamp_ratio(self._control.speed)
        self._valve.set_enabled(not self._control.is_skipping)
