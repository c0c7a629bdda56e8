"""How strong the noise is, and the signals in it."""

import math
from collections import deque
from statistics import median

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Array
from ..dsp.periodogram import NOISE_BINS
from ..io.signals import Signal
from .sessions.streams import Hub
from .spectra import Span, bins_in, decibels, powers, size_for

AUDIO_SPAN = (0, 4000)  # Hz, within which a transceiver has its passband
PEAK_FALL_DB = 0.1  # from one spectrum to the next, so that a peak is held between words

_NARROW_FILTER_HZ, _SPEECH_FILTER_HZ = 300, 2400  # a transceiver's, for Morse and for sideband
_RUMBLE_HZ = 250  # below which hum and a room's noise are no sign of a passband
_STOPBAND_DB = 20  # under a passband, at least; a lesser hump is key clicks or a wide signal
_ROOM_WIDTHS = 1.6  # of a signal, that a passband for it has
_IQ_WIDTHS, _IQ_HZ = 4, 4000  # of I/Q that are looked at, at least
_MOST_BINS = 512  # that are looked at
_RIPPLE_DB = 10  # within a passband
_NOISE_PEAKS_DB = 12  # over its lower quartile, under which is 99 % of noise
_ESTIMATES_KEPT = 25  # a second's frames
_SUDDEN_DB = 20  # a rise that is followed at once, as when a squelch opens
_OVER_NOISE_DB = 10  # for a peak to be a signal
_SIGNAL_DEPTH_DB = 10  # under its peak, where a signal ends
_LINES_APART, _LEAST_APART_HZ = 0.75, 60  # of one signal, at most; the first, of its width
_LOBE_BINS = 2  # either side of a tone, which hold 99 % of its power


def noise_and_peak(levels: Array, stream: Signal, span: Span, width: float) -> tuple[float, float]:
    """The mean noise in a bin of `levels` around signals of that `width` in `span`, and their peak.

    Audio has been through a receiver's filter, outside which there is far less noise. So there
    the noise is the passband's: the highest level that is kept up over more than such a signal.
    """
    if stream.is_iq:
        middle, reach = sum(span) / 2, max(span[1] - span[0], _IQ_WIDTHS * width, _IQ_HZ) / 2
        within = levels[bins_in(len(levels), stream.rate, (middle - reach, middle + reach))]
        noise = _plateau(within, 1)
    else:
        low, high = _RUMBLE_HZ, np.clip(stream.rate / 2, _SPEECH_FILTER_HZ, AUDIO_SPAN[1])
        within = levels[bins_in(len(levels), stream.rate, (low, high))]
        narrowest = min(max(_ROOM_WIDTHS * width, _NARROW_FILTER_HZ), _SPEECH_FILTER_HZ)
        narrow = _plateau(within, narrowest / (high - low))
        wide = _plateau(within, _SPEECH_FILTER_HZ / (high - low))
        noise = narrow if wide < narrow - _STOPBAND_DB else wide
    return noise, float(within.max())


def _plateau(levels: Array, share: float) -> float:
    """The mean of the highest noise that stretches over a `share` of `levels`."""
    bins = levels[:: math.ceil(len(levels) / _MOST_BINS)]
    count = min(math.ceil(share * len(bins)), len(bins))
    stretches = np.sort(sliding_window_view(bins, count)[:: max(count // 8, 1)])
    quartiles = stretches[:, count // 4]
    ranked = np.argsort(quartiles)
    highest = ranked[quartiles[ranked] >= quartiles.max() - _RIPPLE_DB]
    typical = stretches[highest[len(highest) // 2]]
    noise = typical[typical <= typical[count // 4] + _NOISE_PEAKS_DB]
    return 10 * math.log10(np.mean(10 ** (noise.astype(float) / 10)))


class NoiseFloor:
    """Steadies the noise of `noise_and_peak`, so that key clicks and static do not move it.

    It is at most `deepest_db` under the peak, since a file that was never on the air has no noise.
    """

    def __init__(self, deepest_db: float = math.inf) -> None:
        self._deepest_db = deepest_db
        self._estimates: deque[float] = deque(maxlen=_ESTIMATES_KEPT)
        self._size, self._peak = 0, -math.inf

    def follow(self, levels: Array, stream: Signal, span: Span, width: float) -> float:
        if len(levels) != self._size:  # a wider bin has more noise
            self._size = len(levels)
            self._estimates.clear()
        latest, peak = noise_and_peak(levels, stream, span, width)
        self._estimates.append(latest)
        self._peak = max(peak, self._peak - PEAK_FALL_DB)
        return max(median(self._estimates), latest - _SUDDEN_DB, self._peak - self._deepest_db)


def strongest_near(hub: Hub, stream: Signal, hz: float, reach: float, width: float) -> float | None:
    """The middle of the strongest signal of that `width` within `reach` of `hz`, if any."""
    size = size_for(stream.rate, 8, 0.3)
    levels = decibels(powers(hub.latest(6 * size), size))
    places = (np.arange(size) / size - 0.5) * stream.rate
    span = hz - reach, hz + reach
    near = bins_in(size, stream.rate, span)
    peak = near.start + int(np.argmax(levels[near]))
    if levels[peak] < NoiseFloor().follow(levels, stream, span, width) + _OVER_NOISE_DB:
        return None
    is_near = np.abs(places - places[peak]) <= max(_LINES_APART * width, _LEAST_APART_HZ)
    edges = places[is_near & (levels > levels[peak] - _SIGNAL_DEPTH_DB)][[0, -1]]
    return float(edges.mean())


class PassbandMeter:
    """The power in a part of a stream, and that of the noise in it."""

    _SECONDS = 0.128  # of the stream, in a reading
    _MOST_SAMPLES, _MOST_SIZES = 1 << 16, 8  # in a reading; the second, of a transform
    _LEAST_BINS = 16  # across the passband, so that its neighbours stay out

    def __init__(self, hub: Hub, stream: Signal) -> None:
        self._hub, self._stream, self._noise = hub, stream, NoiseFloor()

    def read(self, band: Span, width: float) -> tuple[float, float] | None:
        """In dBFS, once enough has come. `width` is that of one signal."""
        rate = self._stream.rate
        seconds = min(self._SECONDS, self._MOST_SAMPLES / rate)
        size = size_for(rate, min(width, band[1] - band[0]) / self._LEAST_BINS, seconds)
        length = min(max(size, round(seconds * rate)), self._MOST_SIZES * size)
        if self._hub.count < size:
            return None
        power = powers(self._hub.latest(length), size)
        noise = 10 ** (self._noise.follow(decibels(power), self._stream, band, width) / 10)
        middle, reach = sum(band) / 2, max((band[1] - band[0]) / 2, _LOBE_BINS * rate / size)
        inside = power[bins_in(size, rate, (middle - reach, middle + reach))]
        passed = np.count_nonzero(inside > noise / 10 ** (_STOPBAND_DB / 10))  # by a rig's filter
        parts = np.array([inside.sum(), noise * max(int(passed), 1)]) / NOISE_BINS
        total, floor = decibels(parts)
        return float(total), float(floor)
