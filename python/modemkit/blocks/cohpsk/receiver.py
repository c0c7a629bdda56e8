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
from .source_decoder import cohpsk_source_decoder
from .vocoder import VOCODER_RATE, cohpsk_vocoder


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
    """Audio or I/Q at any rate in; speech, bits, symbols and events out, while in sync.

    `soft_decoding` mends the speech with `cohpsk_source_decoder`. It leaves the bits as they are.
    """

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
        soft_decoding: bool = True,
    ) -> None:
        super().__init__([item_type(signal)], [np.float32, np.uint8, np.complex64])
        receiver = cohpsk_receiver(
            samp_rate, signal, offset, sideband, tone, mirrored, diversity, soft=True
        )
        source_decoder, vocoder = cohpsk_source_decoder(soft_decoding), cohpsk_vocoder(speech_rate)
        self.connect(self, receiver, source_decoder, vocoder)
        for port, source in enumerate([vocoder, (source_decoder, 1), (receiver, 1)]):
            self.offer(source, port)
        self.offer_events(receiver)
        self.demodulator, self.set_offset = receiver.demodulator, receiver.set_offset
        self.set_tone, self.set_mirrored = receiver.set_tone, receiver.set_mirrored
        self.set_soft_decoding = source_decoder.set_soft_decoding
