"""Finding which CTCSS tone or DCS code lies under a signal's speech.

A tone is the peak of a periodogram that holds most of the power near it. A code is found by
normalised correlation with every rotation of every word, at several bit timings.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .subtones import CTCSS_TONES, DCS_BAUD, DCS_BITS, DCS_CODES, Subtone, dcs_levels
from .voice import FM_RATE

_RATE = 1200  # of what is below speech
_DECIMATION = FM_RATE // _RATE
_CUT_OFF, _TAPS, _BETA = 270, 480, 4.5  # Hz; 50 dB down at 345 Hz
_SAMPLES = round(0.32 * FM_RATE)  # that a decision rests on: nearly two words of DCS
_WINDOW = (_SAMPLES - _TAPS) // _DECIMATION
_PAUSE_IF_WANTED, _PAUSE_IF_SURE = 0.08, 2.0  # s between decisions
_FFT_SIZE = 2048
_NEIGHBOURHOOD = 25  # Hz either side
_TOLERANCE, _LEAST_TOLERANCE = 0.0075, 1.0  # of a tone, which may be 0.5 % off; Hz
_FAINTEST = 1e-3  # of full scale, in RMS; hum is fainter
_TIMINGS = 6
_DCS_WINDOW = int(_WINDOW / _RATE * DCS_BAUD) - 1  # bits
# To find one, and to keep it.
_LEAST_SHARE = {False: 0.75, True: 0.4}
_LEAST_CORRELATION = {False: 0.8, True: 0.6}
_MISSES_TO_LOSE = 2


class SubtoneDetector:
    """Takes FM as I/Q or, unless it `is_fm`, audio as the real part; both at FM_RATE.

    It keeps a close watch only if a subtone is `wanted`, as by a squelch.
    """

    def __init__(self, is_fm: bool, wanted: Subtone | None = None) -> None:
        self.wanted, self._is_fm = wanted, is_fm
        places = np.arange(_TAPS) - (_TAPS - 1) / 2
        taps = np.sinc(2 * _CUT_OFF / FM_RATE * places) * np.kaiser(_TAPS, _BETA)
        self._taps = (taps / taps.sum()).astype(np.float32)
        self.reset()

    def reset(self) -> None:
        """The carrier has gone."""
        self.heard: Subtone | None = None
        self._candidate: Subtone | None = None
        self._recent: Array = np.zeros(0, np.complex64)
        self._misses = 0
        # These count samples since the carrier came.
        self._count = self._candidate_since = 0
        self._next_decision = _SAMPLES

    def process(self, samples: Array) -> None:
        """A fraction of a window at a time."""
        self._count += len(samples)
        if self.wanted:
            self._next_decision = min(self._next_decision, self._count + _SAMPLES)
        if self._count > self._next_decision - _SAMPLES:
            self._recent = np.concatenate([self._recent, samples])[-_SAMPLES:]
        if self._count >= self._next_decision:
            is_sure = self._decide()
            pause = _PAUSE_IF_WANTED if self.wanted else _PAUSE_IF_SURE if is_sure else 0
            self._next_decision = self._count + (round(pause * FM_RATE) or _SAMPLES)

    def _decide(self) -> bool:
        """Returns whether it found what it had heard before, and did so the last time too."""
        window = self._subaudio()
        found = _find_tone(window, self.heard) or _find_code(window, self.heard)
        is_steady = found == self._candidate and self._count > _SAMPLES
        if found != self._candidate:
            self._candidate, self._candidate_since = found, self._count
        # A held vowel can pass for a tone, so one that is not expected must last a second window.
        has_lasted = self._count >= self._candidate_since + _SAMPLES
        if found and (has_lasted or found in (self.wanted, self.heard)):
            self.heard, self._misses = found, 0
        elif (misses := self._misses + 1) < _MISSES_TO_LOSE:
            self._misses = misses
        else:
            self.heard = None
        return is_steady and found == self.heard

    def _subaudio(self) -> Array:
        later, earlier = self._recent[1:], self._recent[:-1]
        sound = np.angle(later * earlier.conj()) if self._is_fm else later.real
        windows = sliding_window_view(sound, _TAPS)[::_DECIMATION][:_WINDOW]
        subaudio = np.einsum("ij,j", windows, self._taps)  # `@` would start BLAS's threads
        return np.asarray(subaudio - subaudio.mean())  # mistuning adds a constant


def _find_tone(window: Array, held: Subtone | None) -> Subtone | None:
    power = np.abs(np.fft.rfft(window, _FFT_SIZE)) ** 2
    bins, tones = _tone_bins()
    reach, running = round(_NEIGHBOURHOOD / _RATE * _FFT_SIZE), np.cumsum(power)
    # The padding has spread a tone over _FFT_SIZE / _WINDOW bins.
    nearby = (running[bins + reach] - running[bins - reach]) * _WINDOW / _FFT_SIZE
    is_peak = (power[bins] >= power[bins - 1]) & (power[bins] >= power[bins + 1])
    is_loud = 2 * power[bins] / _WINDOW**2 > _FAINTEST**2
    shares = is_peak * is_loud * power[bins] / (nearby + 1e-30)
    tone = Subtone("ctcss", float(tones[best := np.argmax(shares)]))
    return tone if shares[best] > _LEAST_SHARE[tone == held] else None


def _find_code(window: Array, held: Subtone | None) -> Subtone | None:
    edges = (
        (np.arange(_DCS_WINDOW + 1) + np.arange(_TIMINGS)[:, None] / _TIMINGS) * _RATE / DCS_BAUD
    )
    bits = np.diff(np.interp(edges, np.arange(_WINDOW), np.cumsum(window))) * DCS_BAUD / _RATE
    bits = bits[np.argmax(bits.var(axis=1))]  # the right timing has the widest eye
    if (size := bits.std()) < _FAINTEST:
        return None
    correlations = np.einsum("ij,j", _dcs_templates(), (bits / size).astype(np.float32))
    code = Subtone("dcs", DCS_CODES[(best := np.argmax(correlations)) // DCS_BITS])
    return code if correlations[best] > _LEAST_CORRELATION[code == held] else None


@cache
def _tone_bins() -> tuple[Array, Array]:
    """The bins that are close enough to a tone, and their tones."""
    hz, tones = np.fft.rfftfreq(_FFT_SIZE, 1 / _RATE), np.array(CTCSS_TONES)
    nearest = tones[np.argmin(np.abs(hz[:, None] - tones), axis=1)]
    bins = np.flatnonzero(np.abs(hz - nearest) < np.maximum(_TOLERANCE * nearest, _LEAST_TOLERANCE))
    return bins, nearest[bins]


@cache
def _dcs_templates() -> Array:
    """A row for each rotation of each code, scaled to give a correlation coefficient."""
    places = (np.arange(DCS_BITS)[:, None] + np.arange(_DCS_WINDOW)) % DCS_BITS
    rows = np.concatenate([dcs_levels(code)[places] for code in DCS_CODES])
    rows -= rows.mean(axis=1, keepdims=True)
    return np.asarray(rows / rows.std(axis=1, keepdims=True) / _DCS_WINDOW, np.float32)
