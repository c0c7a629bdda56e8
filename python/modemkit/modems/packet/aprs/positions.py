"""Positions of stations, objects and items: plain, compressed or as a locator."""

import re

from . import comments, extensions, weather
from .values import (
    KM_PER_MILE,
    LOCATOR,
    METRES_PER_FOOT,
    Report,
    base_91,
    matched,
    motion,
    place,
    place_of_digits,
    place_of_locator,
)

_TIMESTAMP = r"(?P<timestamp>[0-9]{6}[zh/])"
_STATION = re.compile(rf"(?:[!=]|[/@]{_TIMESTAMP})(?P<rest>.*)", re.S)
# The name should be padded to nine characters, but some senders leave the padding out.
_OBJECT = re.compile(rf";(?P<name>.{{1,9}})(?P<state>[*_]){_TIMESTAMP}(?P<rest>.*)", re.S)
_ITEM = re.compile(r"\)(?P<name>[^!_]{3,9})(?P<state>[!_])(?P<rest>.*)", re.S)
_AFTER_TEXT = re.compile(r"[^!]{1,39}(![0-9]{2}.*)", re.S)
_LOCATOR_BEACON = re.compile(rf"\[({LOCATOR})\](.*)", re.S)
_BEARING = re.compile(r"%([0-9]{3})/([0-9])")

_PLAIN = re.compile(
    r"([0-9]{2}[0-9 ]{2}\.[0-9 ]{2})([NSns])(.)([0-9]{3}[0-9 ]{2}\.[0-9 ]{2})([EWew])(.)(.*)", re.S
)
_COMPRESSED = re.compile(r"([/\\A-Za-j])([!-{]{4})([!-{]{4})(.)(.)(.)(.)(.*)", re.S)
_OVERLAY_DIGITS = str.maketrans("abcdefghij", "0123456789")
_WEATHER_SYMBOL = "_"  # its course and speed are the wind's


def parse_station(text: str) -> Report:
    match = matched(_STATION, text)
    extras = {"timestamp": match["timestamp"], "takes_messages": text[0] in "=@"}
    return {"type": "position", **_position(match["rest"]), **extras}


def parse_after_text(text: str) -> Report:
    """Some digipeaters put their own name first."""
    return parse_station(matched(_AFTER_TEXT, text)[1])


def parse_object(text: str) -> Report:
    kind, pattern = ("object", _OBJECT) if text[0] == ";" else ("item", _ITEM)
    match = matched(pattern, text)
    return {
        "type": kind,
        "name": match["name"].rstrip(),
        "alive": match["state"] != "_",
        "timestamp": match.groupdict().get("timestamp"),
        **_position(match["rest"]),
    }


def parse_locator_beacon(text: str) -> Report:
    locator, comment = matched(_LOCATOR_BEACON, text).groups()
    found = place_of_locator(locator)
    return {"type": "position", "format": "locator", **found, "comment": comment.strip()}


def parse_bearing(text: str) -> Report:
    """From an Agrelo direction finder."""
    bearing, quality = map(int, matched(_BEARING, text).groups())
    return {"type": "bearing", "bearing": bearing, "bearing_quality": quality}


def _position(text: str) -> Report:
    if match := _PLAIN.fullmatch(text):
        return _plain(*match.groups())
    return _compressed(*matched(_COMPRESSED, text).groups())


def _plain(
    latitude: str, north: str, table: str, longitude: str, east: str, code: str, comment: str
) -> Report:
    digits = latitude.replace(".", ""), longitude.replace(".", "")
    found = place_of_digits(*digits, north in "Nn", east in "Ee")
    report = {"format": "plain", **found, "symbol": table + code}
    if code == _WEATHER_SYMBOL:
        readings, comment = weather.take_readings(comment)
        report["weather"] = readings or None
    extension, comment = extensions.take(comment, report["symbol"])
    return comments.complete(report | extension, comment)


def _compressed(*fields: str) -> Report:
    table, latitude, longitude, code, first, second, origin, comment = fields
    found = place(90 - base_91(latitude) / 380926, base_91(longitude) / 190463 - 180)
    report = {"format": "compressed", **found, "symbol": table.translate(_OVERLAY_DIGITS) + code}
    moving: Report = {}
    if all("!" <= character <= "{" for character in (first, second, origin)):
        if base_91(origin) >> 3 & 3 == 2:  # the fix came from a GGA sentence
            report["altitude_m"] = round(1.002 ** base_91(first + second) * METRES_PER_FOOT, 1)
        elif first == "{":
            report["range_km"] = round(2 * 1.08 ** base_91(second) * KM_PER_MILE, 1)
        else:
            moving = motion(4 * base_91(first) or 360, 1.08 ** base_91(second) - 1)
    if code != _WEATHER_SYMBOL:
        return comments.complete(report | moving, comment)
    readings, comment = weather.take_readings(comment, moving)
    return comments.complete(report | {"weather": readings or None}, comment)
