"""Receiving PSK31."""

import numpy as np

from ...arrays import Array
from ...errors import require_range
from ...events import Event, Kind
from ...modems.psk31.receiver import Receiver
from ...modems.psk31.text import TextDecoder
from ...modems.psk31.varicode import BitReader
from ...modems.psk31.waveform import (
    HIGHEST_TONE,
    MODE,
    SAMPLE_RATE,
    require_tone,
    variant_named,
    variant_to_receive,
)
from ..commands import message_frequency
from ..monitor import Monitor
from ..pdus import Decoder
from ..tone_receiver import ToneReceiver

_FLAT_HZ = 3200  # from the dial; a click further away moves the dial
_MID_PASSBAND_HZ = 1500


class psk31_demodulator(Decoder):
    """Complex samples at 8 kHz in; events out, and the phase steps and bits behind them.

    A `tone` of 0 finds the strongest signal above 0 Hz or, with `both_sides`, either side of it.
    The `variant` "auto" finds that of each over.
    """

    def __init__(
        self,
        tone: float = 0,
        variant: str = "bpsk31",
        language: bool = True,
        both_sides: bool = False,
    ) -> None:
        super().__init__(np.complex64, optional_outputs=[np.complex64, np.uint8])
        self.set_tone(tone)
        self.set_variant(variant)
        self.set_language(language)
        self._applied = self._variant, self._tone, self._language
        self._receiver = Receiver(*self._applied, both_sides)
        self.on_message("freq", lambda message: self.set_tone(message_frequency(message)))

    def set_tone(self, tone: float) -> None:
        require_tone(tone)
        self._tone = tone

    def set_variant(self, variant: str) -> None:
        self._variant = variant_to_receive(variant)

    def set_language(self, language: bool) -> None:
        self._language = language

    def process(self, items: Array) -> None:
        if (wanted := (self._variant, self._tone, self._language)) != self._applied:
            self._applied = wanted
            self._receiver.retune(*wanted)
        self._send(self._receiver.process(items))

    def finish(self) -> None:
        self._send(self._receiver.finish())

    def _send(self, events: list[Event]) -> None:
        self.publish(events)
        for port, pieces in enumerate(zip(*self._receiver.symbols(), strict=True)):
            self.emit(np.concatenate(pieces), port)


class psk31_varicode_decoder(Decoder):
    """Bits in, one per byte, from a demodulator of your own; text events out."""

    def __init__(self, variant: str = "bpsk31") -> None:
        super().__init__(np.uint8)
        self._baud = variant_named(variant).baud
        self._reader, self._text = BitReader(), TextDecoder()

    def process(self, items: Array) -> None:
        for index, byte in self._reader.read((items & 1).tolist()):
            self._send(index, *self._text.decode(bytes([byte])))

    def finish(self) -> None:
        self._send(0, *self._text.decode(b"", final=True))

    def _send(self, index: int, erase: int, text: str) -> None:
        if erase or text:
            time = (self.items_processed + index) / self._baud
            self.publish([Event(MODE, Kind.TEXT, time, text=text, fields={"erase": erase})])


class psk31_receiver(ToneReceiver):
    """Audio or I/Q at any rate in; events, symbols, bits and, with `sound`, audio at 8 kHz out.

    A `tone` of 0 finds the strongest signal, and the `variant` "auto" that of each over. `freq`
    takes a click on the input's spectrum.
    """

    click_reach, usual_tone = _FLAT_HZ, _MID_PASSBAND_HZ

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = 0,
        variant: str = "bpsk31",
        language: bool = True,
        sound: bool = True,
    ) -> None:
        super().__init__(signal, [np.complex64, np.uint8, *[np.float32] * sound])
        self.demodulator = psk31_demodulator(0, variant, language, both_sides=self._is_iq)
        front_end = self._tune(samp_rate, SAMPLE_RATE, offset, sideband, tone)
        self.connect(front_end, self.demodulator)
        self.offer((self.demodulator, 0), 0)
        self.offer((self.demodulator, 1), 1)
        if sound:
            monitor = Monitor(SAMPLE_RATE)
            self.connect(front_end, monitor)
            self.offer(monitor, 2)
        self.offer_events(self.demodulator)
        self.set_variant = self.demodulator.set_variant
        self.set_language = self.demodulator.set_language

    def set_tone(self, tone: float) -> None:
        require_range("tone", tone, -HIGHEST_TONE if self._is_iq else 0, HIGHEST_TONE, "Hz")
        self.demodulator.set_tone(tone)
