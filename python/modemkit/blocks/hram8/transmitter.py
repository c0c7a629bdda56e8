"""Sending HRAM8."""

import numpy as np

from ...arrays import Array
from ...modems.hram8.modulator import HIGHEST_RATE, Modulator, SidebandModulator
from ...modems.hram8.waveform import BASE_HZ, LEVEL_RATIO, SAMPLE_RATE, Waveform
from ..base import Hier, StreamBlock
from ..bursts import END_OF_BURST, START_OF_BURST, BurstSource
from ..tuning import item_type, upconverter

_SAMPLES_PER_CALL = 1 << 16


class hram8_modulator(BurstSource):
    """PDUs of bytes in; the published audio at `samp_rate` out."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        base: float = BASE_HZ,
        ratio: float = LEVEL_RATIO,
        frame_sync: bool = False,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        super().__init__(
            Modulator(samp_rate, base, ratio, frame_sync), np.float32, continuous, end_lines
        )


class hram8_stream_modulator(StreamBlock):
    """A stream of bytes in; the published audio at `samp_rate` out, as one burst."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        base: float = BASE_HZ,
        ratio: float = LEVEL_RATIO,
        frame_sync: bool = False,
    ) -> None:
        super().__init__(np.uint8, [np.float32])
        self._modulator = Modulator(samp_rate, base, ratio, frame_sync)
        length = Waveform(base, ratio).character_length(samp_rate)
        self.set_relative_rate(length, 1)
        self.most_items_per_call = 1 + _SAMPLES_PER_CALL // length
        self._last: Array = np.zeros(0, np.float32)  # one sample waits, to carry the closing tag

    def process(self, items: Array) -> None:
        if not self.items_processed:
            self.tag_output(START_OF_BURST)
        self._modulator.queue(items.tobytes())
        pieces = [self._last]
        while self._modulator.backlog:
            pieces.append(self._modulator.pull(may_idle=False))
        samples, self._last = np.split(np.concatenate(pieces), [-1])
        self.emit(samples)

    def finish(self) -> None:
        if len(self._last):
            self.tag_output(END_OF_BURST)
            self.emit(self._last)


class hram8_transmitter(Hier):
    """PDUs of bytes in; audio or I/Q at any rate out."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        base: float = BASE_HZ,
        ratio: float = LEVEL_RATIO,
        frame_sync: bool = False,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        super().__init__([], [item_type(signal)])
        band = Waveform(base, ratio).band
        converter = upconverter(samp_rate, SAMPLE_RATE, signal, offset, sideband, band)
        self.modulator: BurstSource
        if signal == "audio" and SAMPLE_RATE <= samp_rate <= HIGHEST_RATE:
            # The published waveform depends on the rate, so resampling would give another.
            self.modulator = hram8_modulator(
                samp_rate, base, ratio, frame_sync, continuous, end_lines
            )
            self.connect(self.modulator, self)
        else:
            sender = SidebandModulator(base, ratio, frame_sync)
            self.modulator = BurstSource(sender, np.complex64, continuous, end_lines)
            self.connect(self.modulator, converter, self)
        self.accept_messages("pdus", self.modulator)
        self.set_offset = converter.set_offset
