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
from ...modes.entry import Medium, Mode, Unit
from ..tuning import Station, Tuning

SIMULATED = "simulated"
STREAM = Signal(384_000, True, 14.2e6)
NARROW = Signal(96_000, True, 14.08e6)  # the part with the narrow stations, made at its own rate

_WIDE_HZ = 14.25e6  # one broadcaster serves every wide mode: the one with data beside its sound
_GAP_HZ = 3000  # between narrow stations
_NOISE_DENSITY = 1e-10  # a hertz; -44 dBFS in all
_OVER_NOISE_DB = 27  # of each station, in its own width
_LEAST_WIDTH_HZ = 150  # so that the narrowest can be seen from afar
_PAUSE_SECONDS = (0.4, 2.6, 1.1, 1.8)  # between overs; they differ, so that stations drift apart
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
    return Source(_Band(), "Simulated band", STREAM)


class _Band(Hier):
    def __init__(self) -> None:
        super().__init__([], [np.complex64])
        level = math.sqrt(_NOISE_DENSITY * STREAM.rate)
        noise, adder = (
            analog.fastnoise_source_c(analog.GR_GAUSSIAN, level, 1, 1 << 16),
            blocks.add_cc(),
        )
        narrow, wide = _overs()
        offset = (NARROW.centre or 0) - (STREAM.centre or 0)
        self.connect(
            _repeating(narrow), upconverter(STREAM.rate, NARROW.rate, "iq", offset), (adder, 2)
        )
        self.connect(_repeating(wide), (adder, 1))
        self.connect(noise, adder, self)


def _repeating(overs: Sequence[Array]) -> CallSource:
    """The sum of `overs`, each repeated for ever."""
    position = 0

    def read(most: int) -> Array:
        nonlocal position
        total = np.zeros(most, np.complex64)
        for over in overs:
            piece = over[position % len(over) :][:most]
            total[: len(piece)] += piece
            total[len(piece) :] += over[: most - len(piece)]
        position += most
        return total

    source = CallSource(np.complex64, read)
    source.set_output_multiple(_PIECE)
    return source


@cache
def _overs() -> tuple[list[Array], list[Array]]:
    """What the narrow stations repeat, and what the broadcaster does, which never pauses."""
    tunings = [station.tuning for station in simulated_stations()]
    narrow = [_over(each, NARROW) for each in tunings if _is_narrow(each.mode)]
    pauses = (round(seconds * NARROW.rate) for seconds in cycle(_PAUSE_SECONDS))
    companions = {each.mode.receiver.companion for each in tunings}
    return (
        [np.pad(over, (0, next(pauses))) for over in narrow],
        [_over(each, STREAM) for each in tunings if each.mode.name in companions],
    )


def _over(tuning: Tuning, stream: Signal) -> Array:
    samples = send_demo(_for_repeating(tuning.mode), tuning.place_in(stream))[SIGNAL]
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
