"""Sending packet radio."""

from gnuradio import blocks

from ...modems.packet.modulator import Modulator
from ...modems.packet.waveform import BANDS, MODULATOR_RATE
from ..base import Hier
from ..bursts import BurstSource
from ..tuning import item_type, upconverter


class packet_modulator(BurstSource):
    """Frames or monitor lines in on `pdus`; bursts of audio, or of FM as I/Q, at 48 kHz out."""

    def __init__(
        self,
        signal: str = "audio",
        level: float = 0.5,
        tx_delay: float = 0.3,
        continuous: bool = False,
    ) -> None:
        modulator = Modulator(signal == "iq", level, tx_delay)
        super().__init__(modulator, item_type(signal), continuous)
        self.set_level, self.set_tx_delay = modulator.set_level, modulator.set_tx_delay


class packet_transmitter(Hier):
    """Frames or monitor lines in on `pdus`; audio for a radio, or FM as I/Q, at any rate out."""

    def __init__(
        self,
        samp_rate: float = MODULATOR_RATE,
        signal: str = "audio",
        offset: float = 0,
        level: float = 0.5,
        tx_delay: float = 0.3,
        continuous: bool = False,
    ) -> None:
        super().__init__([], [item_type(signal)])
        self.modulator = packet_modulator(signal, level, tx_delay, continuous)
        converter = upconverter(samp_rate, MODULATOR_RATE, signal, offset, band=BANDS[signal])
        to_complex = [] if signal == "iq" else [blocks.float_to_complex()]
        self.connect(self.modulator, *to_complex, converter, self)
        self.accept_messages("pdus", self.modulator)
        self.set_offset = converter.set_offset
        self.set_level, self.set_tx_delay = self.modulator.set_level, self.modulator.set_tx_delay
