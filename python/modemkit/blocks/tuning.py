"""Between a modem's own baseband and audio or I/Q at any rate.

A modem works on complex samples with the dial at 0 Hz, so that on the upper sideband a frequency
there is the audio frequency.
"""

import math
from typing import Any

import numpy as np
from gnuradio import blocks
from numpy.typing import DTypeLike

from ..errors import RefusalError, require_choice, require_rate
from ..units import format_hz
from .base import Hier
from .resampler import Resampler, resampling

SIGNAL_TYPES: dict[str, DTypeLike] = {"audio": np.float32, "iq": np.complex64}
SIDEBANDS = ("upper", "lower")
Band = tuple[float, float]  # Hz from the dial


def item_type(signal: str) -> DTypeLike:
    require_choice("signal", signal, SIGNAL_TYPES)
    return SIGNAL_TYPES[signal]


class _Dial:
    """Where a modem's band lies in a stream, and the mixer that moves it there or back."""

    def __init__(
        self, samp_rate: float, signal: str, sideband: str, band: Band, direction: int
    ) -> None:
        require_rate(samp_rate)
        require_choice("sideband", sideband, SIDEBANDS)
        self._rate, self._direction, self._is_iq = samp_rate, direction, signal == "iq"
        self._edges = [-edge if sideband == "lower" else edge for edge in band]
        self.mirror = [blocks.conjugate_cc()] if sideband == "lower" else []

    def with_mixer(self, resampler: list[Resampler], is_stream_faster: bool) -> list[Any]:
        """The chain from the stream to the modem or back. Call this before `tune`."""
        built_in = resampler[0].wideband if is_stream_faster else None
        self._mixer = built_in or blocks.rotator_cc(0)
        if built_in or not self._is_iq:
            return resampler
        return [self._mixer, *resampler][:: -self._direction]

    def tune(self, offset: float) -> None:
        if offset and not self._is_iq:
            raise RefusalError("An offset applies to I/Q only; in audio, set the tone instead.")
        reach = max(abs(offset + edge) for edge in self._edges)
        if not reach <= self._rate / 2:
            place = f"At an offset of {format_hz(offset)} the" if offset else "The"
            raise RefusalError(
                f"{place} signal needs a sample rate of at least {format_hz(2 * reach)}, not "
                f"{format_hz(self._rate)}; check the {'frequency and the ' if offset else ''}rate."
            )
        self._mixer.set_phase_inc(self._direction * 2 * math.pi * offset / self._rate)


class tuner(Hier):
    """Audio or I/Q at `samp_rate` in; complex samples at `modem_rate` out, with the dial at 0 Hz.

    `offset` is the dial's distance in Hz from the centre of an I/Q stream. `band` is the part of
    the output that the stream must be wide enough to hold.
    """

    def __init__(
        self,
        samp_rate: float = 48000,
        modem_rate: float = 8000,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        band: Band = (0, 0),
    ) -> None:
        super().__init__([item_type(signal)], [np.complex64])
        self._dial = _Dial(samp_rate, signal, sideband, band, direction=-1)
        resampler = resampling(item_type(signal), samp_rate, modem_rate)
        chain = self._dial.with_mixer(resampler, samp_rate > modem_rate)
        self.set_offset(offset)
        if signal == "iq":
            self.connect(self, *chain, *self._dial.mirror, self)
        else:
            self.connect(self, *chain, blocks.float_to_complex(), self)

    def set_offset(self, offset: float) -> None:
        self._dial.tune(offset)


class upconverter(Hier):
    """The reverse of `tuner`: complex samples at `modem_rate` in; audio or I/Q out."""

    def __init__(
        self,
        samp_rate: float = 48000,
        modem_rate: float = 8000,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        band: Band = (0, 0),
    ) -> None:
        super().__init__([np.complex64], [item_type(signal)])
        self._dial = _Dial(samp_rate, signal, sideband, band, direction=+1)
        resampler = resampling(item_type(signal), modem_rate, samp_rate)
        chain = self._dial.with_mixer(resampler, samp_rate > modem_rate)
        self.set_offset(offset)
        if signal == "iq":
            self.connect(self, *self._dial.mirror, *chain, self)
        else:
            self.connect(self, blocks.complex_to_real(), *chain, self)

    def set_offset(self, offset: float) -> None:
        self._dial.tune(offset)
