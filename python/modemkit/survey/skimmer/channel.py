"""One core, listening at one frequency."""

import math
from collections import deque

from ...arrays import Array
from ...events import Event, Kind
from .channeliser import Channeliser
from .listener import Listener
from .scales import HOP_SECONDS, NARROW

_WEIGHED_HOPS = NARROW.kept_hops + 2  # so that no newcomer can start before what is weighed
_CONTEST_SECONDS = 2.5  # from its first text, for its rivals to show what they can do
_LEAST_SIGHTINGS = 2
_SHORTEST_OVER = 1.5  # s
_IDLE_SECONDS = 3  # without its shape, after which one that has found nothing is closed
_SILENT_SECONDS = 8  # likewise, for one that has


class Channel:
    """It starts as far back as it can, but not before `since`, and holds its events."""

    def __init__(
        self, listener: Listener, source: Channeliser, freq: float, since: float = -math.inf
    ) -> None:
        self.listener, self.source = listener, source
        self.bin = round(freq / source.bin_hz)
        self.tuned_to = self.freq = self.bin * source.bin_hz  # the second follows the signal
        first_hop = source.oldest_hop
        while first_hop < source.hops and source.time_of(first_hop + 1) < since:
            first_hop += 1
        self._core = listener.open(self.tuned_to, source.time_of(first_hop))
        self._fits: deque[float] = deque(maxlen=_WEIGHED_HOPS)
        self.held: list[Event] = []
        self.in_sync = False
        self.has_spoken = False  # it has had something that would make it a station
        self.is_trusted = False  # it has won its frequency, and kept sync since
        self.has_won = False  # at any time
        self.heard_until = self.last_text_at = self._synced_at = -math.inf
        self.opened_at = source.hops * HOP_SECONDS
        self._sightings = 0
        self.note_shape(self.opened_at, freq)
        if hops := source.hops - first_hop:
            for hop in source.channels(first_hop, [self.bin], listener.rate).reshape(hops, -1):
                self.process(hop)

    @property
    def evidence(self) -> float:
        """For its mode lately, by the hertz: a fast mode also fits a slow signal, more often."""
        return sum(self._fits) / self.listener.width

    def note_shape(self, time: float, freq: float) -> None:
        """Its listener's shape has been seen."""
        self._seen_at, self._seen_on = time, freq
        self._sightings += 1

    def is_ripe(self, now: float, is_last_chance: bool) -> bool:
        """Whether what it holds can be judged."""
        if (first_news := self.first_news()) is None or not self.listener.shape:
            return first_news is not None
        # A core can latch on to a neighbour, or make something of a noise that comes later.
        if self._seen_at < first_news or abs(self.freq - self._seen_on) > self.listener.width / 3:
            return False
        if not self.listener.has_text:
            return True
        # A voice passes through many shapes, and a core can hold on to anything for a moment.
        has_held_on = self.heard_until > self._synced_at + _SHORTEST_OVER
        is_lasting = has_held_on or self._sightings >= _LEAST_SIGHTINGS
        if is_last_chance:
            return is_lasting or now < self.opened_at + _CONTEST_SECONDS
        return is_lasting and now >= first_news + _CONTEST_SECONDS

    @property
    def is_false_start(self) -> bool:
        """Whether a core that measures its fit took hold and let go at once, as it can when a
        wide signal ends. One that has won before is more likely in a fade.
        """
        is_brief = not self.in_sync and self.heard_until <= self._synced_at + _SHORTEST_OVER
        return is_brief and self.evidence > 0 and not self.has_won

    def is_forsaken(self, now: float) -> bool:
        return now > self._seen_at + (_SILENT_SECONDS if self.has_spoken else _IDLE_SECONDS)

    def first_news(self) -> float | None:
        """The time of the first event held that would make it a station."""
        news = (e for e in self.held if e.text or (e.shows_a_signal and not self.listener.has_text))
        return next((event.time for event in news), None)

    def process(self, hop: Array) -> None:
        self._hold(self._core.process(hop))

    def finish(self) -> None:
        self._hold(self._core.finish())
        self.in_sync = False

    def _hold(self, events: list[Event]) -> None:
        for event in events:
            if event.kind == Kind.STATUS:
                self._synced_at = self._synced_at if self.in_sync else event.time
                self.in_sync = event.fields["sync"]
            if event.text:
                self.last_text_at = event.time
            if event.shows_a_signal:
                self.heard_until = max(self.heard_until, event.time)
                self.freq = self.freq if event.freq is None else event.freq
        self._fits.append(self._core.fit if self.in_sync or events else 0)
        self.held += events
        self.has_spoken = self.has_spoken or (bool(events) and self.first_news() is not None)
