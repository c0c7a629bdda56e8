"""Codec 2 speech, as FreeDV 700C has it. Two vocoder frames fill one modem frame."""

from typing import Any

import numpy as np
from gnuradio import blocks, gr, vocoder

from ..._native import pad_stream
from ...modems.cohpsk.waveform import BITS_PER_VOCODER_FRAME, SAMPLES_PER_FRAME
from ..base import Hier
from ..resampler import resampling

VOCODER_RATE = 8000
_FRAME_SAMPLES = SAMPLES_PER_FRAME // 2
_FULL_SCALE = 32768


def encoding(speech_rate: float) -> list[Any]:
    """The chain from speech within ±1 to bits."""
    return [
        *resampling(np.float32, speech_rate, VOCODER_RATE),
        # Fills the last vocoder frame, and adds one for the speech that the vocoder holds.
        pad_stream(gr.sizeof_float, after=2 * _FRAME_SAMPLES - 1),
        blocks.float_to_short(scale=_FULL_SCALE),
        vocoder.codec2_encode_sp(vocoder.codec2.MODE_700C),
        blocks.vector_to_stream(gr.sizeof_char, BITS_PER_VOCODER_FRAME),
    ]


class cohpsk_vocoder(Hier):
    """Bits of Codec 2 700C in, one per byte; speech within ±1 out."""

    def __init__(self, speech_rate: float = VOCODER_RATE) -> None:
        super().__init__([np.uint8], [np.float32])
        self.connect(
            self,
            blocks.stream_to_vector(gr.sizeof_char, BITS_PER_VOCODER_FRAME),
            vocoder.codec2_decode_ps(vocoder.codec2.MODE_700C),
            blocks.short_to_float(scale=_FULL_SCALE),
            *resampling(np.float32, VOCODER_RATE, speech_rate),
            self,
        )
