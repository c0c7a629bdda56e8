"""Telemetry: chapter 13, with the addenda for any numbers and for base 91 in a comment."""

import re

from .values import Report, base_91, cut_out, matched, without_blanks

_NUMBER = r" *[-+]?(?:[0-9]{1,12}(?:\.[0-9]{0,12})?|\.[0-9]{1,12})"
_REPORT = re.compile(
    rf"T#(?P<sequence>MIC,?|[^,]{{1,9}},)(?P<values>{_NUMBER}(?:,(?:{_NUMBER})?){{0,4}})"
    r"(?:,(?P<bits>[01]{1,8}))?(?P<comment>.*)",
    re.S,
)
_COMPRESSED = re.compile(r"\|((?:[!-{]{2}){2,7})\|")
_DEFINITION = re.compile(r"(PARM|UNIT|EQNS|BITS)\.(.*)", re.S)
_SENSE = re.compile(r"([01]{8}),?(.*)", re.S)
_CHANNELS, _COEFFICIENTS = 5, 3  # a x² + b x + c


def parse_report(text: str) -> Report:
    match = matched(_REPORT, text)
    sequence = match["sequence"].rstrip(",")
    readings = {
        "sequence": _number(sequence),
        "values": [_number(each) for each in match["values"].split(",")],
        "bits": match["bits"],
    }
    comment = match["comment"].lstrip(",").strip()
    return {"type": "telemetry", "telemetry": without_blanks(readings), "comment": comment}


def take_compressed(comment: str) -> tuple[Report, str]:
    """The readings in a comment, and the rest of it."""
    if not (match := _COMPRESSED.search(comment)):
        return {}, comment
    sequence, *values = map(base_91, re.findall("..", match[1]))
    readings = {"sequence": sequence, "values": values[:_CHANNELS]}
    if len(values) > _CHANNELS:
        readings["bits"] = f"{values[_CHANNELS] & 0xFF:08b}"[::-1]  # the first is the lowest
    return readings, cut_out(match)


def read_definition(message: str) -> Report:
    """From a message that tells what its addressee's channels mean."""
    if not (match := _DEFINITION.fullmatch(message)):
        return {}
    kind, items = match[1], [each.strip() for each in match[2].split(",")]
    if kind == "BITS":
        sense = _SENSE.fullmatch(match[2])
        return without_blanks({"bit_sense": sense[1], "project": sense[2].strip()}) if sense else {}
    if kind == "EQNS":
        numbers = [_number(each) for each in items]
        starts = range(0, len(numbers) - _COEFFICIENTS + 1, _COEFFICIENTS)
        return {"equations": [numbers[start : start + _COEFFICIENTS] for start in starts]}
    return {"names" if kind == "PARM" else "units": items}


def _number(text: str) -> float | None:
    if not re.fullmatch(_NUMBER, text):
        return None
    return float(text) if "." in text else int(text)
