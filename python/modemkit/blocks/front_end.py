"""A receiver's tuner, with the radio's centre spike taken out of its output."""

import numpy as np

from ..arrays import Array
from ..dsp.spike import Carrier, SpikeRemover
from .base import Hier, StreamBlock
from .tuning import Band, item_type, tuner


class _SpikeFilter(StreamBlock):
    remover: SpikeRemover

    def __init__(self) -> None:
        super().__init__(np.complex64, [np.complex64])

    def process(self, items: Array) -> None:
        self.emit(self.remover.process(items))


class FrontEnd(Hier):
    """Like `tuner`. `carrier` tells what the signal itself has at the dial."""

    def __init__(
        self,
        samp_rate: float,
        modem_rate: float,
        signal: str,
        offset: float,
        sideband: str = "upper",
        band: Band = (0, 0),
        carrier: Carrier = Carrier.NONE,
    ) -> None:
        super().__init__([item_type(signal)], [np.complex64])
        self._tuner = tuner(samp_rate, modem_rate, signal, offset, sideband, band)
        self._rate, self._carrier = modem_rate, carrier
        self._sign = 1 if sideband == "lower" else -1
        self._filter = _SpikeFilter()
        self.set_offset(offset)
        self.connect(self, self._tuner, *[self._filter] * (signal == "iq"), self)

    def set_offset(self, offset: float) -> None:
        self._tuner.set_offset(offset)
        self._filter.remover = SpikeRemover(self._rate, self._sign * offset, self._carrier)
