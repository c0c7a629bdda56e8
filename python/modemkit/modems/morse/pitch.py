"""Finds keyed tones in a few seconds of a whole passband."""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from ...kernels import morse as kernel
from .waveform import SAMPLE_RATE

BLOCK = 1600  # samples
_BLOCKS_SEARCHED, _SPECTRA_IN_BLOCK = 20, 3
_SIZE = kernel.SPECTRUM_SIZE  # samples, which makes bins of 8 Hz
_BIN_HZ = SAMPLE_RATE / _SIZE
_SIDE = np.arange(4, 11)  # bins from a peak, where the noise is measured
_LEAST_PROMINENCE = 4.2  # over the root of the number of spectra
_STEADIEST = 0.04  # variance of a keyed tone's amplitude, over its power
_HUMP = np.hanning(33) / 16  # 125 Hz wide at half its height
_PEAKIEST_HUMP = 3  # a tone stands eight times above that mean
_FAINTEST = 1e-5  # of the strongest keyed tone; anything weaker is probably its distortion


class Peak(NamedTuple):
    strength: float
    hz: float


class PitchSearch:
    """Takes blocks of `BLOCK` samples. Each one's spectra are computed once, and only if needed."""

    def __init__(self, lowest_hz: float, highest_hz: float) -> None:
        first, last = round(lowest_hz / _BIN_HZ), round(highest_hz / _BIN_HZ)
        self._bins = np.arange(first - _SIDE[-1], last + _SIDE[-1] + 1)
        self._freqs = self._bins * _BIN_HZ
        self._fresh: deque[Array] = deque(maxlen=_BLOCKS_SEARCHED + 1)  # after one that is not
        self._amplitudes = np.zeros((0, len(self._bins)))

    def add(self, block: Array) -> None:
        self._fresh.append(block)

    def glance(self, hz: float, blocks: int) -> tuple[float, float]:
        """The strength at `hz` and the greatest elsewhere, roughly, at a tenth of the cost."""
        pieces = np.array([block[:_SIZE] for block in list(self._fresh)[-blocks:]])
        amplitudes = self._amplitudes_of(pieces)
        amplitudes -= amplitudes.sum(axis=0) / len(pieces)
        strengths = np.einsum("pb,pb->b", amplitudes, amplitudes)  # `var` takes thrice as long
        first, end = self._freqs.searchsorted([hz - kernel.OWN_HZ, hz + kernel.OWN_HZ])
        own = float(strengths[first:end].max(initial=0))
        strengths[first:end] = 0
        return own / len(pieces), float(strengths.max()) / len(pieces)

    def keyed_tones(self) -> list[Peak]:
        """Strongest first. Strength is how much the amplitude varies, so a carrier has little."""
        self._take_spectra()
        if not len(self._amplitudes):
            return []
        # A spectrum with a crash in it counts for no more than the others.
        floors = np.median(self._amplitudes[:, ::8], axis=1) + 1e-30
        usual = max(np.median(floors), floors.max() / 1e3)
        amplitudes = self._amplitudes * np.minimum(1, 2 * usual / floors)[:, None]

        power = np.convolve(np.mean(amplitudes**2, axis=0), [0.25, 0.5, 0.25], "same")
        places = np.arange(_SIDE[-1], len(self._bins) - _SIDE[-1])
        places = places[(power[places] > power[places - 1]) & (power[places] >= power[places + 1])]
        sides = [np.sort(power[places[:, None] + side])[:, 2] for side in (-_SIDE, _SIDE)]
        prominence = 1 + _LEAST_PROMINENCE / np.sqrt(len(amplitudes))
        places = places[power[places] > prominence * np.maximum(*sides)]

        peaks = [
            Peak(float(strength), float(self._freqs[place]))
            for place, strength in zip(places, amplitudes[:, places].var(axis=0), strict=True)
            if strength > _STEADIEST * power[place]
        ]
        peaks += self._keyed_hump(amplitudes, power)
        peaks.sort(reverse=True)
        return [peak for peak in peaks if peak.strength > _FAINTEST * peaks[0].strength]

    def _keyed_hump(self, amplitudes: Array, power: Array) -> list[Peak]:
        """The strongest part of the passband, if it is wide and comes and goes, as in an aurora."""
        smooth = np.convolve(power, _HUMP, "same")
        middle = int(np.argmax(smooth))
        band = slice(max(0, middle - len(_HUMP) // 2), middle + len(_HUMP) // 2)
        if power[band].max() >= _PEAKIEST_HUMP * smooth[middle]:
            return []
        envelope = np.sqrt(np.mean(amplitudes[:, band] ** 2, axis=1))
        if envelope.var() <= 2 * _STEADIEST * smooth[middle]:
            return []
        # As strong as a tone of the same power, which fills one and a half bins.
        strength = envelope.var() * (band.stop - band.start) / 1.5
        return [Peak(float(strength), float(self._freqs[middle]))]

    def _take_spectra(self) -> None:
        count = (len(self._fresh) - 1) * _SPECTRA_IN_BLOCK
        if count <= 0:
            return
        ends = BLOCK + np.arange(1, count + 1) * BLOCK // _SPECTRA_IN_BLOCK
        pieces = sliding_window_view(np.concatenate(self._fresh), _SIZE)[ends - _SIZE]
        rows = [self._amplitudes, self._amplitudes_of(pieces)]
        self._amplitudes = np.concatenate(rows)[-_BLOCKS_SEARCHED * _SPECTRA_IN_BLOCK :]
        self._fresh = deque([self._fresh[-1]], self._fresh.maxlen)

    def _amplitudes_of(self, pieces: Array) -> Array:
        return kernel.amplitude_spectra(pieces, self._bins[0], len(self._bins)).astype(float)
