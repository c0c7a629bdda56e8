"""Which of the channels on one signal is right, and which signals there is room for."""

import math
from bisect import bisect, insort
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .channel import Channel
from .listener import Listener
from .scales import HOP_SECONDS

_HOLDER_ADVANTAGE = 1.5


class Proposal(NamedTuple):
    listener: Listener
    freq: float
    power: float


class Neighbours:
    """Looks channels up by frequency, as they were when it was made."""

    def __init__(self, channels: Iterable[Channel]) -> None:
        self._channels = list(channels)
        places = np.array([(c.freq, *c.span) for c in self._channels]).reshape(-1, 3)
        self._freqs, self._lows, self._highs = places.T

    def on(self, listener: Listener, freq: float) -> list[Channel]:
        """Those whose band holds `freq`, or whose frequency lies in that of a signal there."""
        low, high = freq + listener.band[0], freq + listener.band[1]
        is_around = (self._lows < freq) & (freq < self._highs)
        is_within = (low < self._freqs) & (self._freqs < high)
        return [self._channels[index] for index in np.flatnonzero(is_around | is_within)]


def beats(rival: Channel, channel: Channel) -> bool:
    if rival is channel or not channel.listener.shape or not rival.has_spoken:
        return False
    if rival.listener is channel.listener and rival.is_trusted != channel.is_trusted:
        return rival.is_trusted
    return _weight(rival) > _weight(channel)


def _weight(channel: Channel) -> float:
    return channel.evidence * (_HOLDER_ADVANTAGE if channel.is_trusted else 1)


def free_from(proposal: Proposal, neighbours: Neighbours) -> float:
    """The time before which others have decoded what is there. Infinite while they still do."""
    rivals = neighbours.on(proposal.listener, proposal.freq)
    return max((_owner_until(rival, proposal.listener) for rival in rivals), default=-math.inf)


def _owner_until(rival: Channel, listener: Listener) -> float:
    is_same_mode = rival.listener is listener
    if not (rival.has_spoken and (is_same_mode or rival.evidence)):
        return -math.inf
    if rival.is_trusted:
        return math.inf
    if rival.held:
        return -math.inf  # it has yet to win
    return rival.heard_until + (0 if is_same_mode else HOP_SECONDS)


def without_room(signals: list[Proposal], room: int) -> tuple[set[Proposal], int]:
    """Those beyond the strongest `room`, and their number, counting once for each place."""
    if len(signals) <= room:
        return set(), 0
    places: list[tuple[float, float, int]] = []  # frequency, width and rank
    left_out = set()
    for signal in sorted(signals, key=lambda signal: -signal.power):
        index, width = bisect(places, (signal.freq,)), signal.listener.width
        near = places[max(0, index - 1) : index + 1]
        ranks = [rank for hz, w, rank in near if abs(hz - signal.freq) < max(w, width) / 2]
        rank = min(ranks, default=len(places))
        if not ranks:
            insort(places, (signal.freq, width, rank))
        if rank >= room:
            left_out.add(signal)
    return left_out, max(0, len(places) - room)
