"""Errors whose message is a plain sentence for the user, and the checks that raise them.

A wrong argument or an unusable input raises RefusalError, in the C++ blocks too. Any other
exception is a bug, and nothing may catch it to carry on.
"""

import math
from collections.abc import Collection

from .units import format_hz

LOWEST_RATE, HIGHEST_RATE = 1000, 100e6  # Hz


class RefusalError(ValueError):
    """An argument, a message or an input cannot be used. NumPy's ValueError is never one."""


class NotIqError(RefusalError):
    """Only I/Q will do, and this is audio."""


class RunError(RuntimeError):
    """Something failed while the flowgraph ran."""


class TimeLimitError(RunError):
    """A transmission was cut off."""


def reason(error: OSError) -> str:
    """The system's words for an error, to go in the middle of a sentence."""
    return (error.strerror or str(error)).lower()


def require_range(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not low <= value <= high:
        ends = f"at least {low:.10g}" if high == math.inf else f"{low:.10g} to {high:.10g}"
        allowed = f"{ends} {unit}".rstrip()
        raise RefusalError(f"The {name} must be {allowed}, not {value:.10g}.")


def require_rate(rate: float, lowest: float = LOWEST_RATE, highest: float = HIGHEST_RATE) -> None:
    if not lowest <= rate <= highest:
        allowed = f"{format_hz(lowest)} to {format_hz(highest)}"
        raise RefusalError(f"The sample rate must be {allowed}, not {format_hz(rate)}.")


def require_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise RefusalError(f"The {name} must be one of {', '.join(choices)}, not {value!r}.")


def require_printable(name: str, text: str) -> None:
    """For a name that goes to a library: an argument can hold bytes that are no text."""
    if not text.isprintable():
        raise RefusalError(f"The {name} must be printable text, not {text!a}.")
