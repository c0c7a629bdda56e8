"""Weather reports: chapter 12, and the raw output of Peet Bros' Ultimeter stations."""

import re
from collections.abc import Callable

from .values import KM_PER_MILE, Report, matched, without_blanks

_MM_PER_INCH = 25.4
Convert = Callable[[float], float]


def _celsius(fahrenheit: float) -> float:
    return (fahrenheit - 32) / 1.8


def _times(unit: float) -> Convert:
    return lambda number: number * unit


_MPH, _RAIN, _TENTHS = _times(KM_PER_MILE), _times(_MM_PER_INCH / 100), _times(0.1)
_READINGS: dict[str, tuple[str, int, Convert]] = {  # by letter: the field, its width and its unit
    "g": ("wind_gust_kmh", 3, _MPH),
    "t": ("temperature_c", 3, _celsius),
    "r": ("rain_hour_mm", 3, _RAIN),
    "p": ("rain_24h_mm", 3, _RAIN),
    "P": ("rain_today_mm", 3, _RAIN),
    "h": ("humidity_percent", 2, lambda percent: percent or 100),
    "b": ("pressure_hpa", 5, _TENTHS),
    "L": ("luminosity_w_m2", 3, int),
    "l": ("luminosity_w_m2", 3, lambda watts: watts + 1000),
    "s": ("snow_24h_mm", 3, _times(_MM_PER_INCH)),
    "#": ("rain_counter", 3, int),
}
_WIND = re.compile(r"([0-9. ]{3})/([0-9. ]{3})|c([0-9. ]{3})s([0-9. ]{3})")
_NUMBER = re.compile(r" *-?[0-9]+(\.[0-9]+)?")
_UNKNOWN = re.compile(r"[. ]+")
_POSITIONLESS = re.compile(r"_([0-9]{8})(c.*)", re.S)

_WORDS = re.compile(r"(!!|\$ULTW)((?:[0-9A-Fa-f]{4}|----){10,13})")
_WORD_READINGS: dict[str, tuple[str, Convert]] = {
    "g": ("wind_gust_kmh", _TENTHS),
    "s": ("wind_speed_kmh", _TENTHS),
    "c": ("wind_direction", lambda steps: round(steps % 256 * 360 / 255)),
    "t": ("temperature_c", lambda tenths: _celsius(tenths / 10)),
    "R": ("rain_total_mm", _RAIN),
    "P": ("rain_today_mm", _RAIN),
    "b": ("pressure_hpa", _TENTHS),
    "h": ("humidity_percent", _TENTHS),
}
_WORD_ORDERS = {"$ULTW": "gctRb...h..Ps", "!!": "sctRb.h...Ps"}  # the later speed is a mean
_ULTIMETER_II = re.compile(r"([#*])([0-9A-F])([0-9A-F]{2})([0-9A-F]{2})([0-9A-F]{4})[0-9A-F]{4}")
_ULTIMETER_II_ZERO_F = 56


def take_readings(text: str, motion: Report | None = None) -> tuple[Report, str]:
    """The readings at the start of a text, and the rest. A compressed position has the wind."""
    wind = motion or {}
    found = {"wind_direction": wind.get("course"), "wind_speed_kmh": wind.get("speed_kmh")}
    if match := _WIND.match(text):
        direction, speed = match[1] or match[3], match[2] or match[4]
        found |= _reading("wind_direction", direction, int)
        found |= _reading("wind_speed_kmh", speed, _MPH)
        text = text[match.end() :]
    while text[:1] in _READINGS:
        key, width, convert = _READINGS[text[0]]
        width += text.startswith("h100")  # which should be h00
        digits = text[1 : 1 + width]
        if not (_NUMBER.fullmatch(digits) or _UNKNOWN.fullmatch(digits)):
            break
        found |= _reading(key, digits, convert)
        text = text[1 + width :]
    return without_blanks(found), text


def _reading(key: str, digits: str, convert: Convert) -> Report:
    if not _NUMBER.fullmatch(digits):
        return {}
    return {key: round(convert(float(digits) if "." in digits else int(digits)), 1)}


def parse_positionless(text: str) -> Report:
    timestamp, rest = matched(_POSITIONLESS, text).groups()
    readings, comment = take_readings(rest)
    return {
        "type": "weather",
        "timestamp": timestamp,
        "weather": readings,
        "comment": comment.strip(),
    }


def parse_ultimeter(text: str) -> Report:
    readings = _ultimeter_ii(text) if text[0] in "#*" else _ultimeter_2000(text)
    return {"type": "weather", "weather": {key: round(readings[key], 1) for key in readings}}


def _ultimeter_2000(text: str) -> Report:
    mark, words = matched(_WORDS, text.rstrip()).groups()
    readings = {}
    for letter, word in zip(_WORD_ORDERS[mark], re.findall("....", words), strict=False):
        if letter in _WORD_READINGS and word != "----":
            key, convert = _WORD_READINGS[letter]
            readings[key] = convert(
                int.from_bytes(bytes.fromhex(word), "big", signed=letter == "t")
            )
    return readings


def _ultimeter_ii(text: str) -> Report:
    mark, *fields = matched(_ULTIMETER_II, text).groups()
    direction, speed, temperature, rain = (int(field, 16) for field in fields)
    return {
        "wind_direction": round(direction * 360 / 16),
        "wind_speed_kmh": speed if mark == "#" else _MPH(speed),
        "temperature_c": _celsius(temperature - _ULTIMETER_II_ZERO_F),
        "rain_total_mm": _RAIN(rain),
    }
