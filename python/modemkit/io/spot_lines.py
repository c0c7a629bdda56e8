"""Spots as the lines of a DX cluster, in CW Skimmer's columns."""

import math
import re
from datetime import datetime

from ..events import Event

_SNR_SHIFT_DB = 10 * math.log10(2500 / 500)  # from our bandwidth to CW Skimmer's
# Loggers read by column: kHz from 16 to 23, the call from 26, remarks from 39 and the time from 70.
_KHZ_START, _KHZ_END, _TIME_START = 16, 24, 70
_LONGEST_SPOTTER = _KHZ_START - len("DX de -#:")


def spot_line(spotter: str, spot: Event, when: datetime) -> str:
    """`spot` has its radio frequency, and `when` is in UTC."""
    heading = f"DX de {_shortened(spotter)}-#:"
    hz = (spot.freq or 0) + spot.fields.get("shift", 0) / 2  # RTTY is spotted on its higher tone
    khz = f"{hz / 1000:.1f}".rjust(_KHZ_END - len(heading))
    start = f"{heading}{khz}  {spot.fields['call']:<12} {_remarks(spot)}"
    return f"{start[: _TIME_START - 1]:<{_TIME_START}}{when:%H%M}Z"


def _shortened(spotter: str) -> str:
    """A long call would shift the columns, so it loses what is added to it, and then its end."""
    if len(spotter) > _LONGEST_SPOTTER:
        spotter = max(re.split("[/-]", spotter), key=len)
    return spotter[:_LONGEST_SPOTTER]


def _remarks(spot: Event) -> str:
    """Morse has no mode's name before them, since the Reverse Beacon Network refuses one."""
    snr, after = f"{round((spot.snr or 0) + _SNR_SHIFT_DB):2} dB", spot.fields["after"]
    if "wpm" in spot.fields:
        return f"  {snr}  {round(spot.fields['wpm']):2} WPM  {after}"
    mode = spot.fields.get("variant", spot.mode).upper()
    named = re.search(r"\d+$", mode)
    baud = named[0] if named else round(spot.fields.get("baud", 0))
    return f"{mode} {snr} {baud} BPS {after}" if baud else f"{mode} {snr} {after}"
