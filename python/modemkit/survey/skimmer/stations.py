"""Who has been heard, and the events that are given out about them.

A station is a mode on a frequency. Channels come and go, and one can pass from a station to the
next when they take turns close together, so each word goes to the station on its frequency.
"""

import math
from bisect import bisect
from collections import deque
from dataclasses import dataclass, replace
from itertools import count, groupby
from statistics import median
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from ...events import Event, Kind
from ..spots.directory import Directory, installed_directory
from ..spots.sightings import Sighter, Sighting
from ..spots.tally import MEMORY_SECONDS, Tally
from ..spots.words import dit_seconds
from .channel import Channel
from .listener import Listener

_STATUS_SECONDS = 5  # without text
_PAUSE_SECONDS = 1.5  # from one character to the next, after which another word begins
_SPACE_DITS = 5  # of silence, likewise in Morse
_SAME_MOMENT = 0.03  # s, within which two channels time one character
_FOLLOWING = 0.3  # of the way to each new reading of its frequency, that a station moves
_READINGS = 150  # of its frequency, that are kept: about a minute's
_SAME_PITCH = 1 / 8  # of its width
_LEAST_CLAIM = 5  # more readings there, by which a station takes a word from another
_DRAWN_WIDTHS = 2  # by which its frequency is drawn aside, at most
_LASTING_FIELDS = ("variant", "wpm", "baud", "shift", "call", "name")


class Station:
    def __init__(self, number: int, listener: Listener, freq: float, tally: Tally) -> None:
        self.freq, self._reach = freq, listener.width / 2
        self._readings = deque([freq], _READINGS)  # Hz
        self.heard_until = -math.inf
        self.links: WeakSet[_Link] = WeakSet()  # that are in sync with it
        self._fields: dict[str, Any] = {"station": number}
        self._sighter = Sighter(listener.width) if listener.has_text else None
        self._tally = tally
        self._speaker: _Link | None = None  # that gave the last text
        self._text_until = self._said_at = -math.inf
        self._in_sync = self._is_in_mid_word = False

    def is_on(self, freq: float) -> bool:
        return abs(freq - self.freq) < self._reach

    def distance_to(self, freq: float) -> float:
        """From where it was last, or where it mostly was: a close caller can draw it aside."""
        return min(abs(freq - self.freq), abs(freq - median(self._readings)))

    def readings_on(self, freq: float) -> int:
        """How often it has lately been heard at that very pitch."""
        reach = 2 * _SAME_PITCH * self._reach
        readings = sorted(self._readings)
        return bisect(readings, freq + reach) - bisect(readings, freq - reach)

    def has_had(self, event: Event, link: "_Link") -> bool:
        """Whether another channel has told it already."""
        return link is not self._speaker and event.time <= self._text_until

    def admit(self, event: Event, link: "_Link") -> Event:
        """Notes when and where it was heard."""
        if event.shows_a_signal:
            self.heard_until = max(self.heard_until, event.time)
            if event.freq is not None and self.is_on(event.freq):
                self.freq += _FOLLOWING * (event.freq - self.freq)
                self._readings.append(event.freq)
        if event.kind == Kind.TEXT:
            event = event if link is self._speaker else self._spaced(event)
            self._is_in_mid_word = not event.text[-1:].isspace()
        if event.text:
            length = max(_SAME_MOMENT, event.fields.get("duration", 0))
            self._speaker, self._text_until = link, max(self._text_until, event.time + length)
        return event

    def _spaced(self, event: Event) -> Event:
        """A channel cannot know whether its first character here begins a word."""
        wpm = event.fields.get("wpm")
        space = _SPACE_DITS * dit_seconds(wpm) if wpm else _PAUSE_SECONDS
        if self._is_in_mid_word and event.time > self._text_until + space:
            return replace(event, text=" " + event.text.lstrip(" "))
        return replace(event, text=event.text.lstrip(" ")) if wpm and not self._speaker else event

    def report(self, heard: list[Event], is_final: bool) -> list[Event]:
        events = []
        for run in _runs(heard):
            last = run[-1]
            self._fields |= {k: last.fields[k] for k in _LASTING_FIELDS if k in last.fields}
            if last.kind == Kind.STATUS:
                events += self._status(last, is_final)
            elif last.kind == Kind.TEXT:
                events += self._text(run)
            else:
                self._said_at = last.time
                events.append(replace(last, fields={**last.fields, **self._fields}))
        return events

    def _status(self, event: Event, is_final: bool) -> list[Event]:
        sync, spots = event.fields["sync"], []
        if self._sighter and not sync:
            spots = self._spots(event.mode, self._sighter.end(event.time, is_final))
        if sync == self._in_sync and not (sync and event.time > self._said_at + _STATUS_SECONDS):
            return spots
        self._in_sync, self._said_at = sync, event.time
        return [*spots, replace(event, fields={"sync": sync, **self._fields})]

    def _text(self, run: list[Event]) -> list[Event]:
        """One event for it all, with the latest readings, which saves the sinks work."""
        first, last = run[0], run[-1]
        self._said_at = first.time
        sightings = [s for event in run for s in self._sighter.add(event)] if self._sighter else []
        spots = self._spots(last.mode, sightings) if sightings else []
        readings, text = (first.time, last.freq, last.snr), "".join(event.text for event in run)
        fields = self._fields_with(erase=first.fields.get("erase"))
        return [Event(last.mode, Kind.TEXT, *readings, text, fields=fields), *spots]

    def _spots(self, mode: str, sightings: list[Sighting]) -> list[Event]:
        spots = []
        for verdict in self._tally.add(sightings):
            self._fields["call"] = verdict.call
            if verdict.is_new:
                country = self._tally.directory.country_of(verdict.call)
                fields = self._fields_with(after=verdict.after, country=country)
                readings = verdict.time, verdict.freq, verdict.snr
                spots.append(Event(mode, Kind.SPOT, *readings, fields=fields))
        return spots

    def _fields_with(self, **more: object) -> dict[str, Any]:
        return self._fields | {name: value for name, value in more.items() if value}


def _runs(events: list[Event]) -> list[list[Event]]:
    """Text that follows text and erases none is a run. Any other event is one by itself."""
    runs: list[list[Event]] = []
    for event in events:
        if runs and runs[-1][0].kind == event.kind == Kind.TEXT and not event.fields.get("erase"):
            runs[-1].append(event)
        else:
            runs.append([event])
    return runs


@dataclass(eq=False)
class _Link:
    """From a channel to the station that it hears."""

    station: Station
    text_at: float = -math.inf  # s, of its last character
    was_away: bool = False  # that character was not on the station's frequency

    def may_leave_at(self, event: Event) -> bool:
        """Only between words. Its frequency runs ahead of its text, so one reading is too few."""
        is_after_pause = event.time > self.text_at + _PAUSE_SECONDS
        if event.text.startswith(" "):
            return is_after_pause or self.was_away
        return is_after_pause and event.shows_a_signal and self not in self.station.links


class Roster:
    def __init__(self, directory: Directory | None = None) -> None:
        self._directory = directory or installed_directory()
        self._stations: dict[Listener, list[Station]] = {}
        self._tallies: dict[Listener, Tally] = {}
        self._links: WeakKeyDictionary[Channel, _Link] = WeakKeyDictionary()
        self._numbers = count(1)

    def report(self, channel: Channel, is_final: bool = False) -> list[Event]:
        """Takes what a channel holds, once it has won its frequency. `is_final` ends the input."""
        if not channel.held:
            return []
        heard, channel.held = channel.held, []
        routed = [pair for event in heard for pair in self._route(event, channel)]
        return [
            event
            for station, pairs in groupby(routed, lambda pair: pair[0])
            for event in station.report([event for _, event in pairs], is_final)
        ]

    def hand_over(self, channel: Channel, successor: Channel) -> None:
        """`successor` goes on where `channel` was, which reports no more."""
        if old := self._links.pop(channel, None):
            self._links[successor] = link = replace(old)
            old.station.links.discard(old)
            old.station.links.add(link)

    def _route(self, event: Event, channel: Channel) -> list[tuple[Station, Event]]:
        freq = channel.freq if event.freq is None else event.freq
        if event.time < 0 or event.freq is None:
            event = replace(event, time=max(event.time, 0), freq=freq)
        routed = []
        if not (link := self._links.get(channel)):
            station = self._station_on(freq, event.time, channel.listener)
            link = self._links[channel] = _Link(station)
        elif owner := self._owner_of(event, link, channel.listener):
            routed += self._move(link, event, owner)
        elif not link.station.is_on(freq) and link.may_leave_at(event):
            routed += self._move(link, event, self._station_on(freq, event.time, channel.listener))
        station = link.station
        if event.text:
            link.text_at, link.was_away = event.time, not station.is_on(freq)
        if not event.shows_a_signal:
            return self._leave(link, event)
        station.links.add(link)
        if not station.has_had(event, link):
            routed.append((station, station.admit(event, link)))
        return routed

    def _owner_of(self, event: Event, link: _Link, listener: Listener) -> Station | None:
        """Of a word's pitch, if that is plainly another station, as a runner is after a caller."""
        if not event.text.startswith(" ") or (freq := event.freq) is None:
            return None
        needed = link.station.readings_on(freq) + _LEAST_CLAIM
        if needed >= _READINGS / 2:  # it is at home there
            return None
        others = [s for s in self._near(freq, listener) if s is not link.station]
        owner = max(others, key=lambda station: station.readings_on(freq), default=None)
        if owner and owner.readings_on(freq) > needed:
            owner.freq = freq
            return owner
        return None

    def _near(self, freq: float, listener: Listener) -> list[Station]:
        reach = _DRAWN_WIDTHS * listener.width
        return [s for s in self._stations[listener] if abs(s.freq - freq) < reach]

    def _move(self, link: _Link, event: Event, station: Station) -> list[tuple[Station, Event]]:
        readings = event.time, link.station.freq, event.snr
        routed = self._leave(
            link, Event(event.mode, Kind.STATUS, *readings, fields={"sync": False})
        )
        link.station = station
        return routed

    def _leave(self, link: _Link, lost: Event) -> list[tuple[Station, Event]]:
        """A station is lost with the last channel that hears it."""
        link.station.links.discard(link)
        return [] if link.station.links else [(link.station, lost)]

    def _station_on(self, freq: float, time: float, listener: Listener) -> Station:
        """The one last heard in that mode at that frequency, or else a new one."""
        known = self._stations.setdefault(listener, [])
        known[:] = [s for s in known if s.heard_until > time - MEMORY_SECONDS or s.links]
        width, near = listener.width, self._near(freq, listener)
        # One that is on the air takes a second channel only if that has the very same signal.
        there = (s for s in near if s.distance_to(freq) < width / (4 if s.links else 2))
        claims = {s: (s.readings_on(freq), -s.distance_to(freq)) for s in there}
        if nearest := max(claims, key=claims.__getitem__, default=None):
            nearest.freq = freq
            return nearest
        if listener not in self._tallies:
            self._tallies[listener] = Tally(self._directory)
        known.append(Station(next(self._numbers), listener, freq, self._tallies[listener]))
        return known[-1]
