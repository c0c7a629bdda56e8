"""What an APRS frame says, by the APRS Protocol Reference 1.0.1 and the common addenda.

A report that is malformed, or of another kind, gives nothing.
"""

import re
from collections.abc import Callable

from ....errors import RefusalError
from ..ax25 import Frame
from . import messages, mic_e, nmea, positions, telemetry, weather
from .values import Report, matched, without_blanks

_THIRD_PARTY = re.compile(r"\}([\w-]{1,9})>([\w-]{1,9})((?:,[\w*-]+)*):(.*)", re.S | re.A)
_MOST_WRAPPINGS = 3
_LATIN_1 = {0xDC00 + code: code for code in range(0x80, 0x100)}  # for bytes that are not UTF-8
_PARSERS: dict[str, Callable[[str], Report]] = {  # by the data type identifier
    **dict.fromkeys("!=/@", positions.parse_station),
    **dict.fromkeys(";)", positions.parse_object),
    **dict.fromkeys(("!!", "$ULTW", "#", "*"), weather.parse_ultimeter),
    "_": weather.parse_positionless,
    "[": positions.parse_locator_beacon,
    "%": positions.parse_bearing,
    "T#": telemetry.parse_report,
    ":": messages.parse_message,
    ">": messages.parse_status,
    "?": messages.parse_query,
    "<": messages.parse_capabilities,
    "{": messages.parse_user_defined,
    ",": lambda text: {"type": "test", "text": text[1:]},
}


def parse(frame: Frame) -> Report:
    if frame.type != "UI":
        return {}
    text = frame.info.decode(errors="surrogateescape").translate(_LATIN_1).rstrip("\r\n\0")
    return _report(str(frame.source), str(frame.destination), text)


def _report(source: str, destination: str, text: str, wrappings: int = 0) -> Report:
    try:
        if text.startswith("}") and wrappings < _MOST_WRAPPINGS:
            return without_blanks(_third_party(text, wrappings))
        return without_blanks(_first_hand(source, destination.partition("-")[0], text))
    except RefusalError:
        return {}


def _first_hand(source: str, destination: str, text: str) -> Report:
    if text.startswith(mic_e.MARKS):
        return mic_e.parse(destination, text)
    if marks := [mark for mark in _PARSERS if text.startswith(mark)]:
        return _PARSERS[max(marks, key=len)](text)
    if text.startswith("$"):
        return nmea.parse(source, destination, text)
    return positions.parse_after_text(text)


def _third_party(text: str, wrappings: int) -> Report:
    """What a gateway passes on, under the header that it came with."""
    source, destination, path, inner = matched(_THIRD_PARTY, text).groups()
    return {
        "type": "third_party",
        "source": source,
        "destination": destination,
        "path": path.split(",")[1:],
        "text": inner,
        "report": _report(source, destination, inner, wrappings + 1) or None,
    }
