"""What an APRS frame says: positions, objects, messages and status.

The formats are those of the APRS Protocol Reference 1.0.1. A report that is malformed, or of
another kind, gives nothing.
"""

import re

from ...errors import RefusalError
from .ax25 import Frame
from .positions import Report, parse_mic_e, parse_position

_TIMESTAMP = r"(?P<timestamp>[0-9]{6}[zh/])"
_POSITION = re.compile(rf"(?:[!=]|[/@]{_TIMESTAMP})(?P<rest>.*)", re.S)
_OBJECT = re.compile(rf";(?P<name>.{{9}})(?P<state>[*_]){_TIMESTAMP}(?P<rest>.*)", re.S)
_ITEM = re.compile(r"\)(?P<name>[^!_]{3,9})(?P<state>[!_])(?P<rest>.*)", re.S)
_STATUS = re.compile(r">(?P<timestamp>[0-9]{6}z)?(?P<text>.*)", re.S)
_MESSAGE = re.compile(r":(?P<addressee>.{9}):(?P<text>.*?)(?:\{(?P<id>[^{]{1,5}))?", re.S)
_RECEIPT = re.compile(r"(ack|rej)([A-Za-z0-9}]{1,5})")
_MIC_E_MARKS = ("`", "'", "\x1c", "\x1d")


def parse(frame: Frame) -> Report:
    if frame.type != "UI":
        return {}
    text = frame.info.decode(errors="replace").rstrip("\r\n")
    try:
        report = _parse_text(text, frame.destination.call)
    except RefusalError:
        return {}
    return {key: value for key, value in report.items() if value not in (None, "")}


def _parse_text(text: str, destination: str) -> Report:
    if text.startswith(_MIC_E_MARKS):
        return {"type": "position", **parse_mic_e(destination, text[1:])}
    if match := _POSITION.fullmatch(text):
        position = parse_position(match["rest"])
        extras = {"timestamp": match["timestamp"], "takes_messages": text[0] in "=@"}
        return {"type": "position", **position, **extras}
    if match := _OBJECT.fullmatch(text) or _ITEM.fullmatch(text):
        return {
            "type": "object" if text[0] == ";" else "item",
            "name": match["name"].rstrip(),
            "alive": match["state"] != "_",
            "timestamp": match.groupdict().get("timestamp"),
            **parse_position(match["rest"]),
        }
    if match := _STATUS.fullmatch(text):
        return {"type": "status", **match.groupdict()}
    if match := _MESSAGE.fullmatch(text):
        addressee = match["addressee"].rstrip()
        if receipt := _RECEIPT.fullmatch(match["text"].rstrip()):
            return {"type": receipt[1], "addressee": addressee, "id": receipt[2]}
        return {"type": "message", **match.groupdict(), "addressee": addressee}
    return {}
