"""The spectrum of the last few hops, and the noise beneath it."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from .scales import Scale

_DYNAMIC_RANGE = 1e8  # what is weaker than the strongest bin by this counts as noise
_AUDIO_EDGE_HZ = 100  # from 0 Hz and from half the rate: there are only hum and aliases
_QUARTILE_SIGMAS = 0.7  # by which a quarter of the bins of noise lie below their mean
_FLOOR_BINS = 1000  # enough to measure a frame's floor to a tenth
_CALM = 1.3  # times the usual floor: a frame above it has a crash of static in it


def _lower_quartiles(rows: Array) -> Array:
    place = rows.shape[1] // 4
    return np.asarray(np.partition(rows, place, axis=1)[:, place])


class Spectrogram:
    """The power in each bin of the latest frames, with 0 Hz in the middle."""

    def __init__(self, samp_rate: float, scale: Scale, is_audio: bool) -> None:
        self.scale, self.size = scale, round(samp_rate * scale.frame_seconds)
        self.bin_hz = samp_rate / self.size
        edge = round(_AUDIO_EDGE_HZ / self.bin_hz)
        self.used = slice(self.size // 2 + edge, -edge) if is_audio else slice(0, self.size)
        self._window = np.hanning(self.size + 1)[:-1] / self.size
        self._overlap: Array = np.zeros(self.size // 2, np.complex64)
        self.frames: Array = np.zeros((0, self.size), np.float32)
        self.floors: Array = np.zeros(0)  # of each frame, over the whole stream

    def add(self, hop: Array) -> None:
        samples = np.concatenate([self._overlap, hop])
        self._overlap = samples[-len(self._overlap) :].copy()
        frames = sliding_window_view(samples, self.size)[:: len(hop) // self.scale.frames]
        bins = np.fft.fft(frames * self._window).astype(np.complex64)
        powers = np.fft.fftshift(bins.real**2 + bins.imag**2, 1)
        floors = _lower_quartiles(powers[:, self.used][:, :: self.size // _FLOOR_BINS + 1])
        floors = floors + max(float(powers.max()) / _DYNAMIC_RANGE, 1e-36)
        kept = (self.scale.averaged_hops - 1) * self.scale.frames
        self.frames = np.concatenate([self.frames[-kept:], powers])
        self.floors = np.concatenate([self.floors[-kept:], floors])


class Spectrum:
    """The mean of a spectrogram's last `hops`, in which a frame with static counts for less."""

    def __init__(self, source: Spectrogram, hops: int) -> None:
        self._source, self._size, self.bin_hz = source, source.size, source.bin_hz
        self._frames = source.frames[-hops * source.scale.frames :]
        floors = source.floors[-len(self._frames) :]
        floors = np.maximum(floors, floors.max() / _DYNAMIC_RANGE)
        weights = np.minimum(1, _CALM * np.median(floors) / floors) ** 2
        weights = (weights / weights.sum()).astype(np.float32)
        self.power = np.einsum("f,fb", weights, self._frames).astype(float)
        self.noise = self._noise(math.sqrt(np.sum(weights**2)))
        for unused in (slice(source.used.start), slice(source.used.stop, None)):
            self.power[unused] = self.noise[unused]
        self._sums = np.concatenate([[0], np.cumsum(self.power)])

    def _noise(self, spread: float) -> Array:
        count = max(1, round(self._size * self.bin_hz / self._source.scale.noise_hz))
        width = self._size // count
        quartiles = _lower_quartiles(self.power[: count * width].reshape(count, width))
        levels = quartiles / (1 - _QUARTILE_SIGMAS * spread)
        noise = np.interp(np.arange(self._size), (np.arange(count) + 0.5) * width, levels)
        return np.asarray(np.maximum(noise, max(self.power.max() / _DYNAMIC_RANGE, 1e-36)))

    def latest(self, hops: int) -> "Spectrum":
        return Spectrum(self._source, hops)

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
        sums = np.concatenate([np.zeros(reach), self._sums, np.full(reach, self._sums[-1])])
        return np.asarray(
            (sums[2 * reach + 1 :] - sums[: self._size]) / (2 * reach + 1) / self.noise
        )

    def frames(self, bins: Array, reach_hz: float = 0) -> Array:
        """For each frame, a row of the mean powers within that reach of `bins`."""
        reach = round(reach_hz / self.bin_hz)
        near = self._frames.take(bins[:, None] + np.arange(-reach, reach + 1), axis=1, mode="clip")
        return np.asarray(near.mean(axis=2, dtype=float))

    def power_in(self, hz: float, band: tuple[float, float]) -> float:
        """Of a signal there, without the noise."""
        first, middle, last = (self.bin_of(hz + offset) for offset in (band[0], 0, band[1]))
        noise = float(self.noise[middle]) * (last + 1 - first)
        return max(float(self._sums[last + 1] - self._sums[first]) - noise, 0.1 * noise)
