"""What APRS's formats share. Their parsers raise RefusalError for a malformed report.

Degrees are positive to the north and the east. Other units are metric.
"""

import re
from typing import Any

from ....errors import RefusalError

Report = dict[str, Any]

KM_PER_MILE, KM_PER_NAUTICAL_MILE, METRES_PER_FOOT = 1.609344, 1.852, 0.3048
# Half the width, in hundredths of a minute, of the area that blanking the last digits leaves.
_HALF_AREAS = (0, 5, 50, 500, 3000)
LOCATOR = r"[A-Ra-r]{2}[0-9]{2}(?:[A-Xa-x]{2})?"


def matched(pattern: re.Pattern[str], text: str) -> re.Match[str]:
    if not (match := pattern.fullmatch(text)):
        raise RefusalError("a malformed report")
    return match


def cut_out(match: re.Match[str]) -> str:
    """The text without what was found in it."""
    return match.string[: match.start()] + match.string[match.end() :]


def without_blanks(report: Report) -> Report:
    return {key: value for key, value in report.items() if value not in (None, "")}


def base_91(digits: str) -> int:
    return sum((ord(digit) - 33) * 91**power for power, digit in enumerate(reversed(digits)))


def place(latitude: float, longitude: float) -> Report:
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise RefusalError("not on the earth")
    return {"latitude": round(latitude, 6), "longitude": round(longitude, 6)}


def place_of_digits(latitude: str, longitude: str, is_north: bool, is_east: bool) -> Report:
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

    found = place(degrees(latitude, is_north), degrees(longitude, is_east))
    return {**found, "ambiguity": blanks or None}


def place_of_locator(locator: str) -> Report:
    """The middle of a Maidenhead square."""
    latitude, longitude, height = -90.0, -180.0, 180.0
    for start, (zero, parts) in zip((0, 2, 4), (("A", 18), ("0", 10), ("A", 24)), strict=True):
        if pair := locator[start : start + 2].upper():
            height /= parts
            longitude += (ord(pair[0]) - ord(zero)) * 2 * height
            latitude += (ord(pair[1]) - ord(zero)) * height
    return {"locator": locator.upper(), **place(latitude + height / 2, longitude + height)}


def motion(course: int | None, knots: float | None) -> Report:
    """North is 360, since 0 means that the course is unknown."""
    speed = None if knots is None else round(knots * KM_PER_NAUTICAL_MILE, 1)
    return {"course": course if course and course <= 360 else None, "speed_kmh": speed}
