"""Values from the text that people type."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from .errors import RefusalError

_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_HERTZ = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)\s*([kmg]?)(?:hz|sps|s/s)?", re.I)


def parse_hz(text: str) -> float:
    """Read `8000`, `2.4e6`, `98500k` or `14.07 MHz`."""
    if match := _HERTZ.fullmatch(text.strip()):
        hz = float(Decimal(match[1]) * _PREFIXES[match[2].lower()])
        if math.isfinite(hz):
            return hz
    raise RefusalError(f"{text!r} is not a number of hertz; write it like 8000, 250k or 14.07M")


def parse_with(parse: Callable[[str], Any], text: str) -> Any:
    """`parse` refuses with a reason of its own, unless it is Python's `int` or `float`."""
    if parse not in (int, float):
        return parse(text)
    try:
        return parse(text)
    except ValueError:
        kind = "whole number" if parse is int else "number"
        raise RefusalError(f"it must be a {kind}, not {text!r}") from None
