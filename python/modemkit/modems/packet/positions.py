"""APRS's three ways to write a position. Each parser raises RefusalError for a malformed one.

Degrees are positive to the north and the east. Other units are metric.
"""

import re
from typing import Any

from ...errors import RefusalError

Report = dict[str, Any]

_KMH_PER_KNOT, _METRES_PER_FOOT, _KM_PER_MILE = 1.852, 0.3048, 1.609344
_PLAIN = re.compile(
    r"([0-9]{2}[0-9 ]{2}\.[0-9 ]{2})([NS])(.)([0-9]{3}[0-9 ]{2}\.[0-9 ]{2})([EW])(.)(.*)", re.S
)
_COMPRESSED = re.compile(r"([/\\A-Za-j])([!-{]{4})([!-{]{4})(.)(.)(.)(.)(.*)", re.S)
_COURSE_AND_SPEED = re.compile(r"([0-9]{3})/([0-9]{3})")
_ALTITUDE = re.compile(r"/A=([0-9]{6}|-[0-9]{5})")
_WEATHER_SYMBOL = "_"  # its course and speed are the wind's
# Half the width, in hundredths of a minute, of the area that blanking the last digits leaves.
_HALF_AREAS = (0, 5, 50, 500, 3000)

_MIC_E_DESTINATION = re.compile(r"[0-9A-LP-Z]{3}[0-9LP-Z]{3}")
_MIC_E_DIGITS = str.maketrans("ABCDEFGHIJPQRSTUVWXYKLZ", "0123456789" * 2 + "   ")
_MIC_E_BODY = re.compile(r"([\x1c-\x7f]{6})(.)(.)(.*)", re.S)
_MIC_E_ALTITUDE = re.compile(r"([>\]`']?)([!-{]{3})\}")
_MIC_E_STATES = (
    "emergency",
    "priority",
    "special",
    "committed",
    "returning",
    "in service",
    "en route",
    "off duty",
)


def parse_position(text: str) -> Report:
    if match := _PLAIN.fullmatch(text):
        return _plain(*match.groups())
    if match := _COMPRESSED.fullmatch(text):
        return _compressed(*match.groups())
    raise RefusalError("not a position")


def _plain(
    latitude: str, north: str, table: str, longitude: str, east: str, symbol: str, comment: str
) -> Report:
    digits = latitude.replace(".", ""), longitude.replace(".", "")
    report = {"format": "plain", **_from_digits(*digits, north == "N", east == "E")}
    if symbol != _WEATHER_SYMBOL and (match := _COURSE_AND_SPEED.match(comment)):
        report |= _motion(int(match[1]), int(match[2]))
        comment = comment[match.end() :]
    return {**report, "symbol": table + symbol, **_comment(comment)}


def _compressed(*fields: str) -> Report:
    table, latitude, longitude, symbol, first, second, origin, comment = fields
    place = _place(90 - _base_91(latitude) / 380926, _base_91(longitude) / 190463 - 180)
    report = {"format": "compressed", **place}
    if all("!" <= character <= "{" for character in (first, second, origin)):
        if _base_91(origin) >> 3 & 3 == 2:  # the fix came from a GGA sentence
            report["altitude_m"] = round(1.002 ** _base_91(first + second) * _METRES_PER_FOOT, 1)
        elif first == "{":
            report["range_km"] = round(2 * 1.08 ** _base_91(second) * _KM_PER_MILE, 1)
        elif symbol != _WEATHER_SYMBOL:
            report |= _motion(4 * _base_91(first) or 360, 1.08 ** _base_91(second) - 1)
    overlay = table.translate(str.maketrans("abcdefghij", "0123456789"))
    return {**report, "symbol": overlay + symbol, **_comment(comment)}


def parse_mic_e(destination: str, text: str) -> Report:
    """The destination's letters hold the latitude's digits, and one more bit each."""
    body = _MIC_E_BODY.fullmatch(text)
    if not (body and _MIC_E_DESTINATION.fullmatch(destination)):
        raise RefusalError("not Mic-E")
    is_north, is_beyond_100, is_west = (letter >= "P" for letter in destination[3:])
    degrees, minutes, hundredths, tens, shared, units = (ord(c) - 28 for c in body[1])
    degrees += 100 * is_beyond_100
    degrees -= 190 if degrees >= 190 else 80 if degrees >= 180 else 0
    longitude = f"{degrees:03}{minutes % 60:02}{hundredths:02}"
    report = {
        "format": "mic-e",
        **_from_digits(destination.translate(_MIC_E_DIGITS), longitude, is_north, not is_west),
        **_motion((shared % 10 * 100 + units) % 400, (tens * 10 + shared // 10) % 800),
        "symbol": body[3] + body[2],
        "state": _mic_e_state(destination[:3]),
    }
    comment = body[4]
    if match := _MIC_E_ALTITUDE.match(comment):
        report["altitude_m"] = float(_base_91(match[2]) - 10000)
        comment = match[1] + comment[match.end() :]
    return report | _comment(comment)


def _mic_e_state(letters: str) -> str:
    standard = sum(4 >> i for i, letter in enumerate(letters) if letter >= "P")
    custom = sum(4 >> i for i, letter in enumerate(letters) if "A" <= letter <= "K")
    if custom:
        return "unknown" if standard else f"custom {7 - custom}"
    return _MIC_E_STATES[standard]


def _from_digits(latitude: str, longitude: str, is_north: bool, is_east: bool) -> Report:
    """Blanks at the end of the latitude make both vague, and give the middle of the area."""
    blanks = len(latitude) - len(latitude.rstrip())

    def degrees(digits: str, is_positive: bool) -> float:
        known = digits[: len(digits) - blanks]
        if blanks >= len(_HALF_AREAS) or not known.isdigit():
            raise RefusalError("a blank among the digits")
        whole, hundredths = divmod(int(known) * 10**blanks, 10000)
        if hundredths >= 6000:
            raise RefusalError("too many minutes")
        return float(whole + (hundredths + _HALF_AREAS[blanks]) / 6000) * (1 if is_positive else -1)

    place = _place(degrees(latitude, is_north), degrees(longitude, is_east))
    return {**place, "ambiguity": blanks or None}


def _place(latitude: float, longitude: float) -> Report:
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise RefusalError("not on the earth")
    return {"latitude": round(latitude, 6), "longitude": round(longitude, 6)}


def _motion(course: int, knots: float) -> Report:
    """North is 360, since 0 means that the course is unknown."""
    speed = round(knots * _KMH_PER_KNOT, 1)
    return {"course": course if 0 < course <= 360 else None, "speed_kmh": speed}


def _comment(text: str) -> Report:
    if not (match := _ALTITUDE.search(text)):
        return {"comment": text.strip()}
    rest = text[: match.start()] + text[match.end() :]
    return {"altitude_m": round(int(match[1]) * _METRES_PER_FOOT, 1), "comment": rest.strip()}


def _base_91(digits: str) -> int:
    return sum((ord(digit) - 33) * 91**place for place, digit in enumerate(reversed(digits)))
