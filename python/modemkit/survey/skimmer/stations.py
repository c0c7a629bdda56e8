"""Who has been heard, and the events that are given out about them."""

import math
from dataclasses import replace
from itertools import count
from typing import Any
from weakref import ref

from ...events import Event, Kind
from .calls import CallFinder
from .channel import Channel
from .listener import Listener

_MEMORY_SECONDS = 600  # for which a silent station keeps its number, and a spot is not repeated
_STATUS_SECONDS = 5  # without text
_PAUSE_SECONDS = 1.5  # after which another channel's text starts a new word
_SAME_MOMENT = 0.03  # s, within which two channels time one character
_LASTING_FIELDS = ("variant", "wpm", "call", "name")


class Station:
    def __init__(self, number: int, channel: Channel) -> None:
        self.listener, self.freq = channel.listener, channel.freq
        self.heard_until = -math.inf
        self._channel = ref(channel)
        self._fields: dict[str, Any] = {"station": number}
        self._calls = CallFinder()
        self._spotted: dict[str, float] = {}
        self._text_until = self._said_at = -math.inf
        self._in_sync = self._is_in_mid_word = False

    def report(self, channel: Channel) -> list[Event]:
        """Takes what the channel holds."""
        heard, channel.held = channel.held, []
        if channel is not self._channel():
            self._channel = ref(channel)
            heard = self._without_repeats(heard)
        self.freq, self.heard_until = channel.freq, max(self.heard_until, channel.heard_until)
        events = []
        for event in _joined(heard):
            self._fields |= {k: event.fields[k] for k in _LASTING_FIELDS if k in event.fields}
            freq = self.freq if event.freq is None else event.freq
            event = replace(event, time=max(event.time, 0), freq=freq)
            events += self._status(event) if event.kind == Kind.STATUS else self._content(event)
        self._text_until = max([self._text_until, *(event.time for event in heard if event.text)])
        return events

    def _without_repeats(self, heard: list[Event]) -> list[Event]:
        fresh = [event for event in heard if event.time > self._text_until + _SAME_MOMENT]
        first = next((event for event in fresh if event.kind == Kind.TEXT), None)
        if first and self._is_in_mid_word and first.time > self._text_until + _PAUSE_SECONDS:
            fresh[fresh.index(first)] = replace(first, text=" " + first.text.lstrip(" "))
        return fresh

    def _status(self, event: Event) -> list[Event]:
        sync = event.fields["sync"]
        if sync == self._in_sync and not (sync and event.time > self._said_at + _STATUS_SECONDS):
            return []
        self._in_sync, self._said_at = sync, event.time
        spots = [] if sync else self._spots(event, " ")
        return [*spots, replace(event, fields={"sync": sync, **self._fields})]

    def _content(self, event: Event) -> list[Event]:
        self._said_at = event.time
        if event.kind != Kind.TEXT:
            return [replace(event, fields={**event.fields, **self._fields})]
        self._is_in_mid_word = not event.text[-1:].isspace()
        erase = event.fields.get("erase", 0)
        spots = self._spots(event, event.text, erase)
        return [replace(event, fields=self._fields | ({"erase": erase} if erase else {})), *spots]

    def _spots(self, event: Event, text: str, erase: int = 0) -> list[Event]:
        spots = []
        for call, cue in self._calls.add(text, erase) if self.listener.has_text else ():
            self._fields["call"] = call
            since = event.time - _MEMORY_SECONDS
            self._spotted = {c: time for c, time in self._spotted.items() if time > since}
            if call not in self._spotted:
                self._spotted[call] = event.time
                spots.append(
                    replace(event, kind=Kind.SPOT, text="", fields={**self._fields, "after": cue})
                )
        return spots


def _joined(events: list[Event]) -> list[Event]:
    """One event for each run of text, with the latest readings, which saves the sinks work."""
    joined: list[Event] = []
    for event in events:
        if joined and joined[-1].kind == event.kind == Kind.TEXT and not event.fields.get("erase"):
            first = joined.pop()
            fields = {**event.fields, "erase": first.fields.get("erase", 0)}
            event = replace(event, time=first.time, text=first.text + event.text, fields=fields)
        joined.append(event)
    return joined


class Roster:
    def __init__(self) -> None:
        self._stations: dict[Listener, list[Station]] = {}
        self._numbers = count(1)

    def station_for(self, channel: Channel, others: set[Station]) -> Station:
        """The one last heard in that mode at that frequency, unless it is among `others`."""
        known = self._stations.setdefault(channel.listener, [])
        known[:] = [s for s in known if s.heard_until > channel.heard_until - _MEMORY_SECONDS]
        free = (station for station in known if station not in others)
        nearest = min(free, key=lambda station: abs(station.freq - channel.freq), default=None)
        if nearest and abs(nearest.freq - channel.freq) < channel.listener.width / 2:
            return nearest
        known.append(Station(next(self._numbers), channel))
        return known[-1]
