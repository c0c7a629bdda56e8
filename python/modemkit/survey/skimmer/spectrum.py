"""The spectrum of the last few hops, and the noise beneath it."""

import math
from collections import deque

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .scales import Scale

_DYNAMIC_RANGE = 1e8  # what is weaker than the strongest bin by this counts as noise
_AUDIO_EDGE_HZ = 100  # from 0 Hz and from half the rate: there are only hum and aliases
_QUARTILE_SIGMAS = 0.7  # by which a quarter of the bins of noise lie below their mean


class Spectrum:
    """Call `update` before reading it. Its arrays have 0 Hz in the middle."""

    def __init__(self, samp_rate: float, scale: Scale, is_audio: bool) -> None:
        self._scale, self._size = scale, round(samp_rate * scale.frame_seconds)
        self.bin_hz = samp_rate / self._size
        edge = round(_AUDIO_EDGE_HZ / self.bin_hz)
        self._unused = np.r_[: self._size // 2 + edge, -edge:0] if is_audio else np.zeros(0, int)
        self._window = np.hanning(self._size + 1)[:-1] / self._size
        self._overlap: Array = np.zeros(self._size // 2, np.complex64)
        self._powers: deque[Array] = deque(maxlen=scale.averaged_hops)  # a row for each frame
        self.power = self.noise = self._sums = np.zeros(0)

    def add(self, hop: Array) -> None:
        samples = np.concatenate([self._overlap, hop])
        self._overlap = samples[-len(self._overlap) :].copy()
        frames = sliding_window_view(samples, self._size)[:: len(hop) // self._scale.frames]
        bins = np.fft.fft(frames * self._window)
        self._powers.append(np.fft.fftshift((bins.real**2 + bins.imag**2).astype(np.float32), 1))

    def update(self) -> None:
        frames = len(self._powers) * self._scale.frames
        self.power = (
            np.sum([rows.sum(axis=0) for rows in self._powers], axis=0, dtype=float) / frames
        )
        count = max(1, round(self._size * self.bin_hz / self._scale.noise_hz))
        width = self._size // count
        stretches = self.power[: count * width].reshape(count, width)
        quartiles = np.partition(stretches, width // 4, axis=1)[:, width // 4]
        levels = quartiles / (1 - _QUARTILE_SIGMAS / math.sqrt(frames))
        noise = np.interp(np.arange(self._size), (np.arange(count) + 0.5) * width, levels)
        self.noise = np.maximum(noise, max(self.power.max() / _DYNAMIC_RANGE, 1e-36))
        self.power[self._unused] = self.noise[self._unused]
        self._sums = np.concatenate([[0], np.cumsum(self.power)])

    def frequencies(self, bins: Array) -> Array:
        return np.asarray((bins - self._size // 2) * self.bin_hz)

    def bin_of(self, hz: float) -> int:
        return min(max(round(hz / self.bin_hz) + self._size // 2, 0), self._size - 1)

    def level(self, bins: Array, low_hz: float, high_hz: float) -> Array:
        """The mean power between two distances from each of `bins`, over the noise there."""
        first, end = round(low_hz / self.bin_hz), round(high_hz / self.bin_hz) + 1
        total = self._sums.take(bins + end, mode="clip") - self._sums.take(
            bins + first, mode="clip"
        )
        return np.asarray(total / (end - first) / self.noise[bins])

    def smoothed(self, width_hz: float) -> Array:
        """The level of every bin, over that width."""
        reach = round(width_hz / 2 / self.bin_hz)
        sums = np.pad(self._sums, reach, mode="edge")
        return np.asarray(
            (sums[2 * reach + 1 :] - sums[: self._size]) / (2 * reach + 1) / self.noise
        )

    def frames(self, bins: Array) -> Array:
        """A row of their powers for each frame."""
        columns = [rows.take(bins, axis=1, mode="clip") for rows in self._powers]
        return np.concatenate(columns, dtype=float)

    def power_in(self, hz: float, band: tuple[float, float]) -> float:
        """Of a signal there, without the noise."""
        middle = np.array(self.bin_of(hz))
        excess = max(float(self.level(middle, *band)) - 1, 0.1)
        return excess * float(self.noise[middle]) * (band[1] - band[0]) / self.bin_hz
