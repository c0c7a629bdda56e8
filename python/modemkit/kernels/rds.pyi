"""The RDS demodulator and block code, built from lib/rds/."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array

class Demodulator:
    """Takes a multiplex at 120 kHz or more, at any level, and gives a record for each symbol:

    time   s from the first sample
    point  complex, near 1 or -1
    soft   log-likelihood ratio, before the differential code is undone
    snr    Eb/N0, not in dB, and so rough that only a mean of many is of use
    """

    def __init__(self, sample_rate: float) -> None: ...
    def process(self, multiplex: Array) -> NDArray[np.void]: ...
    def flush(self) -> NDArray[np.void]:
        """The input has ended: gives the symbols that were held back."""

class Deframer:
    """Takes the soft values of symbols, and gives a record for each group while in sync:

    start        the count of symbols before the group
    words        of its four blocks
    confidences  the chance that each word is right, or 0 for a lost block
    """

    def __init__(self) -> None: ...
    def process(self, soft: Array) -> NDArray[np.void]: ...
    def flush(self) -> NDArray[np.void]:
        """The input has ended: gives the groups that were held back."""

    def forget_station(self) -> None:
        """Stop expecting the words that have come so far."""

    @property
    def in_sync(self) -> bool: ...

def encode_group(a: int, b: int, c: int, d: int) -> list[int]:
    """The four blocks of 26 bits."""
