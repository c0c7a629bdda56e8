"""Sending RTTY."""

import numpy as np

from ...errors import require_range
from ...modems.rtty.modulator import IDLE_SECONDS, Modulator
from ...modems.rtty.waveform import BAUD, SAMPLE_RATE, SHIFT, USUAL_TONE
from ..base import Hier
from ..bursts import BurstSource
from ..resampler import USABLE_SHARE
from ..tuning import item_type, upconverter

_LOWEST_AUDIO_HZ = 100
_HIGHEST_HZ = USABLE_SHARE * SAMPLE_RATE


class rtty_modulator(BurstSource):
    """Text on `pdus` in; complex samples at 8 kHz out, whose real part is the audio.

    `tone` is midway between mark and space. Mark is the higher, unless `reverse`. It sends
    diddles for `idle` seconds before it ends a burst.
    """

    def __init__(
        self,
        tone: float = USUAL_TONE,
        baud: float = BAUD,
        shift: float = SHIFT,
        reverse: bool = False,
        idle: float = IDLE_SECONDS,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        modulator = Modulator(tone, baud, shift, reverse, idle)
        super().__init__(modulator, np.complex64, continuous, end_lines)
        self.set_tone, self.set_baud = modulator.set_tone, modulator.set_baud
        self.set_shift, self.set_reverse = modulator.set_shift, modulator.set_reverse


class rtty_transmitter(Hier):
    """Text on `pdus` in; audio or I/Q at any rate out. The rest is as for `rtty_modulator`."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = USUAL_TONE,
        baud: float = BAUD,
        shift: float = SHIFT,
        reverse: bool = False,
        idle: float = IDLE_SECONDS,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        super().__init__([], [item_type(signal)])
        self._lowest = -_HIGHEST_HZ if signal == "iq" else _LOWEST_AUDIO_HZ
        self.modulator = rtty_modulator(0, baud, shift, reverse, idle, continuous, end_lines)
        self._set_tones(tone, shift)
        band = tone - shift / 2 - baud, tone + shift / 2 + baud
        converter = upconverter(samp_rate, SAMPLE_RATE, signal, offset, sideband, band)
        self.connect(self.modulator, converter, self)
        self.accept_messages("pdus", self.modulator)
        self.set_offset = converter.set_offset
        self.set_baud, self.set_reverse = self.modulator.set_baud, self.modulator.set_reverse

    def set_tone(self, tone: float) -> None:
        self._set_tones(tone, self._shift)

    def set_shift(self, shift: float) -> None:
        self._set_tones(self._tone, shift)

    def _set_tones(self, tone: float, shift: float) -> None:
        require_range("tone", tone, self._lowest + shift / 2, _HIGHEST_HZ - shift / 2, "Hz")
        self.modulator.set_shift(shift)
        self.modulator.set_tone(tone)
        self._tone, self._shift = tone, shift
