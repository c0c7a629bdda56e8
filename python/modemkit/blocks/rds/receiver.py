"""Receiving RDS."""

import numpy as np
import pmt

from ...arrays import Array
from ...modems.rds.decoder import Decoder as SymbolDecoder
from ...modems.rds.demodulator import Demodulated, Demodulator, Reading
from ...modems.rds.hex_log import LogReader
from ...modems.rds.waveform import BIT_RATE, TOP_HZ
from ..base import Hier, StreamBlock
from ..tuning import item_type
from ..wfm.fm import RECEIVING_RATE, FmInput
from ..wfm.stereo import SOUND_RATE, StereoDecoder
from .group_port import GroupDecoder

_READING = pmt.intern("rds_reading")


class rds_demodulator(StreamBlock):
    """A multiplex in; soft symbols out, at 1187.5 a second, and the same for a constellation.

    Once a second a soft symbol is tagged `rds_reading`: its time, Eb/N0 and 1 if there is a pilot.
    """

    def __init__(self, samp_rate: float = 171000) -> None:
        super().__init__(np.float32, [np.float32], [np.complex64])
        self._demodulator = Demodulator(samp_rate)
        self.set_relative_rate(BIT_RATE / samp_rate)

    def process(self, items: Array) -> None:
        self._give(self._demodulator.process(items))

    def finish(self) -> None:
        self._give(self._demodulator.finish())

    def _give(self, symbols: Demodulated) -> None:
        for symbol, *values in symbols.readings:
            self.add_item_tag(0, symbol, _READING, pmt.init_f64vector(len(values), values))
        self.emit(symbols.soft)
        self.emit(symbols.points, 1)


class rds_decoder(GroupDecoder):
    """Soft symbols in, as log-likelihood ratios; an event out for each group."""

    def __init__(self, rbds: bool = False, hex: bool = False) -> None:
        super().__init__(np.float32)
        self._decoder = SymbolDecoder(rbds, hex)
        self._was_retuned = False

    def forget_station(self) -> None:
        self._was_retuned = True

    def process(self, items: Array) -> None:
        if self._was_retuned:
            self._was_retuned = False
            self._decoder.forget_station()
        first, readings = self.items_processed, []
        for tag in self.get_tags_in_range(0, first, first + len(items), _READING):
            time, snr, has_pilot = pmt.f64vector_elements(tag.value)
            readings.append(Reading(tag.offset, time, snr, bool(has_pilot)))
        self.publish(self._decoder.process(items, readings))

    def finish(self) -> None:
        self.publish(self._decoder.finish())


class rds_log_reader(GroupDecoder):
    """The bytes of a hex log in; an event out for each group."""

    most_items_per_call = 1 << 14

    def __init__(self, rbds: bool = False, hex: bool = False) -> None:
        super().__init__(np.uint8)
        self._reader = LogReader(rbds, hex)

    def process(self, items: Array) -> None:
        self.publish(self._reader.process(items.tobytes()))

    def finish(self) -> None:
        self.publish(self._reader.finish())


class rds_receiver(Hier):
    """I/Q, or a multiplex as audio, in; events, symbols and, with `sound`, left and right out."""

    def __init__(
        self,
        samp_rate: float = RECEIVING_RATE,
        signal: str = "iq",
        offset: float = 0,
        rbds: bool = False,
        hex: bool = False,
        sound: bool = True,
        emphasis: float = 50,
        sound_rate: float = SOUND_RATE,
    ) -> None:
        super().__init__([item_type(signal)], [np.complex64, *[np.float32] * 2 * sound])
        self._front_end = FmInput(samp_rate, signal, offset, TOP_HZ)
        demodulator, self.decoder = rds_demodulator(self._front_end.rate), rds_decoder(rbds, hex)
        *_, multiplex = chain = [self, *self._front_end.chain]
        self.connect(*chain, demodulator, self.decoder)
        self.offer((demodulator, 1), 0)
        self.offer_events(self.decoder)
        self.offer_messages("groups", self.decoder)
        if sound:
            stereo = StereoDecoder(self._front_end.rate, sound_rate, emphasis)
            self.connect(multiplex, stereo)
            for port in range(2):
                self.offer((stereo, port), 1 + port)

    def set_offset(self, offset: float) -> None:
        self._front_end.set_offset(offset)
        self.decoder.forget_station()
