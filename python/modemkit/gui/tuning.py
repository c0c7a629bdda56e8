"""What to listen to: a mode, a frequency and the mode's settings."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..errors import RefusalError
from ..io.signals import Signal
from ..modes.entry import Mode, Option, Settings
from ..parsing import parse_with

TONE = "tone"  # the option that places a signal within a sideband
NARROW_HZ = 600  # below this width, a signal is little more than a line


def with_defaults(options: Iterable[Option], settings: Settings) -> dict[str, Any]:
    """Every option that has a value."""
    values = {option.name: settings.get(option.name, option.default) for option in options}
    return {name: value for name, value in values.items() if value is not None}


def readable(mode: Mode, stored: Settings) -> Settings:
    """Those of the `stored` settings that the mode's receiver can take."""
    return fitting(mode.receiver.options, stored)


def fitting(options: Iterable[Option], stored: Settings) -> dict[str, Any]:
    """Those of the `stored` settings that suit one of `options`."""
    settings = {}
    for option in options:
        if option.name not in stored:
            continue
        value = stored[option.name]
        with suppress(RefusalError):
            if not isinstance(option.default, bool):
                value = parse_with(option.parse, str(value))
            elif not isinstance(value, bool):
                continue
            is_within = not option.limits or option.limits[0] <= value <= option.limits[1]
            if is_within and (not option.choices or value in option.choices):
                settings[option.name] = value
    return settings


@dataclass(frozen=True)
class Tuning:
    mode: Mode
    freq: float  # the dial; an offset where the stream's centre is unknown, and 0 in audio
    settings: Settings = field(default_factory=dict)
    sideband: str = "upper"

    @property
    def all_settings(self) -> dict[str, Any]:
        return with_defaults(self.mode.receiver.options, self.settings)

    @property
    def has_tone(self) -> bool:
        return self.mode.has_sideband and any(o.name == TONE for o in self.mode.receiver.options)

    @property
    def is_searching(self) -> bool:
        """Whether the receiver takes the strongest signal that it finds."""
        return self.has_tone and not self.all_settings.get(TONE)

    @property
    def band(self) -> tuple[float, float]:
        """Where the signal is expected, on the scale of `freq`."""
        low, high = self.mode.receiver.band(self.all_settings)
        if self.mode.has_sideband and self.sideband == "lower":
            low, high = -high, -low
        return self.freq + low, self.freq + high

    @property
    def middle(self) -> float:
        return sum(self.band) / 2

    @property
    def width(self) -> float:
        return self.band[1] - self.band[0]

    @property
    def signal_width(self) -> float:
        """Of one signal, even while a wider band is searched."""
        return self.aimed_at(0, is_iq=True).width if self.is_searching else self.width

    def with_tone_at(self, hz: float) -> "Tuning":
        """The dial stays."""
        sense = -1 if self.sideband == "lower" else 1
        return self.with_setting(TONE, sense * round(hz - self.freq))

    def with_setting(self, name: str, value: Any) -> "Tuning":
        """None gives the option its default."""
        settings = {**self.settings, name: value}
        return replace(self, settings={k: v for k, v in settings.items() if v is not None})

    def aimed_at(self, hz: float, is_iq: bool) -> "Tuning":
        """With the signal's middle at `hz`. In audio only a tone can be moved."""
        if not is_iq:
            return self.with_setting(TONE, round(hz)) if self.has_tone else self
        tuning = self
        if self.has_tone and TONE not in self.all_settings and self.mode.transmitter:
            # The transmitter's own tone, so that a reply is on the same frequency.
            usual = with_defaults(self.mode.transmitter.options, {}).get(TONE)
            tuning = self.with_setting(TONE, usual)
        return replace(tuning, freq=float(round(tuning.freq + hz - tuning.middle)))

    def rounded(self) -> "Tuning":
        """With the dial on a round number, which is at most a twentieth of the width away."""
        return replace(
            self, freq=round(self.freq, -math.floor(math.log10(max(self.width / 10, 1))))
        )

    def place_in(self, stream: Signal) -> Signal:
        """The stream as this tuning's receiver is told of it."""
        if not stream.is_iq:
            return stream
        sideband = self.sideband if self.mode.has_sideband else "upper"
        return replace(stream, offset=self.freq - (stream.centre or 0), sideband=sideband)


@dataclass(frozen=True)
class Station:
    """A place on the band with a name: simulated, skimmed, scanned or bookmarked."""

    name: str
    tuning: Tuning
    text: str = ""  # what it has lately sent

    @cached_property
    def middle(self) -> float:
        return self.tuning.middle
