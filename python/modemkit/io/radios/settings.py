"""How a radio is set up, apart from its frequency and rate."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeVar

from ...errors import RefusalError, require_choice, require_range
from ...units import format_hz
from .profiles import Profile, Stage

DIRECT_SAMPLING = ("off", "i", "q")  # in the order of the drivers' numbers
USUAL_TIME_LIMIT = 180  # s, after which most repeaters time out too
_DIRECT_SAMPLING_TOP = 28.8e6  # Hz, the RTL2832's own clock

Tuned = TypeVar("Tuned")


class TuningError(RefusalError):
    """The radio does not reach a frequency."""


def tune_aside(aside: float, tune: Callable[[float], Tuned]) -> Tuned:
    """Has `tune` put the radio `aside` Hz below the dial or, if it cannot go there, above."""
    for distance in (aside, -aside) if aside else ():
        with suppress(TuningError):
            return tune(distance)
    return tune(0)  # whose refusal names the dial


def parse_gains(text: str) -> dict[str, float]:
    """Read `LNA=16,VGA=20`. A number alone is for the main stage, and `60%` is for PERCENT."""
    gains = {}
    for word in text.replace(",", " ").split():
        name, _, value = word.upper().rpartition("=")
        try:
            gain = float(value.removesuffix("%").removesuffix("DB"))
        except ValueError:
            gain = math.nan
        if not math.isfinite(gain):
            raise RefusalError(f"{word!r} is not a gain; write it like 30 or LNA=16,VGA=20.")
        gains["PERCENT" if value.endswith("%") else name] = gain
    return gains


@dataclass(frozen=True)
class RadioSettings:
    backend: str = "soapy"
    gains: Mapping[str, float] = field(default_factory=dict)
    agc: bool = False
    ppm: float = 0  # by which the radio's crystal is fast
    bias_tee: bool = False
    direct_sampling: str | None = None  # None leaves it alone
    time_limit: float = USUAL_TIME_LIMIT  # s on the air; 0 for none

    def check(self, profile: Profile) -> None:
        require_range("frequency correction", self.ppm, -1000, 1000, "ppm")
        require_range("time limit", self.time_limit, 0, 1e9, "s")
        if self.direct_sampling is not None:
            require_choice("direct sampling", self.direct_sampling, DIRECT_SAMPLING)
        for feature, is_wanted, is_there in (
            ("AGC", self.agc, profile.has_agc),
            ("bias tee that can be switched", self.bias_tee, profile.bias_tee_setting),
            ("direct sampling", self.direct_sampling, profile.has_direct_sampling),
        ):
            if is_wanted and not is_there:
                raise RefusalError(f"The {profile.label} has no {feature}; leave that setting out.")

    def check_frequency(self, profile: Profile, hz: float) -> None:
        low, high = profile.frequencies
        if self.direct_sampling is not None:
            low, high = 0, high if self.direct_sampling == "off" else _DIRECT_SAMPLING_TOP
        if not low <= hz <= high:
            remedy = "choose a frequency in that range"
            if profile.has_direct_sampling and 0 < hz < low:
                remedy = "use direct sampling: q, or off for a stick with an upconverter"
            raise TuningError(
                f"The {profile.label} tunes from {format_hz(low)} to {format_hz(high)}, "
                f"not to {format_hz(hz)}; {remedy}."
            )


def find_stage(stages: tuple[Stage, ...], name: str, gain: float, label: str) -> Stage:
    """The stage called `name`, or the main one for no name, if it can give `gain`."""
    stage = next((stage for stage in stages if name.upper() in ("", stage.name.upper())), None)
    if stage is None:
        names = ", ".join(stage.name for stage in stages) or "none"
        raise RefusalError(f"The {label} has no gain stage {name} here; its stages are: {names}.")
    require_range(f"{label}'s {stage.name} gain", gain, stage.least, stage.most)
    if stage.step == stage.most and gain not in (0, stage.most):
        raise RefusalError(f"The {label}'s {stage.name} is off or on: 0 or {stage.most:g}.")
    return stage
