"""What two stations tell each other, and how that looks in their text."""

import re

from ..survey.spots.calls import is_call

WORD = re.compile(r"[\w/]+")
LOCATOR = re.compile("[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2})?)?")  # Maidenhead's
_REPORT = re.compile("[1-5][1-9N][1-9N]")  # in Morse, N stands for 9
_ANNOUNCED = {"NAME": "name", "OP": "name", "QTH": "qth"}
_FILLERS = {"IS", "HR", "HERE"}


def meaning_of(word: str, before: str = "") -> tuple[str, str] | None:
    """The field of a contact that a word belongs in, and its value. `before` leads up to it."""
    capitals = word.upper()
    earlier = [w for w in WORD.findall(before.upper()) if w not in (*_FILLERS, capitals)]
    if _REPORT.fullmatch(capitals):
        return "received", capitals.replace("N", "9")
    # A locator of six characters also has the form of a call sign, but only a special event's.
    if LOCATOR.fullmatch(capitals) and earlier[-1:] != ["DE"]:
        return "locator", capitals
    if is_call(capitals):
        return "call", capitals
    if earlier and earlier[-1] in _ANNOUNCED:
        return _ANNOUNCED[earlier[-1]], word.title()
    return None
