"""Commands that arrive as messages."""

import math
from collections.abc import Sequence
from typing import Any

import pmt

from ..errors import RefusalError

_FREQ = pmt.intern("freq")


def message_frequency(message: Any) -> float:
    """The Hz in the pair `(freq . Hz)` that a click on a Qt sink sends.

    A dictionary with the key `freq`, as radios take, or a bare number will do too.
    """
    value = message
    if pmt.is_pair(message) and pmt.eq(pmt.car(message), _FREQ):
        value = pmt.cdr(message)
    elif pmt.is_dict(message):
        value = pmt.dict_ref(message, _FREQ, pmt.PMT_NIL)
    hz = pmt.to_python(value) if pmt.is_number(value) or pmt.is_uint64(value) else None
    if not isinstance(hz, int | float) or not math.isfinite(hz):
        raise RefusalError("it is not a frequency, such as the pair (freq . 1000)")
    return float(hz)


def message_settings(message: Any, names: Sequence[str]) -> dict[str, Any]:
    """The values in a dictionary whose keys are among `names`, or in one such pair."""
    is_one = pmt.is_pair(message) and pmt.is_symbol(pmt.car(message))
    try:
        settings = dict([pmt.to_python(message)]) if is_one else pmt.to_python(message)
    except ValueError:  # it holds something that Python has no type for
        settings = None
    if not isinstance(settings, dict) or settings.keys() - names:
        raise RefusalError(f"it is not a dictionary of {', '.join(names)}")
    return settings


def clicked_tuning(
    message: Any, is_iq: bool, sideband: str, offset: float, reach: float, usual_tone: float
) -> tuple[float, float]:
    """The offset and the tone that receive a click on the input's spectrum.

    In I/Q, a click more than `reach` Hz from the dial moves the dial, to hear it at `usual_tone`.
    """
    hz = message_frequency(message)
    if not is_iq:
        return offset, abs(hz)
    sense = -1 if sideband == "lower" else 1
    if abs(hz - offset) > reach:
        return hz - sense * usual_tone, usual_tone
    return offset, sense * (hz - offset)
