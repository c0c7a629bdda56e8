"""The demodulators of 1200 baud packet radio, built from lib/packet/.

An object must be used by one thread at a time.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Reals

class CoherentLane:
    """What sets one of the coherent detector's eight lanes apart.

    taps               TAPS of them, symmetric, to filter the audio
    tones_hz           the low and the high one
    limit              at which the audio is clipped, where a clean signal peaks at 1
    forgetting_factor  the share of the phase reference that is kept from bit to bit: 0.3 to 0.99
    slip_cost          of a bit that is a sample too long or short, where a clean bit scores 0.5
    level_gain         how fast each tone's level is learnt
    frequency_gain     how fast each tone's frequency is learnt
    repairs            whether the next best paths are tried when the checksum fails
    """

    TAPS: int

    def __init__(
        self,
        taps: Sequence[float],
        tones_hz: tuple[float, float],
        limit: float,
        forgetting_factor: float,
        slip_cost: float,
        level_gain: float,
        frequency_gain: float,
        repairs: bool,
    ) -> None: ...

class NoncoherentLane:
    """What sets one of the noncoherent detector's eight lanes apart.

    taps        of the low and the high tone's filter: TAPS each, conjugate about the middle
    limits      whether the two envelopes are scaled to a constant sum
    clock_gain  the share of the timing error that each change of tone corrects
    """

    TAPS: int

    def __init__(
        self, taps: tuple[Sequence[complex], Sequence[complex]], limits: bool, clock_gain: float
    ) -> None: ...

class Frame:
    data: bytes  # without the checksum, which was right. If repaired, it has valid call signs
    repairs: int  # places in which its path differs from the best one
    time: float  # s from the first sample to the end of the closing flag
    snr: float  # Eb/N0, as a ratio
    mean: float  # of the audio

class Demodulator:
    """Takes audio at 9600 Hz and any level. Gives every lane's frames, and a reading every 8 bits:

    time       s from the first sample; every frame that ended before it has been given
    bit_end    the last sample of the last bit, in the coherent lane with the highest Eb/N0
    snr        that Eb/N0, as a ratio
    mean       of the audio
    is_locked  whether any lane of either detector has held the signal since a clean preamble
    flags      the most that any coherent lane has just heard in a row
    changes    of tone within the 8 bits, in the lane of `snr`
    """

    def __init__(
        self, coherent: Sequence[CoherentLane], noncoherent: Sequence[NoncoherentLane]
    ) -> None: ...
    def process(self, audio: Array) -> tuple[list[Frame], NDArray[np.void]]: ...
    @property
    def failed_checksums(self) -> int:
        """How many candidates all the lanes together have tried in vain."""

class Discriminator:
    """Takes FM as I/Q at 28.8 kHz and any level, and gives its frequency in Hz at 9600 Hz."""

    DELAY: int  # I/Q samples

    def process(self, samples: Array) -> Reals: ...

def checksum(frame: bytes) -> int:
    """CRC-16/X.25."""
