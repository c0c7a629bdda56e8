"""The blind equaliser for broadcast FM, built from lib/wfm/."""

from ..arrays import Array, Complexes

SAMPLE_RATE: int

class Equaliser:
    """Takes a station at `SAMPLE_RATE`, at any level, and gives it without echoes and neighbours.

    The output is in step with the input. Only its phase is of use.
    """

    def __init__(self) -> None: ...
    def process(self, samples: Array) -> Complexes: ...
    def flush(self) -> Complexes:
        """The input has ended: gives the samples that were held back."""

    def restart(self) -> None:
        """The input is now another station."""

    @property
    def is_adapting(self) -> bool:
        """Whether it is at work, if only in the background."""

    @property
    def is_engaged(self) -> bool:
        """Whether the output is filtered. Otherwise it is the input."""
