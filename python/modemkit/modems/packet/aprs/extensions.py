"""The data extensions that may follow a plain position's symbol: chapters 7, 11 and 12."""

import math
import re

from .values import (
    KM_PER_MILE,
    KM_PER_NAUTICAL_MILE,
    METRES_PER_FOOT,
    Report,
    motion,
)

_NUMBER = r"([0-9]{3}|\.{3}| {3})"
_MOTION = re.compile(rf"{_NUMBER}/{_NUMBER}")
_FIX = re.compile(r"/([0-9]{3})/([0-9])([0-9])([0-9])")
_STORM = re.compile(
    rf"/(TS|HC|TD)/{_NUMBER}\^{_NUMBER}/([0-9]{{4}}|\.{{4}}| {{4}})>{_NUMBER}&{_NUMBER}"
    rf"(?:%{_NUMBER})?"
)
_STORMS = {"TS": "tropical storm", "HC": "hurricane", "TD": "tropical depression"}
_STORM_FIGURES = {  # each with its unit
    "wind_speed_kmh": KM_PER_NAUTICAL_MILE,
    "wind_gust_kmh": KM_PER_NAUTICAL_MILE,
    "pressure_hpa": 1,
    "hurricane_radius_km": KM_PER_NAUTICAL_MILE,
    "storm_radius_km": KM_PER_NAUTICAL_MILE,
    "gale_radius_km": KM_PER_NAUTICAL_MILE,
}
_ANTENNA = re.compile(r"(PHG|DFS)([0-9])([0-~])([0-9])([0-9])(?:([1-9A-Z])/)?")
_RANGE = re.compile(r"RNG([0-9]{4})")
_AREA = re.compile(r"([0-9])([0-9]{2})([/1][0-9])([0-9]{2})")
_CORRIDOR_OR_SIGN = re.compile(r"\{([^{}]{1,3})\}")
_SHAPES = ("circle", "line down right", "ellipse", "triangle", "box")
_AREA_SYMBOL, _SIGNPOST_SYMBOL = "\\l", "\\m"
_DEGREES_PER_AREA_UNIT = 1 / 1500  # the 1.1 addendum corrects the reference's 1 / 100


def take(text: str, symbol: str) -> tuple[Report, str]:
    """What the start of a text says, and the rest of it."""
    if symbol == _AREA_SYMBOL and (match := _AREA.match(text)):
        return _area(match)
    if symbol == _SIGNPOST_SYMBOL and (match := _CORRIDOR_OR_SIGN.match(text)):
        return {"signpost": match[1]}, text[match.end() :]
    if match := _MOTION.match(text):
        more, rest = _after_motion(text[match.end() :])
        return motion(*map(_number, match.groups())) | more, rest
    return take_coverage(text)


def take_coverage(text: str) -> tuple[Report, str]:
    """These also turn up in the comments of the other formats."""
    if match := _ANTENNA.match(text):
        return _antenna(*match.groups()), text[match.end() :]
    if match := _RANGE.match(text):
        return {"range_km": round(int(match[1]) * KM_PER_MILE, 1)}, text[match.end() :]
    return {}, text


def _number(digits: str | None) -> int | None:
    return int(digits) if digits and digits.isdigit() else None


def _after_motion(text: str) -> tuple[Report, str]:
    if match := _FIX.match(text):
        bearing, hits, reach, quality = map(int, match.groups())
        fix = {"bearing": bearing, "bearing_hits": hits, "bearing_quality": quality}
        return fix | {"bearing_range_km": round(2**reach * KM_PER_MILE, 1)}, text[match.end() :]
    if match := _STORM.match(text):
        storm: Report = {"kind": _STORMS[match[1]]}
        for (key, unit), digits in zip(_STORM_FIGURES.items(), match.groups()[1:], strict=True):
            if (number := _number(digits)) is not None:
                storm[key] = round(number * unit, 1)
        return {"storm": storm}, text[match.end() :]
    return {}, text


def _antenna(kind: str, level: str, height: str, gain: str, beam: str, rate: str | None) -> Report:
    feet = 10 * 2.0 ** (ord(height) - ord("0"))
    report = {
        "antenna_height_m": round(feet * METRES_PER_FOOT, 1),
        "antenna_gain_db": int(gain),
        "antenna_direction": 45 * int(beam) if "1" <= beam <= "8" else None,
        "beacons_an_hour": int(rate, 36) if rate else None,
    }
    if kind == "DFS":
        return {"signal_strength": int(level), **report}
    watts = int(level) ** 2
    miles = math.sqrt(2 * feet * math.sqrt(watts / 10 * 10 ** (int(gain) / 10) / 2))
    return {"power_w": watts, **report, "range_km": round(miles * KM_PER_MILE, 1)}


def _area(match: re.Match[str]) -> tuple[Report, str]:
    kind, rest = int(match[1]), match.string[match.end() :]
    area = {
        "shape": "line down left" if kind == 6 else _SHAPES[kind % 5],
        "is_filled": kind >= 5 and kind != 6,
        "colour": int(match[3].replace("/", "0")),
        "latitude_offset": round(int(match[2]) ** 2 * _DEGREES_PER_AREA_UNIT, 6),
        "longitude_offset": round(int(match[4]) ** 2 * _DEGREES_PER_AREA_UNIT, 6),
    }
    if (corridor := _CORRIDOR_OR_SIGN.match(rest)) and corridor[1].isdecimal():
        area["corridor_km"] = round(int(corridor[1]) * KM_PER_MILE, 1)
        rest = rest[corridor.end() :]
    return {"area": area}, rest
