"""Sound within ±1 in, I/Q within ±1 out."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from gnuradio import analog, blocks, gr
from gnuradio import filter as filters

from ..._native import pad_stream
from ...errors import require_range
from ...modems.analog.subtones import SHARE, Subtone, subtone_of
from ...modems.analog.voice import AM_BAND, FM_RATE, USUAL_DEVIATION, VOICE_BAND, emphasis_taps
from ..base import Hier
from ..resampler import resampling
from ..tuning import upconverter
from .filters import channel_taps, sound_filter, sound_guard, speech_filter

_PEAK = 0.85  # later filters overshoot by an eighth where the carrier comes on


class _SubtoneAdder(Hier):
    def __init__(self, subtone: Subtone) -> None:
        super().__init__([np.float32], [np.float32])
        loop = blocks.vector_source_f((SHARE * subtone.loop(FM_RATE)).tolist(), True)
        self.connect(self, blocks.multiply_const_ff(1 - SHARE), both := blocks.add_ff(), self)
        self.connect(loop, (both, 1))


def with_subtone(subtone: Subtone | None) -> list[Any]:
    """The blocks that put it under speech at FM_RATE, which gives up its share of full scale."""
    return [_SubtoneAdder(subtone)] if subtone else []


class _Transmitter(Hier):
    rate: float  # of the modulator

    def __init__(self, sound_rate: float, modulator: Sequence[Any], converter: upconverter) -> None:
        super().__init__([np.float32], [np.complex64])
        resampler = resampling(np.float32, sound_rate, self.rate)
        self.connect(self, sound_guard(), *resampler, *modulator, converter, self)
        self.set_offset = converter.set_offset


class am_transmitter(_Transmitter):
    """AM, fully modulated by sound at full scale."""

    rate = 16000

    def __init__(
        self, samp_rate: float = 48000, offset: float = 0, sound_rate: float = 48000
    ) -> None:
        modulator = [
            *sound_filter(self.rate, AM_BAND),
            analog.rail_ff(-1, 1),
            blocks.add_const_ff(1),
            blocks.multiply_const_ff(_PEAK / 2),
            blocks.float_to_complex(),
        ]
        band = -AM_BAND[1], AM_BAND[1]
        super().__init__(
            sound_rate, modulator, upconverter(samp_rate, self.rate, "iq", offset, band=band)
        )


class nfm_transmitter(_Transmitter):
    """Narrow FM with pre-emphasis. Full scale at 1 kHz gives `deviation`, and more is limited.

    It can send a `ctcss` tone in Hz, or a `dcs` code such as "023" or, inverted, "023I".
    """

    rate = FM_RATE

    def __init__(
        self,
        samp_rate: float = 48000,
        offset: float = 0,
        deviation: float = USUAL_DEVIATION,
        sound_rate: float = 48000,
        ctcss: float = 0,
        dcs: str = "",
    ) -> None:
        require_range("deviation", deviation, 500, 5000, "Hz")
        modulator = [
            filters.fir_filter_fff(1, emphasis_taps()),
            analog.rail_ff(-1, 1),
            *speech_filter(self.rate),  # after the limiter, which makes harmonics
            *with_subtone(subtone_of(ctcss, dcs)),
            analog.frequency_modulator_fc(2 * math.pi * deviation / self.rate),
            blocks.multiply_const_cc(_PEAK),
        ]
        reach = deviation + VOICE_BAND[1]
        converter = upconverter(samp_rate, self.rate, "iq", offset, band=(-reach, reach))
        super().__init__(sound_rate, modulator, converter)


class ssb_transmitter(_Transmitter):
    """Single sideband, 300 to 3000 Hz."""

    rate = 8000

    def __init__(
        self,
        samp_rate: float = 48000,
        offset: float = 0,
        sideband: str = "upper",
        sound_rate: float = 48000,
    ) -> None:
        # Half of a real tone lies on each side. The envelope of speech peaks above the speech.
        taps = 2 * 0.7 * np.array(channel_taps(self.rate, VOICE_BAND))
        tail = pad_stream(gr.sizeof_float, after=len(taps))
        converter = upconverter(samp_rate, self.rate, "iq", offset, sideband, VOICE_BAND)
        super().__init__(sound_rate, [tail, filters.fir_filter_fcc(1, taps)], converter)
