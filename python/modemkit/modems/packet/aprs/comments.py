"""The data that may stand anywhere in a position's comment."""

import math
import re

from . import extensions, telemetry
from .values import METRES_PER_FOOT, Report, base_91, cut_out, place

_ALTITUDE = re.compile(r"/A=([0-9]{6}|-[0-9]{5})")
# !DAO!: the datum, then one more digit of the latitude and of the longitude, or two in base 91.
_PRECISION = re.compile(r"!([A-Z][0-9 ]{2}|[a-z][!-{ ]{2})!")
_VOICE_CHANNEL = re.compile(
    r"[/ ]?(?P<mhz>[0-9]{3}\.[0-9]{2}[0-9 ]) ?MHz"
    r"(?: (?:[TC](?P<tone>[0-9]{3})|D(?P<dcs>[0-7]{3})|Toff|1750))?(?: (?P<shift>[-+][0-9]{3}))?",
    re.I | re.A,
)


def complete(report: Report, comment: str) -> Report:
    """The report, with what its comment adds, and the words that are left as `comment`."""
    coverage, comment = extensions.take_coverage(comment)
    readings, comment = telemetry.take_compressed(comment)  # first, since it can look like the rest
    report = report | coverage | {"telemetry": readings or None}
    if match := _ALTITUDE.search(comment):
        report["altitude_m"] = round(int(match[1]) * METRES_PER_FOOT, 1)
        comment = cut_out(match)
    if matches := list(_PRECISION.finditer(comment)):
        report |= _more_precise(report, *matches[-1][1])
        comment = cut_out(matches[-1])
    return report | _voice_channel(comment) | {"comment": comment.strip()}


def _more_precise(report: Report, datum: str, *extras: str) -> Report:
    if report["format"] == "compressed" or report["ambiguity"] or " " in extras:
        return {"datum": datum.upper()}

    def refined(degrees: float, extra: str) -> float:
        hundredths = int(extra) / 10 if datum.isupper() else base_91(extra) / 91
        # It was rounded, so first go back to the hundredths of a minute that were sent.
        return math.copysign((round(abs(degrees) * 6000) + hundredths) / 6000, degrees)

    found = place(*map(refined, (report["latitude"], report["longitude"]), extras))
    return {"datum": datum.upper(), **found}


def _voice_channel(comment: str) -> Report:
    """It is meant to be read, so it stays in the comment too."""
    if not (match := _VOICE_CHANNEL.match(comment)):
        return {}
    return {
        "frequency_mhz": float(match["mhz"]),
        "tone_hz": int(match["tone"]) if match["tone"] else None,
        "dcs": match["dcs"],
        "shift_khz": 10 * int(match["shift"]) if match["shift"] else None,
    }
