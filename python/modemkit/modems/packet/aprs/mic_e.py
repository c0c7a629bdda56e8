"""Mic-E, the short position report of most mobile radios: chapter 10."""

import re

from . import comments
from .values import Report, base_91, matched, motion, place_of_digits

MARKS = ("`", "'", "\x1c", "\x1d")

_DESTINATION = re.compile(r"[0-9A-LP-Z]{3}[0-9LP-Z]{3}")
_DIGITS = str.maketrans("ABCDEFGHIJPQRSTUVWXYKLZ", "0123456789" * 2 + "   ")
_BODY = re.compile(r".([\x1c-\x7f]{6})(.)(.)(.*)", re.S)
_STATES = (
    "emergency",
    "priority",
    "special",
    "committed",
    "returning",
    "in service",
    "en route",
    "off duty",
)
_STATUS = re.compile(r"(?:([>\]`' ]?)([!-{]{3})\}|([>\]`']?))(.*)", re.S)
_OLD_TELEMETRY = re.compile(r"[`']([0-9A-F]{4}|[0-9A-F]{10})")

# The codes around the comment, from the APRS device index (aprs-deviceid) of Hessu, OH7LZB.
_KENWOODS = {  # by the first character and the last
    ">": "TH-D7A",
    ">=": "TH-D72",
    ">^": "TH-D74",
    ">&": "TH-D75",
    "]": "TM-D700",
    "]=": "TM-D710",
}
_DEVICES = {  # by the last two
    "_ ": "Yaesu VX-8",
    '_"': "Yaesu FTM-350",
    "_#": "Yaesu VX-8G",
    "_$": "Yaesu FT1D",
    "_%": "Yaesu FTM-400DR",
    "_(": "Yaesu FT2D",
    "_)": "Yaesu FTM-100D",
    "_0": "Yaesu FT3D",
    "_1": "Yaesu FTM-300D",
    "_2": "Yaesu FTM-200D",
    "_3": "Yaesu FT5D",
    "_4": "Yaesu FTM-500D",
    "_5": "Yaesu FTM-510D",
    "(5": "Anytone D578UV",
    "(8": "Anytone D878UV",
    "|3": "Byonics TinyTrak3",
    "|4": "Byonics TinyTrak4",
    "^v": "HinzTec anyfrog",
    "*v": "KissOZ Tracker",
    ":2": "SQ8L VP-Tracker",
    " X": "SainSonic AP510",
    "[1": "APRSdroid",
}
_NEWER_DEVICE = re.compile(r"[_(|][0-9]")  # a maker's next model


def parse(destination: str, text: str) -> Report:
    """The destination's letters hold the latitude's digits, and one more bit each."""
    matched(_DESTINATION, destination)
    codes, symbol, table, status = matched(_BODY, text).groups()
    is_north, is_beyond_100, is_west = (letter >= "P" for letter in destination[3:])
    degrees, minutes, hundredths, tens, shared, units = (ord(code) - 28 for code in codes)
    degrees += 100 * is_beyond_100
    degrees -= 190 if degrees >= 190 else 80 if degrees >= 180 else 0
    longitude = f"{degrees:03}{minutes % 60:02}{hundredths:02}"
    report = {
        "type": "position",
        "format": "mic-e",
        **place_of_digits(destination.translate(_DIGITS), longitude, is_north, not is_west),
        **motion((shared % 10 * 100 + units) % 400, (tens * 10 + shared // 10) % 800),
        "symbol": table + symbol,
        "state": _state(destination[:3]),
    }
    if match := _OLD_TELEMETRY.fullmatch(status):
        values: list[int | None] = list(bytes.fromhex(match[1]))
        if len(values) == 2:
            values.insert(1, None)  # they are channels 1 and 3
        return report | {"telemetry": {"values": values}}
    first, altitude, only_first, comment = matched(_STATUS, status).groups()
    if altitude:
        report["altitude_m"] = float(base_91(altitude) - 10000)
    device, comment = _take_device(first or only_first or "", comment)
    return comments.complete(report | device, comment)


def _state(letters: str) -> str:
    standard = sum(4 >> i for i, letter in enumerate(letters) if letter >= "P")
    custom = sum(4 >> i for i, letter in enumerate(letters) if "A" <= letter <= "K")
    if custom:
        return "unknown" if standard else f"custom {7 - custom}"
    return _STATES[standard]


def _take_device(first: str, comment: str) -> tuple[Report, str]:
    if first in _KENWOODS:
        last = comment[-1:] if first + comment[-1:] in _KENWOODS else ""
        device = {"device": f"Kenwood {_KENWOODS[first + last]}", "takes_messages": True}
        return device, comment.removesuffix(last).rstrip("\xff")  # which some pad it with
    if first not in ("`", "'"):
        return {}, comment
    last = comment[-2:]
    if last in _DEVICES or _NEWER_DEVICE.fullmatch(last):
        comment = comment[:-2]
    return {"device": _DEVICES.get(last), "takes_messages": first == "`"}, comment
