"""The RTTY receiver, built from lib/rtty/."""

from ..arrays import Array

class Readings:
    hz: list[float]  # of space and of mark
    baud: float
    stop_bits: float
    snr_hz: float  # the signal's power over the noise in 1 Hz
    coherence: float  # how far the phase is being used, from 0 to 1

class SoftCharacter:
    time: float  # s, at its stop
    likelihoods: Array  # of the 32 codes; the greatest is 1
    follows_gap: bool  # in the signal, so characters before it may be missing
    evidence: float  # nats for RTTY, against noise of the same power
    readings: Readings

class Receiver:
    """Takes complex samples at any level, at a `rate` of 8000 or 1000."""

    def __init__(self, rate: int, lowest_hz: float, highest_hz: float) -> None: ...
    def tune(self, hz: float | None) -> None:
        """Reads only a signal that lies over `hz`; with None, the strongest."""

    def process(self, samples: Array) -> list[SoftCharacter]: ...
    def flush(self) -> list[SoftCharacter]:
        """The input has ended: gives what can still be decoded."""

    def readings(self) -> Readings | None:
        """Of the station that is being read."""

    def decided_until(self) -> float:
        """No character that ends earlier is still to come, unless the squelch is in doubt."""
