"""The cohpsk (FreeDV 700C) demodulator and source decoder, built from lib/cohpsk/."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Bits, Complexes, Reals

class Demodulator:
    """Takes real or complex samples at 8 kHz, at any level, and gives a record for each frame:

    time          s from the first sample to the frame's start
    soft_bits     56 log-likelihood ratios, positive for 1
    symbols       28 equalised symbols, near 1, j, -1 or -j
    snr_db        in 3 kHz; the sender's clipper holds it under about 20
    offset_hz     mistuning
    first         true for the first frame of an over, or after a move to another signal
    before_pause  true if the next frame is in doubt, and so will come late or never
    """

    def __init__(self, diversity: bool = True) -> None: ...
    def process(self, samples: Array) -> NDArray[np.void]: ...
    def flush(self) -> NDArray[np.void]:
        """The input has ended: gives the frames that can still be decoded, and drops sync."""

    @property
    def in_sync(self) -> bool: ...

class SourceDecoder:
    """Soft bits of Codec 2 700C in, the bits for the vocoder out.

    The tables are those of lib/cohpsk/speech_model.h, with no coupling for the shape.
    """

    def __init__(
        self,
        priors: Sequence[Array],
        transitions: Sequence[Array],
        couplings: Sequence[Array],
        codebooks: Sequence[Array],
    ) -> None: ...
    def process(self, soft_bits: Array) -> Bits:
        """Takes whole frames of 28. After every second one, gives all but the latest."""

    def flush(self) -> Bits:
        """Gives the frames that are held."""

    def restart(self) -> Bits:
        """Flushes, and forgets the speaker."""

# The inner steps, for 14 carriers. Baseband is sampled at 2400 Hz, with 1500 Hz moved to zero.

def matched_filter(baseband: Array, offset_hz: float) -> Complexes:
    """A row of 14 symbols for each pulse that starts at a multiple of 32 samples."""

def search_turns(baseband: Array) -> Complexes:
    """The pilots' mean turn from frame to frame, for 41 mistunings and 24 timings."""

def smooth(looks: Array, width: float) -> Complexes:
    """The channel's gain at each of 48 rows, from the noisy looks at it in the other rows."""

def decide(rows: Array, gains: Array, weights: Array) -> tuple[Reals, Complexes]:
    """Soft bits (n, 7, 2) and soft symbols (n, 14). Weights are one over the noise power."""
