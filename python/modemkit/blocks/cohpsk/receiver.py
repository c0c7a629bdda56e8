"""Receiving cohpsk, as bits or as the speech of FreeDV 700C."""

import numpy as np

from ..._native import cohpsk_demodulator
from ...modems.cohpsk.waveform import (
    CENTRE_HZ,
    SAMPLE_RATE,
    band,
)
from ..base import Hier
from ..front_end import FrontEnd
from ..tuning import item_type
from .vocoder import VOCODER_RATE, decoding


class cohpsk_receiver(Hier):
    """Audio or I/Q at any rate in; bits, symbols and events out, as from `cohpsk_demodulator`."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = CENTRE_HZ,
        mirrored: bool = False,
        diversity: bool = True,
        soft: bool = False,
    ) -> None:
        super().__init__([item_type(signal)], [np.float32 if soft else np.uint8, np.complex64])
        self.demodulator = cohpsk_demodulator(diversity, soft, tone, mirrored)
        front_end = FrontEnd(samp_rate, SAMPLE_RATE, signal, offset, sideband, band(tone))
        self.connect(self, front_end, self.demodulator)
        self.offer((self.demodulator, 0), 0)
        self.offer((self.demodulator, 1), 1)
        self.offer_events(self.demodulator)
        self.set_offset = front_end.set_offset
        self.set_tone, self.set_mirrored = self.demodulator.set_tone, self.demodulator.set_mirrored


class cohpsk_voice_receiver(Hier):
    """Audio or I/Q at any rate in; speech, bits, symbols and events out, while in sync."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = CENTRE_HZ,
        mirrored: bool = False,
        diversity: bool = True,
        speech_rate: float = VOCODER_RATE,
    ) -> None:
        super().__init__([item_type(signal)], [np.float32, np.uint8, np.complex64])
        receiver = cohpsk_receiver(samp_rate, signal, offset, sideband, tone, mirrored, diversity)
        speech = decoding(speech_rate)
        self.connect(self, receiver, *speech)
        for port, source in enumerate([speech[-1], (receiver, 0), (receiver, 1)]):
            self.offer(source, port)
        self.offer_events(receiver)
        self.demodulator, self.set_offset = receiver.demodulator, receiver.set_offset
        self.set_tone, self.set_mirrored = receiver.set_tone, receiver.set_mirrored
