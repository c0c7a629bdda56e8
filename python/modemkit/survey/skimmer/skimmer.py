"""Samples in; the events of every station out.

Shapes in the spectrum propose signals. Each gets a channel that starts some seconds in the past.
A channel that decodes something, and that no rival on the same signal beats, becomes a station.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ...arrays import Array
from ...dsp.faults import without_faults
from ...errors import require_range
from ...events import Event, Kind
from .channel import Channel
from .channeliser import Channeliser
from .contest import Neighbours, Proposal, beats, free_from, without_room
from .ghosts import Ghosts
from .listener import Listener
from .scales import HOP_SECONDS, NARROW, Scale
from .spectrum import Spectrogram, Spectrum
from .stations import Roster
from .workers import Workers

MODE = "skim"
USUAL_MOST_SIGNALS = 250

_SEARCH_HOPS = 2
_PULL_IN = 0.2  # of a signal's width: a channel that near finds it by itself
_HEAD_START_SECONDS = 3.5
_HOLDER_POWER = 2  # a station counts as so much stronger, and keeps its room in a fade
_WARNING_SECONDS = 60


class Skimmer:
    """Takes real or complex samples at any level. `coverage` gives their rate and the listeners."""

    def __init__(
        self,
        samp_rate: float,
        listeners: Sequence[Listener],
        is_audio: bool = False,
        most_signals: int = USUAL_MOST_SIGNALS,
    ) -> None:
        require_range("number of signals", most_signals, 1, 10_000)
        self._room = most_signals
        self._searchers = [listener for listener in listeners if listener.shape]
        scales = dict.fromkeys(listener.scale for listener in listeners)
        self._sources = {scale: Channeliser(samp_rate, scale) for scale in scales}
        self._spectrograms = {scale: Spectrogram(samp_rate, scale, is_audio) for scale in scales}
        self._spectra: dict[Scale, Spectrum] = {}  # as of the last search
        self._hop = np.zeros(round(samp_rate * HOP_SECONDS), np.complex64)
        self._filled = self._hops = 0
        self.channels = [
            Channel(listener, self._sources[NARROW], 0)
            for listener in listeners
            if not listener.shape
        ]
        self._ghosts, self._roster = Ghosts(samp_rate, is_audio), Roster()
        self._workers = Workers()
        self._events: list[Event] = []
        self._warned_at = -math.inf

    def process(self, samples: Array) -> list[Event]:
        while len(samples):
            part, samples = np.split(samples, [len(self._hop) - self._filled])
            self._hop[self._filled :][: len(part)] = without_faults(part)
            self._filled += len(part)
            if self._filled == len(self._hop):
                self._step()
        events, self._events = self._events, []
        return events

    def finish(self) -> list[Event]:
        # The channels lag by a sixth of a hop.
        padding = -(self._filled + len(self._hop) // 6) % len(self._hop) + len(self._hop) // 6
        events = self.process(np.zeros(padding, np.complex64))
        self._search()
        for channel in self.channels:
            channel.finish()
        self._judge(is_last_chance=True)
        self.channels = []
        return events + self.process(np.zeros(0))

    @property
    def _now(self) -> float:
        return self._hops * HOP_SECONDS

    def _step(self) -> None:
        self._filled, self._hops = 0, self._hops + 1
        for scale, source in self._sources.items():
            source.add(self._hop)
            self._spectrograms[scale].add(self._hop)
        self._decode()
        if self._hops % _SEARCH_HOPS == 0:
            self._search()
        self._judge()
        for channel in [channel for channel in self.channels if channel.listener.shape]:
            self._tend(channel)

    def _decode(self) -> None:
        groups = defaultdict(list)
        for channel in self.channels:
            groups[channel.source, channel.listener.rate].append(channel)
        work: list[tuple[Channel, Array]] = []
        for (source, rate), group in groups.items():
            hops = source.channels(source.hops - 1, [channel.bin for channel in group], rate)
            work += zip(group, hops, strict=True)
        self._workers.process(work)

    def _search(self) -> None:
        proposals = self._proposals()
        holders = {
            self._proposal(c.listener, c.freq, _HOLDER_POWER): c
            for c in self.channels
            if c.is_trusted and c.listener.shape
        }
        self._ghosts.note([*proposals, *holders])
        self._close_ghosts()
        neighbours = Neighbours(self.channels)
        starts = {proposal: free_from(proposal, neighbours, self._now) for proposal in proposals}
        wanted = [proposal for proposal in proposals if starts[proposal] < math.inf]
        wanted = [proposal for proposal in wanted if not self._ghosts.include(proposal)]
        left_out, count = without_room([*holders, *wanted], self._room)
        for proposal in holders:
            if proposal in left_out:
                self._close(holders[proposal])
        by_width = sorted((p for p in wanted if p not in left_out), key=lambda p: -p.listener.width)
        for _, group in groupby(by_width, lambda proposal: proposal.listener.width):
            neighbours = Neighbours(self.channels)
            for proposal in group:
                self._listen(proposal, starts[proposal], neighbours.on(*proposal[:2]))
        if count and self._now >= self._warned_at + _WARNING_SECONDS:
            self._warned_at = self._now
            self._events.append(Event(MODE, Kind.STATUS, self._now, fields={"left_out": count}))

    def _close_ghosts(self) -> None:
        """A ghost may have been proposed before its original was."""
        for channel in [c for c in self.channels if c.in_sync and c.evidence and not c.is_trusted]:
            if channel.listener.shape and self._ghosts.include(
                self._proposal(channel.listener, channel.freq)
            ):
                self._close(channel)

    def _proposals(self) -> list[Proposal]:
        self._spectra = {
            scale: Spectrum(source, scale.averaged_hops)
            for scale, source in self._spectrograms.items()
            if self._hops > scale.averaged_hops // 2
        }
        shapes = {listener.shape for listener in self._searchers}
        found = {
            s: s.find(self._spectra[s.scale]).tolist()
            for s in shapes
            if s and s.scale in self._spectra
        }
        return [
            self._proposal(listener, freq)
            for listener in self._searchers
            if listener.shape
            for freq in found.get(listener.shape, ())
        ]

    def _proposal(self, listener: Listener, freq: float, weight: float = 1) -> Proposal:
        power = self._spectra[listener.scale].power_in(freq, listener.band)
        return Proposal(listener, freq, weight * power)

    def _listen(self, proposal: Proposal, since: float, rivals: list[Channel]) -> None:
        listener, freq, _ = proposal
        reach = _PULL_IN * listener.width
        for channel in rivals:
            if channel.listener is listener and abs(channel.freq - freq) < reach:
                channel.note_shape(self._now, freq)
                return
        # A part of a wide signal can look like a narrow one, so the wide one is tried first.
        wider = (c for c in rivals if c.listener.shape and c.listener.width > 2.5 * listener.width)
        first = (channel for channel in wider if channel.listener.goes_first)
        if not any(self._now < channel.opened_at + _HEAD_START_SECONDS for channel in first):
            self._open(listener, freq, since)

    def _open(self, listener: Listener, freq: float, since: float = -math.inf) -> Channel:
        channel = Channel(listener, self._sources[listener.scale], freq, since)
        self.channels.append(channel)
        return channel

    def _judge(self, is_last_chance: bool = False) -> None:
        neighbours = Neighbours(self.channels)
        waiting = [channel for channel in self.channels if channel.held and not channel.is_trusted]
        for channel in sorted(waiting, key=lambda channel: -channel.evidence):
            if channel.is_false_start and channel.listener.has_text and not is_last_chance:
                channel.held = []
            elif channel.is_ripe(self._now, is_last_chance):
                self._try(channel, neighbours.on(channel.listener, channel.freq))
            elif channel.first_news() is None:
                channel.held = channel.held[-1:] if channel.in_sync else []
        for channel in [channel for channel in self.channels if channel.is_trusted]:
            self._events += self._roster.report(channel, is_last_chance)
            channel.is_trusted = channel.in_sync

    def _try(self, channel: Channel, rivals: list[Channel]) -> None:
        """Drops what a rival explains better. If anything is left, it is a station's."""
        for winner in (rival for rival in rivals if beats(rival, channel)):
            until = math.inf if winner.in_sync else winner.heard_until + HOP_SECONDS
            channel.held = [event for event in channel.held if event.time > until]
            if winner.is_trusted and winner.in_sync:
                self._close(channel)
                return
        if channel.first_news() is None:
            return
        channel.is_trusted = channel.has_won = True
        for loser in rivals:
            if loser in self.channels and beats(channel, loser):
                self._close(loser)

    def _tend(self, channel: Channel) -> None:
        if channel.is_trusted:
            channel.note_shape(self._now, channel.freq)
            if abs(channel.freq - channel.tuned_to) > channel.listener.width:
                self._follow(channel)
        elif channel.is_forsaken(self._now):
            self._close(channel)

    def _follow(self, drifter: Channel) -> None:
        successor = self._open(drifter.listener, drifter.freq)
        drifter.tuned_to = (drifter.tuned_to + drifter.freq) / 2  # when to try again
        if successor.in_sync:
            successor.is_trusted, drifter.is_trusted = True, False
            self._roster.hand_over(drifter, successor)
        self._close(drifter if successor.in_sync else successor)

    def _close(self, channel: Channel) -> None:
        if channel.is_trusted:
            channel.finish()
            self._events += self._roster.report(channel)
        channel.is_trusted = channel.in_sync = channel.has_spoken = False
        channel.held = []
        self.channels.remove(channel)
