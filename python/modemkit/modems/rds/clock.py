"""Clock time, in group 4A, and the start of a programme item."""

from datetime import UTC, datetime, timedelta, timezone

from .groups import Fields, bits, flag

_DAY_ZERO = datetime(1858, 11, 17, tzinfo=UTC)  # of the modified Julian date
_HALF_HOUR = timedelta(minutes=30)
_DAYS = range(45700, 88069)  # 1984, the year of RDS, to 2099; with no clock, encoders send anything
_ZONES = range(-24, 29)  # half hours


def decode_clock(b: int, c: int, d: int) -> Fields:
    day = bits(b, 1, 0) << 15 | bits(c, 15, 1)
    hour, minute = (c & 1) << 4 | bits(d, 15, 12), bits(d, 11, 6)
    offset = -bits(d, 4, 0) if flag(d, 5) else bits(d, 4, 0)
    if day not in _DAYS or offset not in _ZONES or hour > 23 or minute > 59:
        return {}
    zone = timezone(offset * _HALF_HOUR)
    local = (_DAY_ZERO + timedelta(days=day, hours=hour, minutes=minute)).astimezone(zone)
    return {"clock_time": local.isoformat().replace("+00:00", "Z")}


def encode_clock(local: datetime) -> tuple[int, int, int]:
    """The last five bits of block B, and blocks C and D."""
    utc, day = local.astimezone(UTC), (local - _DAY_ZERO).days
    offset = round((local.utcoffset() or timedelta()) / _HALF_HOUR)
    d = (utc.hour & 15) << 12 | utc.minute << 6 | (offset < 0) << 5 | abs(offset)
    return day >> 15, (day & 0x7FFF) << 1 | utc.hour >> 4, d


def decode_item(word: int | None) -> Fields:
    if word is None:
        return {}
    day, hour, minute = bits(word, 15, 11), bits(word, 10, 6), bits(word, 5, 0)
    if day == 0 or hour > 24 or minute > 59:
        return {}
    started = {"day": day, "time": f"{hour:02}:{minute:02}"}
    return {"prog_item_number": word, "prog_item_started": started}
