"""Receiving packet radio."""

from collections.abc import Sequence

import numpy as np
import pmt
from gnuradio import blocks

from ...arrays import Array
from ...dsp.spike import Carrier
from ...events import Event, Kind
from ...modems.packet.demodulator import Demodulator
from ...modems.packet.discriminator import Discriminator
from ...modems.packet.eye import Eye
from ...modems.packet.waveform import BANDS, IQ_RATE, SAMPLE_RATE
from ..base import Hier, StreamBlock
from ..front_end import FrontEnd
from ..pdus import Decoder, event_to_pdu
from ..tuning import item_type

_PDUS = pmt.intern("pdus")


class packet_discriminator(StreamBlock):
    """FM as I/Q at 28.8 kHz in, up to 5 kHz off centre; its frequency in Hz at 9600 Hz out."""

    def __init__(self) -> None:
        super().__init__(np.complex64, [np.float32])
        self.set_relative_rate(SAMPLE_RATE, IQ_RATE)
        self._discriminator = Discriminator()

    def process(self, items: Array) -> None:
        self.emit(self._discriminator.process(items))

    def finish(self) -> None:
        self.emit(self._discriminator.finish())


class packet_demodulator(Decoder):
    """Audio at 9600 Hz in; frames and status out on `events`, and the frames alone on `pdus`.

    If the audio is `in_hertz`, as from `packet_discriminator`, the carrier's offset is reported.
    The optional output is for an eye diagram: the soft tone decision, 8 samples a bit.
    """

    def __init__(self, in_hertz: bool = False) -> None:
        super().__init__(np.float32, optional_outputs=[np.float32])
        self.message_port_register_out(_PDUS)
        self._demodulator = Demodulator(in_hertz)

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if bool(outputs) != bool(self._demodulator.eye):
            self._demodulator.eye = Eye(self.items_processed) if outputs else None
        return super().step(inputs, outputs)

    def process(self, items: Array) -> None:
        self._report(self._demodulator.process(items))

    def finish(self) -> None:
        self._report(self._demodulator.finish())

    def _report(self, events: list[Event]) -> None:
        self.publish(events)
        if eye := self._demodulator.eye:
            self.emit(eye.take())
        for event in events:
            if event.kind == Kind.FRAME and not pmt.is_null(self.message_subscribers(_PDUS)):
                self.message_port_pub(_PDUS, event_to_pdu(event))


class packet_receiver(Hier):
    """A radio's audio, or FM as I/Q, at any rate in; the outputs of `packet_demodulator` out."""

    def __init__(self, samp_rate: float = 48000, signal: str = "audio", offset: float = 0) -> None:
        super().__init__([item_type(signal)], [np.float32])
        is_iq = signal == "iq"
        rate = IQ_RATE if is_iq else SAMPLE_RATE
        front_end = FrontEnd(
            samp_rate, rate, signal, offset, band=BANDS[signal], carrier=Carrier.FM_BURSTS
        )
        to_audio = packet_discriminator() if is_iq else blocks.complex_to_real()
        self.demodulator = packet_demodulator(in_hertz=is_iq)
        self.connect(self, front_end, to_audio, self.demodulator)
        self.connect(self.demodulator, self)  # not offered, or the eye would be traced for nobody
        self.offer_events(self.demodulator)
        self.offer_messages("pdus", self.demodulator)
        self.set_offset = front_end.set_offset
