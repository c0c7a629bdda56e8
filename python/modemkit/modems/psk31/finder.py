"""Where in the passband a PSK31 signal might be, by the shape of the spectrum."""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .waveform import SAMPLE_RATE

FRAME = 2048  # samples
_BIN_HZ = SAMPLE_RATE / FRAME
_MEMORY = 8  # frames
_LEAST_EXCESS = 0.5  # of a peak over the noise, at 31 baud; a wider one is averaged better
_HARMONIC_RATIO = 100  # by which a signal outweighs its harmonics
_LEAST_COHERENCE, _SURE_COHERENCE = 0.6, 0.8  # noise gives about 0.25
_WIDTH_LEVEL = 0.03  # of the peak: -15 dB
_WINDOW = np.hanning(FRAME)


class Peak(NamedTuple):
    power: float
    freq: float
    baud: float
    has_clock: bool  # of that speed, as far as can be told; a weak signal does not show it

    def is_near(self, freq: float, baud: float) -> bool:
        """Whether a channel at `freq` and `baud` finds it."""
        return baud == self.baud and abs(freq - self.freq) < 0.35 * baud

    def is_harmonic_of(self, other: "Peak") -> bool:
        """Audio stages make them, and the second harmonic of QPSK is perfect BPSK."""
        is_weak = other.power > _HARMONIC_RATIO * self.power
        return is_weak and any(self.is_near(n * other.freq, other.baud) for n in (2, 3))


class Finder:
    def __init__(self) -> None:
        self._spectrum = np.zeros(FRAME)
        self._latest: deque[tuple[Array, float]] = deque(maxlen=_MEMORY)  # bins, and their power

    def add(self, frame: Array) -> None:
        bins = np.fft.fft(frame * _WINDOW)
        power = bins.real**2 + bins.imag**2
        # Every frame counts the same, so that a crash of static does not linger.
        total = power.sum() or 1
        self._spectrum += (power / total - self._spectrum) / _MEMORY
        self._latest.append((bins, total))

    def peaks(self, low: float, high: float, baud: float) -> list[Peak]:
        """Likely signals of one speed.

        A signal is as strong as the weaker of its two sides, so a plain carrier counts for nothing.
        """
        reach = round(baud / _BIN_HZ)
        places = np.arange(round(low / _BIN_HZ) - reach, round(high / _BIN_HZ) + reach + 1)
        distances = np.arange(reach // 4, reach * 5 // 8 + 1)[:, np.newaxis]
        sides = (self._spectrum.take(places + way * distances, mode="wrap") for way in (-1, 1))
        strength = np.minimum(*sides).mean(axis=0)
        highest_near = sliding_window_view(strength, 2 * reach + 1).max(axis=1)
        places, strength = places[reach:-reach], strength[reach:-reach]
        noise = self._noise(low, high)
        least = noise * (1 + _LEAST_EXCESS * (31.25 / baud) ** 0.5)
        places, strength = (each[strength == highest_near] for each in (places, strength))
        coherence = self._coherence(places, reach)
        # In a crowded band the median is not the noise, and a clear symbol clock has to do.
        is_peak = (strength > least) | (coherence > _SURE_COHERENCE)
        powers = np.maximum(strength - noise, strength / 4) * baud
        has_clock = coherence > _LEAST_COHERENCE
        return [
            Peak(float(powers[i]), float(places[i] * _BIN_HZ), baud, bool(has_clock[i]))
            for i in np.flatnonzero(is_peak)
        ]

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

    def _coherence(self, places: Array, baud_bins: int) -> Array:
        """Spectral coherence: keying repeats what is below a carrier one baud rate higher up.

        A frame is a whole number of symbols, so the phase between the two is the same in each.
        """
        spread = baud_bins // 4
        lower = places[:, np.newaxis] - baud_bins // 2 + np.arange(-spread, spread + 1)
        both = np.array([lower, lower + baud_bins])
        frames = [bins.take(both, mode="wrap") / np.sqrt(total) for bins, total in self._latest]
        sides = np.swapaxes(frames, 0, 1)  # by side, frame, place and bin
        powers = np.sum(np.abs(sides) ** 2, axis=1).prod(axis=0)
        correlations = np.sum(sides[1] * sides[0].conj(), axis=0) / np.sqrt(powers + 1e-300)
        return np.asarray(np.abs(correlations.mean(axis=1)))

    def _noise(self, low: float, high: float) -> float:
        margin = 400  # Hz
        places = np.arange(round((low - margin) / _BIN_HZ), round((high + margin) / _BIN_HZ))
        levels = self._spectrum.take(places, mode="wrap")
        return float(np.partition(levels, len(levels) // 2)[len(levels) // 2])
