"""FreeDV 700C: Codec 2 speech over cohpsk. Two vocoder frames fill one modem frame."""

import numpy as np
from gnuradio import blocks, gr, vocoder

from ..._native import pad_stream
from ...modems.cohpsk.waveform import BITS_PER_FRAME, CENTRE_HZ, SAMPLE_RATE, SAMPLES_PER_FRAME
from ..base import Hier
from ..resampler import resampling
from ..tuning import item_type
from .modem import cohpsk_receiver, cohpsk_transmitter

VOCODER_RATE = 8000
_VOCODER_BITS = BITS_PER_FRAME // 2
_VOCODER_SAMPLES = SAMPLES_PER_FRAME // 2
_FULL_SCALE = 32768


class cohpsk_voice_transmitter(Hier):
    """Speech within ±1 in; audio or I/Q at any rate out, and the bits that were sent."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        diversity: bool = True,
        clip: bool = True,
        speech_rate: float = VOCODER_RATE,
    ) -> None:
        super().__init__([np.float32], [item_type(signal), np.uint8])
        bits = blocks.vector_to_stream(gr.sizeof_char, _VOCODER_BITS)
        transmitter = cohpsk_transmitter(samp_rate, signal, offset, sideband, diversity, clip)
        self.connect(
            self,
            *resampling(np.float32, speech_rate, VOCODER_RATE),
            # Fills the last vocoder frame, and adds one for the speech that the vocoder holds.
            pad_stream(gr.sizeof_float, after=2 * _VOCODER_SAMPLES - 1),
            blocks.float_to_short(scale=_FULL_SCALE),
            vocoder.codec2_encode_sp(vocoder.codec2.MODE_700C),
            bits,
            transmitter,
            self,
        )
        self.offer(bits, 1)
        self.set_offset, self.set_clip = transmitter.set_offset, transmitter.set_clip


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
        speech = [
            blocks.stream_to_vector(gr.sizeof_char, _VOCODER_BITS),
            vocoder.codec2_decode_ps(vocoder.codec2.MODE_700C),
            blocks.short_to_float(scale=_FULL_SCALE),
            *resampling(np.float32, VOCODER_RATE, speech_rate),
        ]
        self.connect(self, receiver, *speech)
        for port, source in enumerate([speech[-1], (receiver, 0), (receiver, 1)]):
            self.offer(source, port)
        self.offer_events(receiver)
        self.demodulator, self.set_offset = receiver.demodulator, receiver.set_offset
        self.set_tone, self.set_mirrored = receiver.set_tone, receiver.set_mirrored
