"""What to listen for in a stream, and at what rate."""

import math
from collections.abc import Sequence

from .listener import Listener
from .scales import BROADCAST, NARROW

HIGHEST_NARROW_RATE = 2_560_000  # narrow modes need seconds of the whole stream kept

_BROADCAST_BAND = 76e6, 108e6  # Japan's and the rest of the world's
_LEAST_BROADCAST_RATE = 170e3


def is_broadcast_band(centre: float | None, samp_rate: float) -> bool:
    low, high = _BROADCAST_BAND
    return centre is not None and low - samp_rate / 2 < centre < high + samp_rate / 2


def coverage(
    listeners: Sequence[Listener], samp_rate: float, is_audio: bool, centre: float | None
) -> tuple[int, list[Listener]]:
    """The rate to bring the stream to, and those of `listeners` whose signals may be in it."""
    is_wide = not is_audio and samp_rate >= _LEAST_BROADCAST_RATE
    if is_wide and centre is None:
        scales = [BROADCAST] if samp_rate > HIGHEST_NARROW_RATE else [BROADCAST, NARROW]
    else:
        scales = [BROADCAST] if is_wide and is_broadcast_band(centre, samp_rate) else [NARROW]
    step = max(scale.rate_step for scale in scales)
    rate = math.ceil(samp_rate / step) * step
    chosen = [each for each in listeners if each.scale in scales and (each.shape or is_audio)]
    return min(rate, HIGHEST_NARROW_RATE) if NARROW in scales else rate, chosen
