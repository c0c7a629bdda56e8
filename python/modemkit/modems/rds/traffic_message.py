"""The contents of a traffic message: ISO 14819-1, 5.3 to 5.5."""

from collections.abc import Iterator

from .groups import Fields, bits, flag

FREE_BITS = 28  # in each group after the first

_FIELD_BITS = (3, 3, 5, 5, 5, 8, 8, 8, 8, 11, 16, 16, 16, 16, 0)  # by label; 15 is reserved
_LABEL_BITS, _LOCATION_BITS = 4, 16
_DURATION, _CONTROL, _SPEED_LIMIT, _EVENT = 0, 1, 3, 9
_QUANTIFIERS = (4, 5)
_TIMES = {7: "starts", 8: "until"}
_CODES = {2: "length_code", 12: "precise_location_code"}
_LOCATIONS = {10: "diversion_route", 11: "destinations", 13: "source_locations"}
_SUPPLEMENT = 6
_DIVERSION_CONTROL, _EXTENT_CONTROLS = 5, {6: 8, 7: 16}
_SPEED_STEP_KMH = 5
_FOREIGN_TABLES = range(0xFC00, 0xFFFD)  # in place of a location, which then follows
_MONTHS = "January February March April May June July August September October November December"


def describe(c: int, d: int, is_encrypted: bool, free: str = "") -> Fields:
    """From the first group's words, and the other groups' free bits as a string of 0 and 1."""
    prefix = "encrypted_" if is_encrypted else ""
    message: Fields = {"event_codes": [bits(c, 10, 0)], f"{prefix}location": d}
    if free and d in _FOREIGN_TABLES and not is_encrypted:
        message["foreign_table"] = {"country_code": bits(d, 9, 6), "location_table": bits(d, 5, 0)}
        message["location"], free = int(free[:_LOCATION_BITS], 2), free[_LOCATION_BITS:]
    extent = bits(c, 13, 11)
    for label, value in _labelled_fields(free):
        if label == _CONTROL and value in _EXTENT_CONTROLS:
            extent += _EXTENT_CONTROLS[value]
        elif label in _LOCATIONS:
            message.setdefault(prefix + _LOCATIONS[label], []).append(value)
        else:
            _add(message, label, value)
    return message | {"extent": f"{'-' if flag(c, 14) else '+'}{extent}"}


def _labelled_fields(free: str) -> Iterator[tuple[int, int]]:
    while "1" in free and len(free) >= _LABEL_BITS:  # zeros fill the last group
        label, free = int(free[:_LABEL_BITS], 2), free[_LABEL_BITS:]
        if label >= len(_FIELD_BITS) or len(free) < (width := _FIELD_BITS[label]):
            return
        yield label, int(free[:width] or "0", 2)
        free = free[width:]


def _add(message: Fields, label: int, value: int) -> None:
    if label == _DURATION:
        message["duration"] = value
    elif label == _CONTROL and value == _DIVERSION_CONTROL:
        message["diversion_advised"] = True
    elif label == _CONTROL:
        message.setdefault("control_codes", []).append(value)
    elif label == _SPEED_LIMIT:
        message["speed_limit"] = f"{_SPEED_STEP_KMH * value} km/h"
    elif label == _EVENT:
        message["event_codes"].append(value)
    elif label == _SUPPLEMENT:
        message.setdefault("supplementary_codes", []).append(value)
    elif label in _QUANTIFIERS:
        quantifier = {"event_code": message["event_codes"][-1], "value": value}
        message.setdefault("quantifiers", []).append(quantifier)
    elif label in _TIMES:
        message[_TIMES[label]] = _time(value)
    elif label in _CODES:
        message[_CODES[label]] = value


def _time(code: int) -> str:
    """Quarter hours of today, hours from the next midnight, days, then half months. All are UTC."""
    if code < 96:
        return f"{code // 4:02}:{code % 4 * 15:02}"
    if code <= 200:
        days, hour = divmod(code - 96, 24)
        return f"{hour:02}:00 " + (f"in {days + 1} days" if days else "tomorrow")
    if code < 232:
        return f"day {code - 200} of the month"
    month, is_end = divmod(code - 232, 2)
    return ("end of " if is_end else "mid-") + _MONTHS.split()[month]
