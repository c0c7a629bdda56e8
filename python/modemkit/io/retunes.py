"""Following a radio that was retuned while it recorded."""

import logging
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Reals
from ..dsp.faults import without_faults
from ..units import format_hz
from .readers import Reader

log = logging.getLogger(__name__)

_CLEAN_SHARE = 0.4  # of the rate, either side of the centre
_HARMLESS_SHARE = 0.05  # of the rate; what a smaller move folds over lies in the radio's roll-off
_TAPS, _KAISER_BETA = 129, 7
_TRANSITION_SHARE = 0.035  # of the rate, for that filter


class Tuning(NamedTuple):
    start: int  # the first sample
    centre: float


def best_centre(tunings: Sequence[Tuning], rate: float, wanted: float | None) -> float:
    """The first that has the wanted frequency in its band."""
    centres = [tuning.centre for tuning in tunings]
    if wanted is None:
        return centres[0]
    return min(centres, key=lambda centre: max(abs(centre - wanted), _CLEAN_SHARE * rate))


class RetunedReader:
    """I/Q as if the radio had stayed at `centre`, with silence where it then heard nothing."""

    def __init__(
        self, reader: Reader, tunings: Sequence[Tuning], rate: float, centre: float
    ) -> None:
        self.stream, self.channels, self.length = reader.stream, reader.channels, reader.length
        self._reader, self._starts = reader, [0, *(tuning.start for tuning in tunings[1:])]
        self._shifts = [(tuning.centre - centre) / rate for tuning in tunings]  # cycles a sample
        self._position, self._cycles = 0, 0.0
        self._held: Array = np.zeros(_TAPS - 1, complex)
        if max(map(abs, self._shifts)) > _HARMLESS_SHARE:
            log.warning(
                f"The radio was retuned during {self.stream.name}; only the band around "
                f"{format_hz(centre)} is read. --freq chooses another."
            )

    def read(self, most: int) -> Reals | None:
        following = bisect_right(self._starts, self._position)
        if following < len(self._starts):
            most = min(most, self._starts[following] - self._position)
        if self._position == self._starts[following - 1]:
            self._held = np.zeros_like(self._held)
        if (pairs := self._reader.read(most)) is None:
            return None
        self._position += len(pairs)
        moved = self._move(
            without_faults(pairs).view(np.complex64)[:, 0], self._shifts[following - 1]
        )
        return moved.astype(np.complex64).view(np.float32).reshape(-1, 2)

    def _move(self, samples: Array, shift: float) -> Array:
        width = 1 - abs(shift) - _TRANSITION_SHARE  # of the part that both bands share
        if width <= 0 or not len(samples):
            return np.zeros_like(samples)
        moved: Array = samples * np.exp(
            2j * np.pi * (self._cycles + shift * np.arange(len(samples)))
        )
        self._cycles = (self._cycles + shift * len(samples)) % 1
        if abs(shift) <= _HARMLESS_SHARE:
            return moved
        # The rest has folded over, and would pass for signals at the other edge.
        places = np.arange(_TAPS) - _TAPS // 2
        low_pass = width * np.sinc(width * places) * np.kaiser(_TAPS, _KAISER_BETA)
        moved = np.concatenate([self._held, moved])
        self._held = moved[len(samples) :]
        return np.convolve(moved, low_pass * np.exp(1j * np.pi * shift * places), "valid")

    def skip(self, count: int) -> None:
        self._reader.skip(count)
        self._position = count

    def close(self) -> None:
        self._reader.close()
