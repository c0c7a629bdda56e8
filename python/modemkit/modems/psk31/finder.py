"""Where in the passband a PSK31 signal might be, by the shape of the spectrum."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .waveform import SAMPLE_RATE

FRAME = 2048  # samples
_BIN_HZ = SAMPLE_RATE / FRAME
_MEMORY = 8  # frames
_LEAST_PEAK = 1.5  # times the noise
_WIDTH_LEVEL = 0.03  # of the peak: -15 dB
_WINDOW = np.hanning(FRAME)


class Finder:
    def __init__(self) -> None:
        self._spectrum = np.zeros(FRAME)

    def add(self, frame: Array) -> None:
        bins = np.fft.fft(frame * _WINDOW)
        power = bins.real**2 + bins.imag**2
        # Every frame counts the same, so that a crash of static does not linger.
        self._spectrum += (power / (power.sum() or 1) - self._spectrum) / _MEMORY

    def peaks(self, low: float, high: float, baud: float) -> list[float]:
        """The centres of likely signals, strongest first.

        A signal is as strong as the weaker of its two sides, so a plain carrier counts for nothing.
        """
        reach = round(baud / _BIN_HZ)
        places = np.arange(round(low / _BIN_HZ) - reach, round(high / _BIN_HZ) + reach + 1)
        distances = np.arange(reach // 4, reach * 5 // 8 + 1)[:, np.newaxis]
        sides = (self._spectrum.take(places + way * distances, mode="wrap") for way in (-1, 1))
        strength = np.minimum(*sides).mean(axis=0)
        highest_near = sliding_window_view(strength, 2 * reach + 1).max(axis=1)
        places, strength = places[reach:-reach], strength[reach:-reach]
        is_peak = (strength == highest_near) & (strength > _LEAST_PEAK * self._noise(low, high))
        return [float(bin * _BIN_HZ) for bin in places[is_peak][np.argsort(-strength[is_peak])]]

    def extent(self, freq: float) -> tuple[float, float] | None:
        """The centre and width of what is at `freq`, 15 dB down or where the noise takes over."""
        reach, smoothing = 64, 3  # bins
        places = round(freq / _BIN_HZ) + np.arange(-reach, reach + 1)
        levels = np.convolve(self._spectrum.take(places, mode="wrap"), np.ones(smoothing), "same")
        top = levels[reach - 4 : reach + 5].max()
        noise = smoothing * self._noise(freq, freq)
        if top <= 4 * noise:
            return None
        above = np.flatnonzero(levels > max(_WIDTH_LEVEL * top, 2 * noise))
        # Idling has a gap in the middle, which is not the signal's edge.
        runs = np.split(above, np.flatnonzero(np.diff(above) > 7) + 1)
        run = min(runs, key=lambda run: np.abs(run - reach).min())
        return float(places[run[[0, -1]]].mean() * _BIN_HZ), float((run[-1] - run[0]) * _BIN_HZ)

    def _noise(self, low: float, high: float) -> float:
        margin = 400  # Hz
        places = np.arange(round((low - margin) / _BIN_HZ), round((high + margin) / _BIN_HZ))
        levels = self._spectrum.take(places, mode="wrap")
        return float(np.partition(levels, len(levels) // 2)[len(levels) // 2])
