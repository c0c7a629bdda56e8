"""Which of the channels on one signal is right, and which signals there is room for."""

import math
from bisect import bisect, insort
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .channel import Channel
from .listener import Listener
from .scales import HOP_SECONDS

_HOLDER_ADVANTAGE = 1.5
_SENDING_SECONDS = 3  # after a character, in which its sender is taken to be still there
_EARSHOT = 0.8  # of a signal's width


class Proposal(NamedTuple):
    listener: Listener
    freq: float
    power: float


class Neighbours:
    """Looks channels up by frequency, as they were when it was made."""

    def __init__(self, channels: Iterable[Channel]) -> None:
        self._channels = sorted(channels, key=lambda channel: channel.freq)
        self._freqs = [channel.freq for channel in self._channels]
        self._reach = max((max(map(abs, c.listener.band)) for c in self._channels), default=0)

    def within(self, reach: float, freq: float) -> Iterator[tuple[float, Channel]]:
        """Each with its distance from `freq`."""
        for index in range(bisect(self._freqs, freq - reach), bisect(self._freqs, freq + reach)):
            yield self._freqs[index] - freq, self._channels[index]

    def on(self, listener: Listener, freq: float) -> list[Channel]:
        """Those whose band holds `freq`, or whose frequency lies in that of a signal there."""
        low, high = listener.band
        return [
            channel
            for away, channel in self.within(max(self._reach, -low, high), freq)
            if low < away < high or channel.listener.band[0] < -away < channel.listener.band[1]
        ]


def beats(rival: Channel, channel: Channel) -> bool:
    if rival is channel or not channel.listener.shape or not rival.has_spoken:
        return False
    if rival.listener is channel.listener and rival.is_trusted != channel.is_trusted:
        return rival.is_trusted
    return _weight(rival) > _weight(channel)


def _weight(channel: Channel) -> float:
    return channel.evidence * (_HOLDER_ADVANTAGE if channel.is_trusted else 1)


def free_from(proposal: Proposal, neighbours: Neighbours, now: float) -> float:
    """The time before which others have decoded what is there. Infinite while they still do."""
    listener, freq, _ = proposal
    times = [_owner_until(rival, listener, now) for rival in neighbours.on(listener, freq)]
    # A core would read the last over of a station just outside its band again.
    near = (channel for _, channel in neighbours.within(_EARSHOT * listener.width, freq))
    times += [c.last_text_at for c in near if c.listener is listener and c.has_won]
    return max(times, default=-math.inf)


def _owner_until(rival: Channel, listener: Listener, now: float) -> float:
    is_same_mode = rival.listener is listener
    if rival.is_trusted and now < rival.last_text_at + _SENDING_SECONDS:
        return math.inf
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
