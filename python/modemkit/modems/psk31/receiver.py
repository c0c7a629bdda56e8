"""Picks one station out of a passband, and stays with it for as long as it sends."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from ...arrays import Array, Bits, Complexes
from ...events import Event, Kind
from .channel import Channel
from .finder import FRAME, Finder
from .waveform import MODE, SAMPLE_RATE, Variant

_FRAME_SECONDS = FRAME / SAMPLE_RATE
_KEPT_FRAMES = 36  # a new channel starts with these, and so with the start of the over
_SEARCH_FRAMES = 4
_AUDIO_BAND, _IQ_BAND = (100, 3800), (-3100, 3100)  # Hz
_PULL_IN = 1.5  # times the baud rate
_RECENTRE = 2.5  # times the baud rate: a signal that has drifted so far gets a new channel
_MOST_TRIALS = 3  # channels at once
_TRIAL_SECONDS = 6
_RIVAL_SECONDS = 4  # for a stronger signal to turn out to be PSK31 too
_FADE_SECONDS = 5  # for a lost station to come back before another takes its place
_REPLY_SECONDS = 60  # for which its frequency is watched


class Receiver:
    """Takes complex samples at 8 kHz and any level, with the dial at 0 Hz.

    A `tone` of 0 stands for the strongest signal above the dial or, with `both_sides`, near it.
    """

    def __init__(
        self, variant: Variant, tone: float = 0, language: bool = True, both_sides: bool = False
    ) -> None:
        self._band = _IQ_BAND if both_sides else _AUDIO_BAND
        self._finder = Finder()
        self._unframed: Array = np.zeros(0, np.complex64)
        self._frames: deque[Array] = deque(maxlen=_KEPT_FRAMES)
        self._frame_count = 0
        self._events: list[Event] = []
        self._symbols: list[tuple[Complexes, Bits]] = []
        self._heard_until, self._undecoded_since = -math.inf, 0.0
        self._active: Channel | None = None
        self.retune(variant, tone, language)

    def retune(self, variant: Variant, tone: float, language: bool) -> None:
        if self._active:
            self._active.finish()
            self._pass_on(self._active)
        self._variant, self._tone, self._language = variant, tone, language
        self._active, self._found_at = None, self._now
        self._home = self._open(tone) if tone else None
        self._former: Channel | None = None
        self._strongest = math.inf  # Hz
        self._trials: list[Channel] = []
        self._failed: deque[float] = deque(maxlen=16)  # frequencies

    def process(self, samples: Array) -> list[Event]:
        self._symbols = []
        samples = np.concatenate([self._unframed, samples], dtype=np.complex64)
        samples[~np.isfinite(samples)] = 0
        whole, self._unframed = np.split(samples, [len(samples) - len(samples) % FRAME])
        for frame in whole.reshape(-1, FRAME):
            self._step(frame.copy())
        events, self._events = self._events, []
        return events

    def finish(self) -> list[Event]:
        events = self.process(np.zeros(FRAME - len(self._unframed), np.complex64))
        if not self._active:
            self._search()
        for channel in self._channels():
            channel.finish()
        if chosen := self._active or self._choose(patient=False):
            self._pass_on(chosen)
        events, self._events = events + self._events, []
        return events

    def symbols(self) -> list[tuple[Complexes, Bits]]:
        """Pieces of the phase steps and the bits that the last call decided."""
        return self._symbols

    @property
    def _now(self) -> float:
        return self._frame_count * _FRAME_SECONDS

    def _channels(self) -> list[Channel]:
        return [self._active] if self._active else [*self._favourites(), *self._trials]

    def _favourites(self) -> list[Channel]:
        return [channel for channel in (self._former, self._home) if channel]

    def _step(self, frame: Array) -> None:
        self._frames.append(frame)
        self._frame_count += 1
        self._finder.add(frame)
        for channel in self._channels():
            channel.process(frame)
        if not self._active:
            if self._frame_count % _SEARCH_FRAMES == 0:
                self._search()
            self._active = self._choose(patient=True)
        if self._active:
            self._follow(self._active)

    def _follow(self, channel: Channel) -> None:
        self._pass_on(channel)
        has_drifted = abs(channel.heard_at - channel.freq) > _RECENTRE * self._variant.baud
        if not channel.demodulator.in_sync:
            self._active, self._trials, self._found_at = None, [], self._now
            self._former = None if channel is self._home else channel
            if self._home and self._former:
                self._home = self._open(self._tone)
        elif has_drifted and self._frame_count % _KEPT_FRAMES == 0:
            successor = self._open(channel.heard_at, run_up=True)
            successor.symbols.clear()
            self._active = successor if successor.demodulator.in_sync else channel

    def _pass_on(self, channel: Channel) -> None:
        seen_before = self._heard_until + 0.5 / self._variant.baud
        for event in channel.events:
            if event.time <= seen_before and event.shows_a_signal:
                continue
            self._heard_until = max(self._heard_until, event.time)
            if event.fields.get("sync") and (extent := self._finder.extent(channel.heard_at)):
                event = replace(event, fields={**event.fields, "width": extent[1]})
            self._events.append(event)
        self._symbols += channel.symbols
        channel.forget()

    def _open(self, freq: float, run_up: bool = False) -> Channel:
        """It starts in the past, where the last station was left off or, with `run_up`, before."""
        count = len(self._frames)
        if not run_up:
            count = math.ceil(min(count, (self._now - self._heard_until) / _FRAME_SECONDS))
        channel = Channel(self._variant, self._language, freq, self._now - count * _FRAME_SECONDS)
        if count > 0:
            channel.process(np.concatenate(list(self._frames)[-count:]))
        channel.last_active = self._now
        return channel

    def _search(self) -> None:
        baud = self._variant.baud
        if self._former and self._now > self._former.last_active + _REPLY_SECONDS:
            self._former = None
        for channel in list(self._trials):
            is_astray = self._tone and abs(channel.heard_at - self._tone) > _PULL_IN * baud
            is_idle = not channel.events and self._now > channel.last_active + _TRIAL_SECONDS
            if is_astray or is_idle:
                self._trials.remove(channel)
                self._failed.append(channel.freq)

        reach = _PULL_IN * baud
        low, high = (self._tone - reach, self._tone + reach) if self._tone else self._band
        peaks = self._finder.peaks(low, high, baud)
        self._strongest = peaks[0] if peaks else math.inf
        self._try(peaks)
        if peaks and not any(channel.events for channel in self._channels()):
            self._report_undecoded(peaks[0])
        else:
            self._undecoded_since = self._now

    def _try(self, peaks: list[float]) -> None:
        """Keeps a channel on each of the strongest peaks, and on whatever is being decoded."""

        def is_near(peak: float, freq: float) -> bool:
            return abs(peak - freq) < 0.35 * self._variant.baud

        # What is not PSK31 must not keep a weaker signal from its turn.
        in_turn = sorted(peaks, key=lambda peak: sum(is_near(peak, f) for f in self._failed))
        wanted = in_turn[:_MOST_TRIALS]
        self._trials = [
            trial
            for trial in self._trials
            if trial.events or any(is_near(peak, trial.freq) for peak in wanted)
        ]
        for peak in wanted:
            if not any(is_near(peak, channel.freq) for channel in self._channels()):
                self._trials.append(self._open(peak))

    def _report_undecoded(self, freq: float) -> None:
        """Its width tells the operator whether another variant is worth trying."""
        if self._now > max(self._heard_until, self._undecoded_since) + _FADE_SECONDS and (
            extent := self._finder.extent(freq)
        ):
            fields = {"sync": False, "width": extent[1]}
            self._events.append(Event(MODE, Kind.STATUS, self._now, extent[0], fields=fields))

    def _choose(self, patient: bool) -> Channel | None:
        for channel in self._channels():
            if not (channel.demodulator.in_sync or any(event.text for event in channel.events)):
                channel.forget()
        if favourite := next((channel for channel in self._favourites() if channel.events), None):
            return favourite
        reach = _PULL_IN * self._variant.baud if self._tone else math.inf
        found = [c for c in self._trials if c.events and abs(c.heard_at - self._tone) <= reach]
        if not found:
            self._found_at = self._now
            return None
        best = max(found, key=lambda channel: channel.demodulator.power)
        has_rival = abs(best.heard_at - self._strongest) > self._variant.baud
        due = max(self._found_at + _RIVAL_SECONDS * has_rival, self._heard_until + _FADE_SECONDS)
        return None if patient and self._now < due else best
