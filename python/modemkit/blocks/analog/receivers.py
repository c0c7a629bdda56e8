"""I/Q in, sound out. In all of them `squelch` is a level in dBFS, or None."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from gnuradio import analog, blocks, gr
from gnuradio import filter as filters

from ..._native import pad_stream, zero_faults
from ...dsp.faults import LARGEST_SAMPLE
from ...dsp.spike import Carrier
from ...errors import require_range
from ...modems.analog.squelch import Squelch
from ...modems.analog.subtone_detector import SubtoneDetector
from ...modems.analog.subtones import Subtone, subtone_of
from ...modems.analog.voice import AM_BAND, FM_RATE, USUAL_DEVIATION, VOICE_BAND, emphasis_taps
from ..base import Hier
from ..front_end import FrontEnd
from ..monitor import Monitor
from ..resampler import resampling
from ..tuning import Band
from .filters import channel_taps, fast_speech_filter, sound_filter
from .squelch import SquelchGain

_CARRIER_SECONDS = 0.1  # over which AM's carrier is averaged


class _Receiver(Hier):
    """Tuner, channel filter, demodulator, squelch and resampler."""

    rate: float  # of the channel
    widths: Band  # the least and the most bandwidth

    def __init__(
        self,
        front_end: FrontEnd,
        bandwidth: float,
        demodulator: Sequence[Any],
        squelch: Squelch,
        sound_rate: float,
    ) -> None:
        super().__init__([np.complex64], [np.float32])
        self._squelch, self._filter = squelch, filters.fir_filter_ccc(1, [1])
        self.set_bandwidth(bandwidth)
        self.set_offset = front_end.set_offset
        gain, gate = SquelchGain(squelch), blocks.multiply_ff()
        tail = pad_stream(
            gr.sizeof_gr_complex, after=len(channel_taps(self.rate, self.band(bandwidth)))
        )
        sound = [gate, *resampling(np.float32, self.rate, sound_rate)]
        guard = zero_faults(gr.sizeof_gr_complex, LARGEST_SAMPLE)
        self.connect(self, front_end, guard, tail, self._filter, *demodulator, *sound)
        self.connect(self._filter, gain, (gate, 1))
        self.offer(sound[-1], 0)
        self.offer_events(gain)

    @classmethod
    def band(cls, bandwidth: float) -> Band:
        """What the channel filter passes, in Hz from the dial."""
        require_range("bandwidth", bandwidth, *cls.widths, "Hz")
        return -bandwidth / 2, bandwidth / 2

    def set_bandwidth(self, bandwidth: float) -> None:
        self._filter.set_taps(channel_taps(self.rate, self.band(bandwidth)))

    def set_squelch(self, squelch: float | None) -> None:
        self._squelch.level = squelch


class _Envelope(Hier):
    """AM's envelope over its carrier, which is all the AGC that AM needs."""

    def __init__(self, rate: float) -> None:
        super().__init__([np.complex64], [np.float32])
        envelope, ratio = blocks.complex_to_mag(), blocks.divide_ff()
        carrier = filters.single_pole_iir_filter_ff(1 / (_CARRIER_SECONDS * rate))
        self.connect(self, envelope, ratio, blocks.add_const_ff(-1), analog.rail_ff(-1, 1), self)
        self.connect(envelope, carrier, blocks.add_const_ff(1e-20), (ratio, 1))


class am_receiver(_Receiver):
    """AM. Full modulation comes out at half scale, whatever the signal's strength."""

    rate, widths = 16000, (2000, 13000)

    def __init__(
        self,
        samp_rate: float = 48000,
        offset: float = 0,
        bandwidth: float = 9000,
        squelch: float | None = None,
        sound_rate: float = 48000,
    ) -> None:
        front_end = FrontEnd(
            samp_rate, self.rate, "iq", offset, band=self.band(bandwidth), carrier=Carrier.STEADY
        )
        # The filter keeps the step of a carrier that comes or goes down to a click.
        sound = sound_filter(self.rate, (AM_BAND[0], self.widths[1] / 2))
        demodulator = [_Envelope(self.rate), *sound, blocks.multiply_const_ff(0.5)]
        super().__init__(
            front_end, bandwidth, demodulator, Squelch("am", self.rate, squelch), sound_rate
        )


class nfm_receiver(_Receiver):
    """Narrow FM with de-emphasis. With no `squelch` level, it opens by itself on a carrier.

    It reports any CTCSS tone or DCS code. Given one as `ctcss` or `dcs`, it opens only for that.
    """

    rate, widths = FM_RATE, (5000, 20000)

    def __init__(
        self,
        samp_rate: float = 48000,
        offset: float = 0,
        bandwidth: float = 14000,
        squelch: float | None = None,
        sound_rate: float = 48000,
        ctcss: float = 0,
        dcs: str = "",
    ) -> None:
        front_end = FrontEnd(
            samp_rate, self.rate, "iq", offset, band=self.band(bandwidth), carrier=Carrier.FM
        )
        # The usual deviation comes out at half scale, so that twice as much is not clipped.
        discriminator = analog.quadrature_demod_cf(self.rate / (4 * math.pi * USUAL_DEVIATION))
        first, second = emphasis_taps()
        de_emphasis = filters.iir_filter_ffd([1 / first], [1, second / first], False)
        limiter = analog.rail_ff(-1, 1)  # a click or a burst of noise can be far louder
        demodulator = [discriminator, de_emphasis, *fast_speech_filter(self.rate), limiter]
        self._subtones = SubtoneDetector(is_fm=True, wanted=subtone_of(ctcss, dcs))
        gate = Squelch("nfm", self.rate, squelch, is_fm=True, subtones=self._subtones)
        super().__init__(front_end, bandwidth, demodulator, gate, sound_rate)

    def set_ctcss(self, ctcss: float | None) -> None:
        self._set_subtone("ctcss", subtone_of(ctcss, None))

    def set_dcs(self, dcs: str | None) -> None:
        self._set_subtone("dcs", subtone_of(None, dcs))

    def _set_subtone(self, kind: str, subtone: Subtone | None) -> None:
        """To have none of one kind leaves one of the other kind alone."""
        if subtone or (self._subtones.wanted and self._subtones.wanted.kind == kind):
            self._subtones.wanted = subtone


class ssb_receiver(_Receiver):
    """Single sideband, from 300 Hz up, with AGC."""

    rate, widths = 8000, (500, 3000)

    def __init__(
        self,
        samp_rate: float = 48000,
        offset: float = 0,
        sideband: str = "upper",
        bandwidth: float = 2700,
        squelch: float | None = None,
        sound_rate: float = 48000,
    ) -> None:
        front_end = FrontEnd(samp_rate, self.rate, "iq", offset, sideband, self.band(bandwidth))
        gate = Squelch("usb" if sideband == "upper" else "lsb", self.rate, squelch)
        super().__init__(front_end, bandwidth, [Monitor(self.rate)], gate, sound_rate)

    @classmethod
    def band(cls, bandwidth: float) -> Band:
        low, high = super().band(bandwidth)
        return VOICE_BAND[0], VOICE_BAND[0] + high - low


class cw_receiver(_Receiver):
    """A carrier at the dial frequency, as a `tone` to listen to, with AGC."""

    rate, widths = 8000, (50, 1000)

    def __init__(
        self,
        samp_rate: float = 48000,
        offset: float = 0,
        tone: float = 700,
        bandwidth: float = 400,
        squelch: float | None = None,
        sound_rate: float = 48000,
    ) -> None:
        front_end = FrontEnd(
            samp_rate, self.rate, "iq", offset, band=self.band(bandwidth), carrier=Carrier.STEADY
        )
        self._beat = blocks.rotator_cc(0)
        self.set_tone(tone)
        gate = Squelch("cw", self.rate, squelch)
        super().__init__(front_end, bandwidth, [self._beat, Monitor(self.rate)], gate, sound_rate)

    def set_tone(self, tone: float) -> None:
        require_range("tone", tone, 300, 2500, "Hz")
        self._beat.set_phase_inc(2 * math.pi * tone / self.rate)
