"""Frequencies and durations as people write them."""

import math
import re
from decimal import Decimal

_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_HERTZ = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)\s*([kmg]?)(?:hz|sps|s/s)?", re.I)


def parse_hz(text: str) -> float:
    """Read `8000`, `2.4e6`, `98500k` or `14.07 MHz`."""
    if match := _HERTZ.fullmatch(text.strip()):
        hz = float(Decimal(match[1]) * _PREFIXES[match[2].lower()])
        if math.isfinite(hz):
            return hz
    raise ValueError(f"{text!r} is not a number of hertz; write it like 8000, 250k or 14.07M")


def format_hz(hz: float) -> str:
    for unit, size in (("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3)):
        if abs(hz) >= size:
            return f"{hz / size:.10g} {unit}"
    return f"{hz:.6g} Hz"


def format_duration(seconds: float) -> str:
    """`0:07` or `1:02:03`."""
    minutes, rest = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{rest:02}" if hours else f"{minutes}:{rest:02}"
