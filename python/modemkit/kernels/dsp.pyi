"""Filters that several modems share, built from lib/dsp/."""

from collections.abc import Sequence

from ..arrays import Array, Complexes

class Downconverter:
    """The taps are symmetric, and frequencies are in cycles a sample."""

    def __init__(self, taps: Sequence[float], factor: int, frequency: float) -> None: ...
    def process(self, samples: Array) -> Complexes:
        """Takes a multiple of `factor` samples."""

    def retune(self, frequency: float) -> None:
        """Moves up by so much, as if it had always been tuned there."""
