"""A GPS receiver's own sentences (NMEA 0183), as simple trackers send them: chapters 6 and 20."""

import re
from functools import reduce
from operator import xor
from string import ascii_uppercase, digits

from ....errors import RefusalError
from .values import Report, matched, motion, place

_SENTENCE = re.compile(
    r"\$(?P<body>[A-Z]{5},[ -)+-~]*)(?:\*(?P<sum>[0-9A-Fa-f]{2})(?P<rest>.*))?", re.S
)
_LAYOUTS = {  # the fields of each sentence, as far as they are of use
    "RMC": "time status latitude north longitude east knots course",
    "GGA": "time latitude north longitude east quality satellites dilution metres",
    "GLL": "latitude north longitude east time status",
    "WPL": "latitude north longitude east name",
    "VTG": "course true magnetic unit knots",
}
_ANGLE = re.compile(r"([0-9]{1,3})([0-5][0-9](?:\.[0-9]*)?)([NSEW])")
_NUMBER = re.compile(r"-?[0-9]{1,6}(\.[0-9]*)?")
_TIME = re.compile(r"[0-9]{6}")

# Such a tracker gives its symbol in the destination, as two letters, or else by its own SSID.
_SYMBOL_RUNS = (  # the first symbol, the first letters for each table, and the second letters
    ("!", "BO", "BCDEFGHIJKLMNOP"),
    ("0", "PA", digits),
    (":", "MN", "RSTUVWX"),
    ("A", "PA", ascii_uppercase),
    ("[", "HD", "STUVWX"),
    ("a", "LS", ascii_uppercase),
    ("{", "JQ", "1234"),
)
_SYMBOLS = {
    first + second: table + chr(ord(start) + step)
    for start, firsts, seconds in _SYMBOL_RUNS
    for table, first in zip("/\\", firsts, strict=True)
    for step, second in enumerate(seconds)
}
_LETTERED_SYMBOL = re.compile(r"(?:GPS|SPC|SYM)(..)([0-9A-Z]?)")
_NUMBERED_SYMBOL = re.compile(r"GPS([CE])(0[1-9]|[1-8][0-9]|9[0-4])")
_SYMBOL_BY_SSID = {str(ssid): "/" + code for ssid, code in enumerate("aUfbYX's><OjRkv", 1)}


def parse(source: str, destination: str, text: str) -> Report:
    match = matched(_SENTENCE, text)
    if match["sum"] and int(match["sum"], 16) != reduce(xor, match["body"].encode()):
        raise RefusalError("a wrong checksum")
    talker_and_kind, *values = match["body"].split(",")
    kind = talker_and_kind[2:]
    fields = dict(zip(_LAYOUTS.get(kind, "").split(), values, strict=False))
    if not fields or fields.get("status") == "V" or fields.get("quality") == "0":
        raise RefusalError("no fix")
    course, time = _number(fields.get("course")), _TIME.match(fields.get("time", ""))
    return {
        "type": "waypoint" if kind == "WPL" else "position",
        "format": "nmea",
        "name": fields.get("name"),
        **({} if kind == "VTG" else _place(fields)),
        **motion(
            None if course is None else round(course) % 360 or 360, _number(fields.get("knots"))
        ),
        "altitude_m": _number(fields.get("metres")),
        "timestamp": time and time[0] + "h",
        "symbol": _symbol(source, destination),
        "comment": (match["rest"] or "").strip(),
    }


def _number(text: str | None) -> float | None:
    return float(text) if text and _NUMBER.fullmatch(text) else None


def _place(fields: dict[str, str]) -> Report:
    def degrees(angle: str, side: str) -> float:
        whole, minutes, letter = matched(
            _ANGLE, fields.get(angle, "") + fields.get(side, "")
        ).groups()
        return (int(whole) + float(minutes) / 60) * (-1 if letter in "SW" else 1)

    return place(degrees("latitude", "north"), degrees("longitude", "east"))


def _symbol(source: str, destination: str) -> str | None:
    if match := _NUMBERED_SYMBOL.fullmatch(destination):
        return ("/" if match[1] == "C" else "\\") + chr(ord(" ") + int(match[2]))
    if (match := _LETTERED_SYMBOL.fullmatch(destination)) and (symbol := _SYMBOLS.get(match[1])):
        return match[2] + symbol[1] if match[2] and symbol[0] == "\\" else symbol
    return _SYMBOL_BY_SSID.get(source.partition("-")[2])
