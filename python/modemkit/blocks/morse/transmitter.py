"""Sending Morse."""

import numpy as np

from ...modems.morse.code import USUAL_ALPHABET
from ...modems.morse.keyer import Keyer
from ...modems.morse.waveform import SAMPLE_RATE, USUAL_TONE, USUAL_WPM, require_tone
from ..base import Hier
from ..bursts import BurstSource
from ..tuning import item_type, upconverter

_HALF_WIDTH_HZ = 100


class morse_keyer(BurstSource):
    """Text on `pdus` in; a keyed complex tone at 8 kHz out, whose real part is the audio.

    `farnsworth` is an overall speed below `wpm`, reached by longer gaps between characters.
    """

    def __init__(
        self,
        tone: float = USUAL_TONE,
        wpm: float = USUAL_WPM,
        farnsworth: float = 0,
        continuous: bool = False,
        alphabet: str = USUAL_ALPHABET,
        end_lines: bool = False,
    ) -> None:
        keyer = Keyer(tone, wpm, farnsworth, alphabet)
        super().__init__(keyer, np.complex64, continuous, end_lines)
        self.set_tone, self.set_wpm = keyer.set_tone, keyer.set_wpm
        self.set_farnsworth = keyer.set_farnsworth


class morse_transmitter(Hier):
    """Text on `pdus` in; audio or I/Q at any rate out. In I/Q, a `tone` of 0 keys the dial."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = USUAL_TONE,
        wpm: float = USUAL_WPM,
        farnsworth: float = 0,
        continuous: bool = False,
        alphabet: str = USUAL_ALPHABET,
        end_lines: bool = False,
    ) -> None:
        super().__init__([], [item_type(signal)])
        self._is_iq = signal == "iq"
        self.modulator = morse_keyer(0, wpm, farnsworth, continuous, alphabet, end_lines)
        self.set_tone(tone)
        band = tone - _HALF_WIDTH_HZ, tone + _HALF_WIDTH_HZ
        converter = upconverter(samp_rate, SAMPLE_RATE, signal, offset, sideband, band)
        self.connect(self.modulator, converter, self)
        self.accept_messages("pdus", self.modulator)
        self.set_offset = converter.set_offset
        self.set_wpm, self.set_farnsworth = self.modulator.set_wpm, self.modulator.set_farnsworth

    def set_tone(self, tone: float) -> None:
        require_tone(tone, self._is_iq)
        self.modulator.set_tone(tone)
