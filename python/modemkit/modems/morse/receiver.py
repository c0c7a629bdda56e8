"""Finds a Morse signal in a passband, and follows it until another answers or outdoes it."""

from collections import deque
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...dsp.faults import without_faults
from ...events import Event, Kind
from .channel import Channel
from .code import USUAL_ALPHABET, alphabet_named
from .decoder import speed_range
from .pitch import BLOCK, PitchSearch
from .waveform import HIGHEST_TONE, LOWEST_AUDIO_TONE, MODE, SAMPLE_RATE, require_tone

# All decisions are taken between blocks, however the input is cut up.
_BLOCK_SECONDS = BLOCK / SAMPLE_RATE
_HISTORY_BLOCKS = 50  # that a new channel starts with, so that no first character is lost
_SEARCH_BLOCKS, _BUSY_SEARCH_BLOCKS = 3, 8  # between searches; the second while there is text

_TONE_REACH_HZ = 50  # either side of a tone that is given
_CHANNEL_REACH_HZ = 40
_SAME_CHANNEL_HZ = 30
_MOST_CANDIDATES = 3
_MOST_HELD_EVENTS = 200
_MOST_EARLY_CHARACTERS = 2  # by which an answer may overlap the over before it
_SAME_SIGNAL_HZ = 100
_FAR_STRONGER = 6  # times the power
_WORTH_A_SEARCH = 0.3  # likewise, in one bin: an aurora spreads over twenty
_STRENGTH_DECAY = 0.97  # a block: 0.7 dB a second, so that a fade does not make a station weak

# In seconds.
_QUIET = 2.5  # without text, after which weaker signals are tried too
_SAME_OVER, _SAME_MOMENT = 1, 0.03  # between two characters
_COURTESY = 3  # for which a signal waits for a stronger one to be understood
_BYSTANDER_WAIT = 10  # before moving to a station that was sending all along


class Receiver:
    """Complex samples at 8 kHz in, events out.

    A `tone` of 0 searches above 0 Hz or, with `both_sides`, either side. A `wpm` of 0 is any speed.
    """

    def __init__(
        self,
        tone: float = 0,
        wpm: float = 0,
        both_sides: bool = False,
        alphabet: str = USUAL_ALPHABET,
    ) -> None:
        alphabet_named(alphabet)
        self._alphabet = alphabet
        self._pitches = PitchSearch(
            -HIGHEST_TONE if both_sides else LOWEST_AUDIO_TONE, HIGHEST_TONE
        )
        self._unread = np.zeros(0, np.complex64)
        self._history: deque[Array] = deque(maxlen=_HISTORY_BLOCKS)
        self._blocks = 0
        self._has_spoken = False
        self._text_end = -np.inf  # s
        self._given: deque[Event] = deque(maxlen=_MOST_HELD_EVENTS)  # the latest characters
        self._followed: Channel | None = None
        self.pitch = tone  # Hz, of the signal being read or else the likeliest
        self._start(tone, wpm)

    def process(self, samples: Array) -> list[Event]:
        samples = np.concatenate([self._unread, without_faults(samples)], dtype=np.complex64)
        whole, self._unread = np.split(samples, [len(samples) - len(samples) % BLOCK])
        return [event for block in whole.reshape(-1, BLOCK) for event in self._read(block.copy())]

    def finish(self) -> list[Event]:
        events = self.process(np.zeros(BLOCK - len(self._unread), np.complex64))
        if not self._tone:
            self._search()
        for channel in self._channels():
            channel.finish()
        return events + self._take_events() + self._choose(is_final=True)

    def restart(self, tone: float, wpm: float) -> list[Event]:
        """Forget every sender. What has not been given out yet is read again."""
        events = self._leave()
        self._start(tone, wpm)
        return events

    @property
    def _now(self) -> float:
        return self._blocks * _BLOCK_SECONDS

    def _start(self, tone: float, wpm: float) -> None:
        require_tone(tone)
        speed_range(wpm)
        self._tone, self._wpm = tone, wpm
        self._candidates: list[Channel] = []
        self._starts_word = True
        if tone:
            self._followed, self.pitch = self._open(tone, _TONE_REACH_HZ), tone

    def _leave(self) -> list[Event]:
        left, self._followed = self._followed, None
        if not (left and left.in_sync):
            return []
        return [Event(MODE, Kind.STATUS, self._now, self.pitch, fields={"sync": False})]

    def _channels(self) -> list[Channel]:
        return [self._followed, *self._candidates] if self._followed else self._candidates

    def _open(self, hz: float, reach_hz: float) -> Channel:
        start = self._now - len(self._history) * _BLOCK_SECONDS
        channel = Channel(hz, reach_hz, self._wpm, self._alphabet, start)
        if self._history:
            channel.process(np.concatenate(self._history))
        return channel

    def _read(self, block: Array) -> list[Event]:
        self._history.append(block)
        self._pitches.add(block)
        self._blocks += 1
        for channel in self._channels():
            channel.process(block)
            channel.strength *= _STRENGTH_DECAY
        events = self._take_events()
        if not self._tone and self._is_time_to_search():
            self._search()
        return events + self._choose() if self._candidates else events

    def _is_time_to_search(self) -> bool:
        if not (self._followed and self._is_busy()):
            return self._blocks % _SEARCH_BLOCKS == 0
        if self._blocks % _BUSY_SEARCH_BLOCKS:
            return False
        own, other = self._pitches.glance(self._followed.pitch, _BUSY_SEARCH_BLOCKS)
        self._followed.strength = max(self._followed.strength, own)
        return bool(self._candidates) or other > _WORTH_A_SEARCH * self._followed.strength

    def _is_busy(self) -> bool:
        return bool(
            self._followed and self._followed.in_sync and self._now < self._text_end + _QUIET
        )

    def _outdoes(self, strength: float) -> bool:
        return bool(self._followed and strength > _FAR_STRONGER * self._followed.strength)

    def _search(self) -> None:
        def channel_on(hz: float) -> Channel | None:
            near = (c for c in known if min(abs(c.hz - hz), abs(c.pitch - hz)) < _SAME_CHANNEL_HZ)
            return next(near, None)

        known, peaks = self._channels(), self._pitches.keyed_tones()
        for strength, hz in peaks:
            if channel := channel_on(hz):
                channel.strength = max(channel.strength, strength)
        is_busy = self._is_busy()
        chosen = [
            c
            for c in self._candidates
            if self._news(c) and (not is_busy or self._outdoes(c.strength))
        ]
        for strength, hz in peaks[:_MOST_CANDIDATES]:
            if is_busy and not self._outdoes(strength):
                break
            if not (channel := channel_on(hz)):
                known = [*known, channel := self._open(hz, _CHANNEL_REACH_HZ)]
                channel.strength = strength
            if channel is not self._followed and channel not in chosen:
                chosen.append(channel)
        chosen.sort(key=lambda channel: -channel.strength)
        self._candidates = chosen[: 2 * _MOST_CANDIDATES]
        if chosen and not self._followed:
            self.pitch = chosen[0].hz

    def _news(self, channel: Channel) -> list[Event]:
        """Its text since the last that was given out. If it only began a little early, or is far
        stronger, that is all that has not been given out already.
        """
        texts = [event for event in channel.events if event.kind == Kind.TEXT]
        news = [event for event in texts if event.time > self._text_end]
        if len(texts) - len(news) > _MOST_EARLY_CHARACTERS and not self._outdoes(channel.strength):
            return news
        repeated = (g for g in reversed(self._given) for text in texts if _are_one(g, text))
        since = next(map(_end_of, repeated), -np.inf)
        return [event for event in texts if event.time > since]

    def _choose(self, is_final: bool = False) -> list[Event]:
        for channel in self._candidates:
            del channel.events[:-_MOST_HELD_EVENTS]
            if not (news := self._news(channel)):
                continue
            if self._followed and not self._outdoes(channel.strength):
                overlap = sum(event.kind == Kind.TEXT for event in channel.events) - len(news)
                if self._followed.in_sync or (
                    overlap > _MOST_EARLY_CHARACTERS
                    and self._now < self._text_end + _BYSTANDER_WAIT
                ):
                    continue
            is_strongest = channel is self._candidates[0]
            channel.waited += _BLOCK_SECONDS
            if is_strongest or is_final or channel.waited > _COURTESY:
                self._followed, self._candidates, self._starts_word = channel, [], True
                self._text_end = min(self._text_end, np.nextafter(news[0].time, -np.inf))
                return self._take_events()
        return []

    def _take_events(self) -> list[Event]:
        if not (self._followed and self._followed.events):
            return []
        events = [event for event in self._followed.events if event.time > self._text_end]
        self._followed.events = []
        for index, event in enumerate(events):
            self.pitch = event.freq or 0
            if event.kind == Kind.TEXT:
                if self._starts_word:
                    text = " " * self._has_spoken + event.text.lstrip()
                    events[index] = replace(event, text=text)
                self._has_spoken, self._starts_word = True, False
                self._text_end = _end_of(event)
                self._given.append(event)
        return events


def _end_of(character: Event) -> float:
    return float(character.time + character.fields["duration"])


def _are_one(a: Event, b: Event) -> bool:
    """Whether two channels read these characters from one signal, or from its harmonic."""
    if abs((a.freq or 0) - (b.freq or 0)) < _SAME_SIGNAL_HZ:
        return abs(a.time - b.time) < _SAME_OVER
    return abs(a.time - b.time) < _SAME_MOMENT and a.fields["code"] == b.fields["code"]
