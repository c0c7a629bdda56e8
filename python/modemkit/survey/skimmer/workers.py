"""Shares a crowded band's channels among the processor's cores."""

import os
from concurrent.futures import ThreadPoolExecutor

from ...arrays import Array
from .channel import Channel

_LEAST_SHARE = 100  # channels: for fewer, handing the GIL to and fro is not worth it


def _process(work: list[tuple[Channel, Array]]) -> None:
    for channel, hop in work:
        channel.process(hop)


class Workers:
    """Kernels release the GIL, and channels share nothing, so the results are those of one core."""

    def __init__(self) -> None:
        self._cores = len(os.sched_getaffinity(0))
        self._pool = ThreadPoolExecutor(self._cores, "skimmer")  # it starts threads when needed

    def process(self, work: list[tuple[Channel, Array]]) -> None:
        """Gives each channel its hop."""
        count = min(self._cores, len(work) // _LEAST_SHARE)
        if count > 1:
            list(self._pool.map(_process, (work[first::count] for first in range(count))))
        else:
            _process(work)
