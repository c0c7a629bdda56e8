"""Receiving HRAM8."""

import numpy as np

from ...arrays import Array
from ...events import Event, Kind
from ...modems.hram8.demodulator import Demodulator
from ...modems.hram8.waveform import BASE_HZ, LEVEL_RATIO, SAMPLE_RATE, Waveform
from ..base import Hier
from ..front_end import FrontEnd
from ..pdus import Decoder
from ..tuning import item_type


class hram8_demodulator(Decoder):
    """Complex samples at 8 kHz in; events out, and optionally the bytes and nine symbols each."""

    def __init__(self, base: float = BASE_HZ, ratio: float = LEVEL_RATIO) -> None:
        super().__init__(np.complex64, optional_outputs=[np.uint8, np.complex64])
        self._demodulator = Demodulator(base, ratio, lambda symbols: self.emit(symbols, 1))

    def process(self, items: Array) -> None:
        self._give(self._demodulator.process(items))

    def finish(self) -> None:
        self._give(self._demodulator.finish())

    def _give(self, events: list[Event]) -> None:
        self.publish(events)
        if data := b"".join(event.data for event in events if event.kind == Kind.DATA):
            self.emit(np.frombuffer(data, np.uint8))


class hram8_receiver(Hier):
    """Audio or I/Q at any rate in; bytes, symbols and events out, as from `hram8_demodulator`."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        base: float = BASE_HZ,
        ratio: float = LEVEL_RATIO,
    ) -> None:
        super().__init__([item_type(signal)], [np.uint8, np.complex64])
        self.demodulator = hram8_demodulator(base, ratio)
        band = Waveform(base, ratio).band
        front_end = FrontEnd(samp_rate, SAMPLE_RATE, signal, offset, sideband, band)
        self.connect(self, front_end, self.demodulator)
        self.offer((self.demodulator, 0), 0)
        self.offer((self.demodulator, 1), 1)
        self.offer_events(self.demodulator)
        self.set_offset = front_end.set_offset
