"""A band with a station of every mode on it, each repeating its message from `modemkit demo`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import cycle

import numpy as np
from gnuradio import analog, blocks

from ...arrays import Array
from ...blocks.base import Hier
from ...blocks.endpoints import CallSource
from ...blocks.tuning import upconverter
from ...flows.trial import SIGNAL, send_demo
from ...io.demo_speech import demo_speech
from ...io.endpoints import Source
from ...io.signals import Signal
from ...modes import all_modes
from ...modes.entry import Medium, Mode, Settings, Unit
from ..practice import Dialogue
from ..tuning import Station, Tuning
from .voices import Voice

SIMULATED = "simulated"
STREAM = Signal(384_000, True, 14.2e6)
NARROW = Signal(96_000, True, 14.08e6)  # the part with the narrow stations, made at its own rate

_WIDE_HZ = 14.25e6  # one broadcaster serves every wide mode: the one with data beside its sound
_GAP_HZ = 3000  # between narrow stations
_NOISE_DENSITY = 1e-10  # a hertz; -44 dBFS in all
_OVER_NOISE_DB = 27  # of each station, in its own width
_LEAST_WIDTH_HZ = 150  # so that the narrowest can be seen from afar
_PAUSE_SECONDS = (0.4, 2.6, 1.1, 1.8)  # between overs; they differ, so that stations drift apart
_WAITING_SECONDS, _RESTING_SECONDS = 120, 15  # before it calls again: in a contact, and otherwise
_PIECE = 1 << 13  # samples


@cache
def simulated_stations() -> tuple[Station, ...]:
    tunings = [Tuning(mode, 0).aimed_at(0, is_iq=True) for mode in all_modes() if mode.demo]
    narrow = [tuning for tuning in tunings if _is_narrow(tuning.mode)]
    edge, places = (NARROW.centre or 0) - sum(each.width + _GAP_HZ for each in narrow) / 2, []
    for tuning in narrow:
        middle = edge + (tuning.width + _GAP_HZ) / 2
        places.append(replace(tuning, freq=round(middle + tuning.freq, -2)))
        edge += tuning.width + _GAP_HZ
    places += [replace(tuning, freq=_WIDE_HZ) for tuning in tunings if tuning not in narrow]
    return tuple(Station(tuning.mode.name.upper(), tuning) for tuning in places)


def open_simulated_band() -> Source:
    return Source(SimulatedBand(), "Simulated band", STREAM)


class Partner:
    """A station that stops calling when it is answered, and then makes a contact."""

    def __init__(self, tuning: Tuning, voice: Voice) -> None:
        self.tuning, self._voice, self._dialogue = tuning, voice, Dialogue()

    def listen(self) -> None:
        if self._voice.is_repeating:
            self._dialogue = Dialogue()
        self._voice.fall_silent()

    def stand_by(self) -> None:
        """It calls again if it hears nothing for a while."""
        self._voice.repeat_after(
            _WAITING_SECONDS if self._dialogue.is_under_way else _RESTING_SECONDS
        )

    def answer(self, heard: str, settings: Settings) -> None:
        """With a transmitter that has these `settings`."""
        if heard.strip() and (text := self._dialogue.answer(heard)):
            mode = self.tuning.mode
            assert mode.demo
            demo = replace(mode.demo, messages=[f"{text}\n".encode()], settings=settings)
            self._voice.say(_over(replace(self.tuning, mode=replace(mode, demo=demo)), NARROW))


class SimulatedBand(Hier):
    """What `operator` is given, in the form of STREAM, is heard on it."""

    def __init__(self) -> None:
        super().__init__([], [np.complex64])
        level = math.sqrt(_NOISE_DENSITY * STREAM.rate)
        noise, adder = (
            analog.fastnoise_source_c(analog.GR_GAUSSIAN, level, 1, 1 << 16),
            blocks.add_cc(),
        )
        narrow_overs, wide_overs = _overs()
        narrow = [(tuning, Voice(NARROW.rate, over)) for tuning, over in narrow_overs]
        self._partners = [Partner(*each) for each in narrow if each[0].mode.is_typed]
        self.operator = Voice(STREAM.rate)
        offset = (NARROW.centre or 0) - (STREAM.centre or 0)
        converter = upconverter(STREAM.rate, NARROW.rate, "iq", offset)
        self.connect(_sum_of([voice for _, voice in narrow]), converter, (adder, 2))
        wide = [Voice(STREAM.rate, over) for over in wide_overs]
        self.connect(_sum_of([*wide, self.operator]), (adder, 1))
        self.connect(noise, adder, self)

    def partner_at(self, sent: Tuning) -> Partner | None:
        """The one in whose passband a signal lies."""
        for partner in self._partners:
            own = partner.tuning
            if own.mode is sent.mode and abs(own.middle - sent.middle) < own.width:
                return partner
        return None


def _sum_of(voices: Sequence[Voice]) -> CallSource:
    def read(most: int) -> Array:
        total = np.zeros(most, np.complex64)
        for voice in voices:
            voice.add_to(total)
        return total

    source = CallSource(np.complex64, read)
    source.set_output_multiple(_PIECE)
    return source


@cache
def _overs() -> tuple[list[tuple[Tuning, Array]], list[Array]]:
    """What the narrow stations repeat, and what the broadcaster does, which never pauses."""
    tunings = [station.tuning for station in simulated_stations()]
    narrow = [each for each in tunings if _is_narrow(each.mode)]
    pauses = (round(seconds * NARROW.rate) for seconds in cycle(_PAUSE_SECONDS))
    companions = {each.mode.receiver.companion for each in tunings}
    return (
        [(each, np.pad(_repeated_over(each, NARROW), (0, next(pauses)))) for each in narrow],
        [_repeated_over(each, STREAM) for each in tunings if each.mode.name in companions],
    )


def _repeated_over(tuning: Tuning, stream: Signal) -> Array:
    return _over(replace(tuning, mode=_for_repeating(tuning.mode)), stream)


def _over(tuning: Tuning, stream: Signal) -> Array:
    samples = send_demo(tuning.mode, tuning.place_in(stream))[SIGNAL]
    power = _NOISE_DENSITY * max(tuning.width, _LEAST_WIDTH_HZ) * 10 ** (_OVER_NOISE_DB / 10)
    samples *= math.sqrt(power * len(samples) / np.vdot(samples, samples).real)
    return samples


def _for_repeating(mode: Mode) -> Mode:
    """A running text ends its line, and a silent broadcaster gets something to say."""
    assert mode.demo and mode.transmitter
    demo, messages = mode.demo, mode.transmitter.messages
    if messages and messages.unit is not Unit.LINES:
        demo = replace(demo, messages=[b"".join(demo.messages) + b"\n"])
    for stream in mode.transmitter.streams:
        if stream.medium is Medium.STEREO and not demo.stream:
            both_channels = (demo_speech(stream.rate) * (1.6 + 1.6j)).astype(np.complex64)
            demo = replace(demo, stream=stream.name, samples=both_channels.copy)
    return replace(mode, demo=demo)


def _is_narrow(mode: Mode) -> bool:
    return mode.iq_rate <= NARROW.rate
