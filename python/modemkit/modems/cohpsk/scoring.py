"""Counting bit errors in frames that carry no numbers."""

import numpy as np

from ...arrays import Bits
from .waveform import BITS_PER_FRAME

_GUESSING = BITS_PER_FRAME // 2  # wrong bits in a frame that is missing
_RECOGNISABLE = 18  # wrong bits; two unrelated frames come this close once in 190 times


def count_errors(sent: Bits, received: Bits) -> int:
    """Wrong bits, with the frames paired off in order in the way that gives the fewest.

    A frame that was not received counts as half wrong. A spurious one costs nothing.
    """
    sent_frames, received_frames = (
        np.pad(bits.ravel(), (0, -bits.size % BITS_PER_FRAME)).reshape(-1, BITS_PER_FRAME)
        for bits in (sent, received)
    )
    # gain[n]: the most bits better than guessing that the first n frames sent can be.
    gain = np.zeros(len(sent_frames) + 1, int)
    for frame in received_frames:
        wrong = np.sum(sent_frames != frame, axis=1)
        if_paired = gain[:-1] + (_GUESSING - wrong) * (wrong <= _RECOGNISABLE)
        gain[1:] = np.maximum.accumulate(np.maximum(gain[1:], if_paired))
    return int(_GUESSING * len(sent_frames) - gain[-1])
