"""The squelch as a block."""

import numpy as np

from ...arrays import Array
from ...modems.analog.squelch import Squelch
from ..pdus import Decoder


class SquelchGain(Decoder):
    """The channel in; events, and the gain to multiply its sound by, out."""

    def __init__(self, squelch: Squelch) -> None:
        super().__init__(np.complex64, [np.float32])
        self._squelch = squelch

    def process(self, items: Array) -> None:
        gains, events = self._squelch.process(items)
        self.emit(gains)
        self.publish(events)

    def finish(self) -> None:
        self.emit(self._squelch.finish())
