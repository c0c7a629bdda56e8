"""Filters that the analog modes share."""

from typing import Any

from gnuradio import filter as filters
from gnuradio import gr
from gnuradio.fft import window

from ..._native import pad_stream, zero_faults
from ...modems.analog.voice import VOICE_BAND
from ..tuning import Band

_STOP_BAND_DB = 70
_SPEECH_SKIRT = 60  # Hz; the highest CTCSS tone is 254 Hz
_SPEECH_STOP_BAND_DB, _SPEECH_BETA = 40, 3.4
_LARGEST_SOUND = 128  # times full scale; a limiter or a loop takes too long to recover from more


def channel_taps(rate: float, band: Band) -> list[complex]:
    """Complex, with skirts that suit the width."""
    skirt = min(max(0.08 * (band[1] - band[0]), 50), 1000)
    return list(filters.firdes.complex_band_pass_2(1, rate, *band, skirt, _STOP_BAND_DB))


def sound_guard() -> Any:
    """A block that silences the faults in a real stream whose full scale is 1."""
    return zero_faults(gr.sizeof_float, _LARGEST_SOUND)


def sound_filter(rate: float, band: Band) -> list[Any]:
    """Blocks that pass `band` of a real stream, to its very end."""
    low, high = band
    taps = filters.firdes.band_pass_2(
        1, rate, 0.7 * low, high + 0.3 * low, 0.5 * low, _STOP_BAND_DB
    )
    return _flushed(taps)


def speech_filter(rate: float) -> list[Any]:
    """A `sound_filter` for the voice band, steep enough to part speech from CTCSS and DCS."""
    return _flushed(_speech_taps(rate))


def fast_speech_filter(rate: float) -> list[Any]:
    """The same by FFT. It holds a block of 55 ms back, and may end with so much silence."""
    taps = _speech_taps(rate)
    by_fft = filters.fft_filter_fff(1, taps)
    return [pad_stream(gr.sizeof_float, after=len(taps) // 2 + by_fft.output_multiple()), by_fft]


def _speech_taps(rate: float) -> list[float]:
    low, high = VOICE_BAND
    shape = _SPEECH_SKIRT, _SPEECH_STOP_BAND_DB, window.WIN_KAISER, _SPEECH_BETA
    return list(filters.firdes.band_pass_2(1, rate, 0.98 * low, high + _SPEECH_SKIRT, *shape))


def _flushed(taps: list[float]) -> list[Any]:
    return [pad_stream(gr.sizeof_float, after=len(taps) // 2), filters.fir_filter_fff(1, taps)]
