"""Reports in words: messages, bulletins, status, queries and capabilities. Chapters 14 to 18."""

import re

from . import telemetry
from .values import KM_PER_MILE, LOCATOR, Report, cut_out, matched, place, place_of_locator

# With reply-acks, an id is followed by a brace, and by the id of the message that it answers.
_ID = r"(?P<id>[^{}]{1,5})(?P<brace>\}(?P<reply_ack>[^{}]{0,5}))?"
_MESSAGE = re.compile(rf":(?P<addressee>.{{9}}):(?P<text>.*?)(?:\{{{_ID})?", re.S)
_RECEIPT = re.compile(rf"(?P<type>ack|rej)(?=[A-Za-z0-9}}]+$){_ID}")
_BULLETIN = re.compile(r"BLN([0-9A-Z])(.*)", re.S)
_DIRECTED_QUERY = re.compile(r"\?(APRS[A-Z]|PING)\??.*", re.S)

_STATUS = re.compile(r">(?P<timestamp>[0-9]{6}z)?(?P<text>.*)", re.S)
_STATUS_LOCATOR = re.compile(rf"({LOCATOR})([/\\0-9A-Z][!-~])(?: (.*))?", re.S)
_BEAM = re.compile(r"\^([0-9A-Z])([1-K])$")

_DEGREES = r" *(-?[0-9]{1,3}(?:\.[0-9]*)?)"
_QUERY = re.compile(rf"\?([A-Z]{{2,9}})\?(?:{_DEGREES},{_DEGREES},([0-9]{{4}}))? *")
_USER_DEFINED = re.compile(r"\{(.)(.)(.*)", re.S)


def parse_message(text: str) -> Report:
    match = matched(_MESSAGE, text)
    addressee, words = match["addressee"].rstrip(), match["text"]
    if receipt := _RECEIPT.fullmatch(words.rstrip()):
        return {"type": receipt["type"], "addressee": addressee, **_ids(receipt)}
    report = {"type": "message", "addressee": addressee, "text": words, **_ids(match)}
    if bulletin := _BULLETIN.fullmatch(addressee):
        report |= {"bulletin": bulletin[1], "group": bulletin[2]}
    if query := _DIRECTED_QUERY.fullmatch(words):
        report["query"] = query[1]
    return report | {"telemetry": telemetry.read_definition(words) or None}


def _ids(match: re.Match[str]) -> Report:
    offer = True if match["brace"] else None
    return {"id": match["id"], "takes_reply_acks": offer, "reply_ack": match["reply_ack"]}


def parse_status(text: str) -> Report:
    report = {"type": "status", **matched(_STATUS, text).groupdict()}
    if not report["timestamp"] and (match := _STATUS_LOCATOR.fullmatch(report["text"])):
        report |= place_of_locator(match[1]) | {"symbol": match[2], "text": match[3] or ""}
    if match := _BEAM.search(report["text"]):
        watts = 10 * (ord(match[2]) - ord("0")) ** 2
        beam = {"antenna_direction": 10 * int(match[1], 36), "erp_w": watts}
        report |= beam | {"text": cut_out(match).rstrip()}
    return report


def parse_query(text: str) -> Report:
    query, latitude, longitude, miles = matched(_QUERY, text).groups()
    report = {"type": "query", "query": query}
    if not miles:
        return report
    radius = round(int(miles) * KM_PER_MILE, 1)
    return report | {"footprint": place(float(latitude), float(longitude)) | {"radius_km": radius}}


def parse_capabilities(text: str) -> Report:
    tokens = [each.strip() for each in text[1:].split(",") if each.strip()]
    return {"type": "capabilities", "capabilities": tokens} if tokens else {}


def parse_user_defined(text: str) -> Report:
    user, kind, data = matched(_USER_DEFINED, text).groups()
    return {"type": "user_defined", "user": user, "kind": kind, "text": data}
