"""Changing the sample rate: with GNU Radio's own filters, and ours at a radio's rate."""

from fractions import Fraction
from typing import Any

import numpy as np
from gnuradio import filter as filters
from gnuradio.fft import window
from numpy.typing import ArrayLike, DTypeLike

from .._native import pad_stream, wideband_decimator, wideband_interpolator
from ..errors import require_rate
from .base import Hier

USABLE_SHARE = 0.425  # of the lower rate passes unchanged: 3400 Hz at 8 kHz

_STOP_BAND_DB = 80
_KAISER_BETA = 0.1102 * (_STOP_BAND_DB - 8.7)
# Beyond a ratio of twice this, a short filter does most of the change, so that the sharp one runs
# at this many times the lower rate.
_MIDDLE_RATIO = 4
_WIDEBAND_RATE = 200e3  # of I/Q, from which the short filter is ours
_WIDEBAND_MIDDLE_RATIO = 2  # since ours costs little even when it is longer
_WIDEBAND_BUFFER_SECONDS = 0.02  # so that threads need not wake often
_MOST_EXACT_PHASES = 512  # ratios that need more are interpolated between
_INTERPOLATED_PHASES = 64


class Resampler(Hier):
    """Any rate to any other, real or complex, with nothing lost at the start or the end.

    `wideband` is its block at the higher rate, if that has a mixer built in.
    """

    def __init__(self, item_type: DTypeLike, from_rate: float, to_rate: float) -> None:
        super().__init__([item_type], [item_type])
        for rate in (from_rate, to_rate):
            require_rate(rate)
        low, high = sorted(map(Fraction, (from_rate, to_rate)))
        items, passband = np.dtype(item_type), USABLE_SHARE * float(low)
        is_wideband = items.kind == "c" and high >= _WIDEBAND_RATE
        factor = max(1, high // (low * (_WIDEBAND_MIDDLE_RATIO if is_wideband else _MIDDLE_RATIO)))
        middle, rises = high / factor, to_rate > from_rate

        def stage(lower: Fraction, higher: Fraction) -> list[Any]:
            return _stage(items, *((lower, higher) if rises else (higher, lower)), passband)

        self.wideband, short = None, []
        if factor > 1 and is_wideband:
            self.wideband = _wideband_stage(float(high), factor, rises, passband)
            short = [self.wideband]
        elif factor > 1:
            short = stage(middle, high)
        sharp = stage(low, middle)
        self.connect(self, *(sharp + short if rises else short + sharp), self)


def resampling(item_type: DTypeLike, from_rate: float, to_rate: float) -> list[Resampler]:
    """The blocks to put in a chain: none when the rates are the same."""
    return [] if from_rate == to_rate else [Resampler(item_type, from_rate, to_rate)]


def rational_resampler(types: str, ratio: Fraction, taps: ArrayLike) -> Any:
    """GNU Radio's, with taps of zero for the items that it reads early, which would click."""
    blind_taps = _items_read_early(ratio) * ratio.numerator
    make = getattr(filters, f"rational_resampler_{types}")
    return make(ratio.numerator, ratio.denominator, np.pad(taps, (blind_taps, 0)))


def _items_read_early(ratio: Fraction) -> int:
    """To raise the rate, GNU Radio's resampler reads up to two items before they are written."""
    return 2 if ratio > 1 else 0


def _low_pass(gain: float, rate: float, lower_rate: float, passband: float) -> list[float]:
    """Only the passband must stay free of aliases, so it rolls off beyond half the lower rate."""
    return list(
        filters.firdes.low_pass_2(
            gain,
            rate,
            lower_rate / 2,
            lower_rate - 2 * passband,
            1.4 * _STOP_BAND_DB,  # its estimate of the length is short for a Kaiser window
            window.WIN_KAISER,
            _KAISER_BETA,
        )
    )


def _wideband_stage(rate: float, factor: int, rises: bool, passband: float) -> Any:
    taps = _low_pass(factor if rises else 1, rate, rate / factor, passband)
    if not rises:
        return wideband_decimator(factor, taps)
    stage = wideband_interpolator(factor, taps)
    stage.set_min_output_buffer(0, round(_WIDEBAND_BUFFER_SECONDS * rate))
    return stage


def _stage(item_type: Any, from_rate: Fraction, to_rate: Fraction, passband: float) -> list[Any]:
    ratio = to_rate / from_rate
    is_exact = ratio.numerator <= _MOST_EXACT_PHASES or ratio.denominator == 1
    phases = ratio.numerator if is_exact else _INTERPOLATED_PHASES
    taps = _low_pass(phases, phases * float(from_rate), float(min(from_rate, to_rate)), passband)
    types = "ccf" if item_type.kind == "c" else "fff"
    # GNU Radio's resamplers start with their filter full of input, and never empty it.
    span = len(taps) // phases + 1
    padding = pad_stream(
        item_type.itemsize, before=span // 2, after=span + _items_read_early(ratio)
    )
    if is_exact:
        return [padding, rational_resampler(types, ratio, taps)]
    return [padding, getattr(filters, f"pfb_arb_resampler_{types}")(float(ratio), taps, phases)]
