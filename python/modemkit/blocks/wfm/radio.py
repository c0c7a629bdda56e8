"""Broadcast FM receiver and transmitter."""

import numpy as np

from ..base import Hier
from ..tuning import item_type
from .fm import RECEIVING_RATE, FmInput, FmOutput
from .stereo import SOUND_RATE, TOP_HZ, StereoDecoder, StereoEncoder


class wfm_receiver(Hier):
    """I/Q at any rate, or a multiplex as audio, in; left and right out.

    `emphasis` is in µs: 75 in the Americas and South Korea, and 50 elsewhere.
    """

    def __init__(
        self,
        samp_rate: float = RECEIVING_RATE,
        signal: str = "iq",
        offset: float = 0,
        emphasis: float = 50,
        stereo: bool = True,
        sound_rate: float = SOUND_RATE,
    ) -> None:
        super().__init__([item_type(signal)], [np.float32] * 2)
        front_end = FmInput(samp_rate, signal, offset, TOP_HZ)
        decoder = StereoDecoder(front_end.rate, sound_rate, emphasis, stereo)
        self.connect(self, *front_end.chain, decoder)
        for port in range(2):
            self.offer((decoder, port), port)
        self.set_offset = front_end.set_offset


class wfm_transmitter(Hier):
    """Left and right within ±1 in; I/Q at any rate, or a multiplex as audio, out."""

    def __init__(
        self,
        samp_rate: float = RECEIVING_RATE,
        signal: str = "iq",
        offset: float = 0,
        emphasis: float = 50,
        stereo: bool = True,
        sound_rate: float = SOUND_RATE,
    ) -> None:
        super().__init__([np.float32] * 2, [item_type(signal)])
        encoder = StereoEncoder(sound_rate, emphasis, stereo)
        back_end = FmOutput(samp_rate, signal, offset, TOP_HZ)
        for port in range(2):
            self.connect((self, port), (encoder, port))
        self.connect(encoder, *back_end.chain, self)
        self.set_offset = back_end.set_offset
