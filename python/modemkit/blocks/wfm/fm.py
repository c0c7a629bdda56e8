"""Between audio or I/Q at any rate and the multiplex, in which 1 is 75 kHz of deviation.

As audio, the signal is the multiplex itself.
"""

import math
from typing import Any

import numpy as np
from gnuradio import analog, blocks
from gnuradio import filter as filters

from ...dsp.spike import Carrier
from ...errors import RefusalError, require_rate
from ...kernels.wfm import SAMPLE_RATE
from ...units import format_hz
from ..front_end import FrontEnd
from ..resampler import USABLE_SHARE, resampling
from ..tuning import upconverter
from .equaliser import Equaliser

DEVIATION_HZ = 75e3
RECEIVING_RATE = SAMPLE_RATE  # 240 kHz passes ±102 kHz, and divides the usual rates of radios
SENDING_RATE = 228_000  # 12 samples for each cycle of the pilot

_BAND = (-DEVIATION_HZ, DEVIATION_HZ)
_CARRIER_LEVEL = 0.5
# A difference of samples falls short of a derivative by 4 % at 38 kHz, and a running sum exceeds an
# integral. Left alone, that would limit the separation of the channels to 33 dB.
_AFTER_DIFFERENCE = (-0.047, 1.094, -0.047)
_BEFORE_SUM = (1 / 24, 22 / 24, 1 / 24)


def _refuse_offset(offset: float) -> None:
    if offset:
        raise RefusalError("An offset applies to I/Q only, and this is a multiplex.")


def _require_multiplex(samp_rate: float, offset: float, least_rate: float) -> None:
    require_rate(samp_rate)
    _refuse_offset(offset)
    if samp_rate < least_rate:
        raise RefusalError(
            f"An FM multiplex needs a sample rate of at least {format_hz(least_rate)}, not "
            f"{format_hz(samp_rate)}; ordinary audio has no room for it. Use I/Q, or a multiplex "
            "at 171 or 192 kHz."
        )


class FmInput:
    """The `chain` of blocks from audio or I/Q to a multiplex at `rate`, good up to `top_hz`."""

    def __init__(self, samp_rate: float, signal: str, offset: float, top_hz: float) -> None:
        self.rate = samp_rate
        self.chain: list[Any] = []
        if signal == "audio":
            _require_multiplex(samp_rate, offset, 2 * top_hz)
            self.set_offset = _refuse_offset
            return
        self.rate = RECEIVING_RATE
        front_end = FrontEnd(samp_rate, self.rate, signal, offset, band=_BAND, carrier=Carrier.FM)
        equaliser = Equaliser()
        self.chain = [
            front_end,
            equaliser,
            analog.quadrature_demod_cf(self.rate / (2 * math.pi * DEVIATION_HZ)),
            filters.fir_filter_fff(1, _AFTER_DIFFERENCE),
        ]

        def retune(offset: float) -> None:
            front_end.set_offset(offset)
            equaliser.restart()

        self.set_offset = retune


class FmOutput:
    """The `chain` from a multiplex at `SENDING_RATE`, good up to `top_hz`, to audio or I/Q."""

    def __init__(self, samp_rate: float, signal: str, offset: float, top_hz: float) -> None:
        if signal == "audio":
            _require_multiplex(samp_rate, offset, round(top_hz / USABLE_SHARE, -3))
            self.set_offset = _refuse_offset
            self.chain: list[Any] = resampling(np.float32, SENDING_RATE, samp_rate)
            return
        wide_rate = 2 * SENDING_RATE  # so that the outer sidebands do not fold back
        converter = upconverter(samp_rate, wide_rate, signal, offset, band=_BAND)
        self.chain = [
            *resampling(np.float32, SENDING_RATE, wide_rate),
            filters.fir_filter_fff(1, _BEFORE_SUM),
            analog.frequency_modulator_fc(2 * math.pi * DEVIATION_HZ / wide_rate),
            blocks.multiply_const_cc(_CARRIER_LEVEL),
            converter,
        ]
        self.set_offset = converter.set_offset
