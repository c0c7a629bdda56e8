"""Picks one station out of a passband, and stays with it for as long as it sends."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from ...arrays import Array, Bits, Complexes
from ...events import Event, Kind
from .channel import NarrowChannel
from .finder import FRAME, Finder, Peak
from .waveform import MODE, SAMPLE_RATE, VARIANTS, Variant

_FRAME_SECONDS = FRAME / SAMPLE_RATE
_KEPT_FRAMES = 36  # a new channel starts with these, and so with the start of the over
_SEARCH_FRAMES = 4
_AUDIO_BAND, _IQ_BAND = (100, 3800), (-3100, 3100)  # Hz
_PULL_IN = 1.5  # times the baud rate of the slowest variant that is looked for
_RECENTRE = 2.5  # times the baud rate: a signal that has drifted so far gets a new channel
_MOST_TRIALS, _MOST_GUESSES = 3, 2  # channels at once, and on peaks that show no symbol clock
_CLOCKED_TURNS = 2  # the extra trials that a peak gets for showing a symbol clock
_TRIAL_SECONDS = 6
_RIVAL_SECONDS = 4  # for a stronger signal to turn out to be PSK31 too
_FADE_SECONDS = 5  # for a lost station to come back before another takes its place
_REPLY_SECONDS = 60  # for which its frequency is watched


class Receiver:
    """Takes complex samples at 8 kHz and any level, with the dial at 0 Hz.

    A `tone` of 0 stands for the strongest signal above the dial or, with `both_sides`, near it.
    A `variant` of None stands for any.
    """

    def __init__(
        self,
        variant: Variant | None,
        tone: float = 0,
        language: bool = True,
        both_sides: bool = False,
    ) -> None:
        self._band = _IQ_BAND if both_sides else _AUDIO_BAND
        self._finder = Finder()
        self._unframed: Array = np.zeros(0, np.complex64)
        self._frames: deque[Array] = deque(maxlen=_KEPT_FRAMES)
        self._frame_count = 0
        self._events: list[Event] = []
        self._symbols: list[tuple[Complexes, Bits]] = []
        self._heard_until = self._read_until = -math.inf  # any over, and one that had text
        self._has_read = False  # in this over
        self._undecoded_since = 0.0
        self._active: NarrowChannel | None = None
        self.retune(variant, tone, language)

    def retune(self, variant: Variant | None, tone: float, language: bool) -> None:
        if self._active:
            self._active.finish()
            self._pass_on(self._active)
        self._variants = [variant] if variant else list(VARIANTS.values())
        self._bauds = sorted({each.baud for each in self._variants})
        self._tone, self._language = tone, language
        self._active, self._found_at = None, self._now
        self._home = self._open(tone, self._bauds[0]) if tone else None
        self._former: NarrowChannel | None = None
        self._strongest: Peak | None = None
        self._trials: list[NarrowChannel] = []
        self._failed: deque[tuple[float, float]] = deque(maxlen=16 * len(self._bauds))  # Hz, baud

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

    def _channels(self) -> list[NarrowChannel]:
        return [self._active] if self._active else [*self._favourites(), *self._trials]

    def _favourites(self) -> list[NarrowChannel]:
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

    def _follow(self, channel: NarrowChannel) -> None:
        self._pass_on(channel)
        has_drifted = abs(channel.heard_at - channel.freq) > _RECENTRE * channel.baud
        if not channel.demodulator.in_sync:
            self._active, self._trials, self._found_at = None, [], self._now
            self._has_read = False
            self._former = None if channel is self._home else channel
            if self._home and self._former:
                self._home = self._open(self._tone, self._home.baud)
        elif has_drifted and self._frame_count % _KEPT_FRAMES == 0:
            successor = self._open(channel.heard_at, channel.baud, run_up=True)
            successor.symbols.clear()
            self._active = successor if successor.demodulator.in_sync else channel

    def _pass_on(self, channel: NarrowChannel) -> None:
        heard_until, read_until = self._heard_until, self._read_until
        for event in channel.events:
            passed_until = read_until if event.kind == Kind.TEXT else heard_until
            if event.time <= passed_until + 0.5 / channel.baud and event.shows_a_signal:
                continue
            self._heard_until = max(self._heard_until, event.time)
            self._has_read |= event.kind == Kind.TEXT
            if self._has_read:
                self._read_until = max(self._read_until, event.time)
            if event.fields.get("sync") and (extent := self._finder.extent(channel.heard_at)):
                event = replace(event, fields={**event.fields, "width": extent[1]})
            self._events.append(event)
        self._symbols += channel.symbols
        channel.forget()

    def _open(self, freq: float, baud: float, run_up: bool = False) -> NarrowChannel:
        """It starts in the past, where the last station was left off or, with `run_up`, before."""
        count = len(self._frames)
        if not run_up:
            count = math.ceil(np.clip((self._now - self._read_until) / _FRAME_SECONDS, 0, count))
        variants = [each for each in self._variants if each.baud == baud]
        channel = NarrowChannel(variants, self._language, freq, self._now - count * _FRAME_SECONDS)
        for frame in list(self._frames)[len(self._frames) - count :]:
            channel.process(frame)
        channel.last_active = self._now
        return channel

    def _reach(self, baud: float) -> float:
        """How far from the tone a signal may be. A wide one counts if it covers the tone."""
        return max(_PULL_IN * self._bauds[0], 0.75 * baud) if self._tone else math.inf

    def _is_astray(self, channel: NarrowChannel) -> bool:
        return abs(channel.heard_at - self._tone) > self._reach(channel.baud)

    def _search(self) -> None:
        if self._former and self._now > self._former.last_active + _REPLY_SECONDS:
            self._former = None
        for channel in list(self._trials):
            is_idle = not channel.events and self._now > channel.last_active + _TRIAL_SECONDS
            if is_idle or self._is_astray(channel):
                self._trials.remove(channel)
                self._failed.append((channel.freq, channel.baud))

        peaks = self._peaks()
        self._strongest = peaks[0] if peaks else None
        self._try(peaks)
        if peaks and not any(channel.events for channel in self._channels()):
            self._report_undecoded(peaks[0].freq)
        else:
            self._undecoded_since = self._now

    def _peaks(self) -> list[Peak]:
        """Those with a symbol clock first, and then by their power."""
        peaks = []
        for baud in self._bauds:
            reach = self._reach(baud)
            low, high = (self._tone - reach, self._tone + reach) if self._tone else self._band
            peaks += self._finder.peaks(low, high, baud)
        peaks.sort(key=lambda peak: (peak.has_clock, peak.power), reverse=True)
        return [p for p in peaks if not any(map(p.is_harmonic_of, peaks[:_MOST_TRIALS]))]

    def _try(self, peaks: list[Peak]) -> None:
        """Keeps a channel on each of the strongest peaks, and on whatever is being decoded."""

        def is_tried(peak: Peak) -> bool:
            return any(peak.is_near(channel.freq, channel.baud) for channel in self._channels())

        def place_in_queue(peak: Peak) -> tuple[int, bool]:
            turns_had = sum(peak.is_near(*each) for each in self._failed)
            return turns_had - _CLOCKED_TURNS * peak.has_clock, not (
                peak.has_clock or is_tried(peak)
            )

        # What is not PSK31 must not keep a weaker signal from its turn.
        queue = sorted(peaks, key=place_in_queue)[:_MOST_TRIALS]
        wanted = [
            peak for place, peak in enumerate(queue) if peak.has_clock or place < _MOST_GUESSES
        ]
        self._trials = [
            trial
            for trial in self._trials
            if trial.events or any(peak.is_near(trial.freq, trial.baud) for peak in wanted)
        ]
        for peak in wanted:
            if not is_tried(peak):
                self._trials.append(self._open(peak.freq, peak.baud))

    def _report_undecoded(self, freq: float) -> None:
        """Its width tells the operator what it might be."""
        if self._now > max(self._heard_until, self._undecoded_since) + _FADE_SECONDS and (
            extent := self._finder.extent(freq)
        ):
            fields = {"sync": False, "width": extent[1]}
            self._events.append(Event(MODE, Kind.STATUS, self._now, extent[0], fields=fields))

    def _choose(self, patient: bool) -> NarrowChannel | None:
        for channel in self._channels():
            if not (channel.demodulator.in_sync or any(event.text for event in channel.events)):
                channel.forget()
        if favourite := next((channel for channel in self._favourites() if channel.events), None):
            return favourite
        found = [trial for trial in self._trials if trial.events and not self._is_astray(trial)]
        if not found:
            self._found_at = self._now
            return None
        best = max(found, key=lambda channel: channel.demodulator.power)
        strongest = self._strongest
        has_rival = not strongest or abs(best.heard_at - strongest.freq) > strongest.baud
        due = max(self._found_at + _RIVAL_SECONDS * has_rival, self._read_until + _FADE_SECONDS)
        return None if patient and self._now < due else best
