"""What a mode tells the skimmer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from ...arrays import Array
from ...events import Event
from .scales import NARROW, Scale
from .shapes import Shape

CERTAIN_FIT = 1e6  # for a mode that does not mistake anything else for its own


class Core(Protocol):
    """Decodes one channel. Its status events say when it gains and loses `sync`."""

    # How well the mode explains the signal, in nats a second. Where two decode the same signal,
    # the greater wins. It is 0 for a mode that almost anything can resemble.
    fit: float

    def process(self, samples: Array) -> list[Event]: ...
    def finish(self) -> list[Event]: ...


@dataclass(frozen=True, eq=False)
class Listener:
    """One way to decode a signal: a mode, or a variant of one."""

    open: Callable[[float, float], Core]  # given the Hz of its 0 Hz and its first sample's time
    rate: int  # of its complex samples, which are flat to 0.4 times that either side
    band: tuple[float, float]  # that a signal fills, in Hz from the `freq` of its events
    shape: Shape | None = None  # to look for. Without one, it is given the whole audio passband
    has_text: bool = True  # from an operator. Otherwise sync alone makes a station
    goes_first: bool = True  # before narrower modes, as which its parts could be misread
    centre: float = 0  # Hz from the dial to the middle of the signal, or 0 if it goes over FM

    @property
    def scale(self) -> Scale:
        return self.shape.scale if self.shape else NARROW

    @property
    def width(self) -> float:
        return self.band[1] - self.band[0]
