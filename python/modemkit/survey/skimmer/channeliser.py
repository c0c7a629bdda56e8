"""Any number of narrow channels from one FFT of the stream, by fast convolution.

A channel is a slice of the bins, tapered and turned back into samples. Blocks overlap by a quarter,
which holds what the taper smears. The bins are kept a while, so a channel can start in the past.
"""

from collections import deque
from functools import cache

import numpy as np

from ...arrays import Array, Complexes
from .scales import HOP_SECONDS, Scale

FLAT_SHARE = 0.4  # of a channel's rate, either side


@cache
def _taper(size: int) -> Array:
    distance = np.abs(np.arange(size) / size - 0.5)
    skirt = np.clip((distance - FLAT_SHARE) / (0.5 - FLAT_SHARE), 0, 1)
    return np.asarray(np.cos(np.pi / 2 * skirt) ** 2 * size, np.float32)


class Channeliser:
    """The stream's rate and each channel's must be multiples of the scale's `rate_step`."""

    def __init__(self, samp_rate: float, scale: Scale) -> None:
        self._blocks = scale.blocks
        self._step = round(samp_rate * HOP_SECONDS / scale.blocks)
        self._size = self._step * 4 // 3
        self.bin_hz = samp_rate / self._size
        self._overlap: Array = np.zeros(self._size - self._step, np.complex64)
        self._kept: deque[Array] = deque(maxlen=scale.kept_hops)
        self.hops = 0

    @property
    def oldest_hop(self) -> int:
        return self.hops - len(self._kept)

    def time_of(self, hop: int) -> float:
        """Of a channel's first sample in that hop."""
        return (hop - 1 / 6 / self._blocks) * HOP_SECONDS

    def add(self, hop: Array) -> None:
        samples = np.concatenate([self._overlap, hop])
        self._overlap = samples[-len(self._overlap) :].copy()
        bins = np.empty((self._blocks, self._size), np.complex64)
        for block in range(self._blocks):
            spectrum = np.fft.fft(samples[block * self._step :][: self._size], norm="forward")
            bins[block] = np.fft.fftshift(spectrum)
        self._kept.append(bins)
        self.hops += 1

    def channel(self, hop: int, centre_bin: int, rate: int) -> Complexes:
        """One hop of the channel around that bin. Beyond the stream's edges there is silence."""
        size = round(rate / self.bin_hz)
        first = self._size // 2 + centre_bin - size // 2
        low, high = np.clip([first, first + size], 0, self._size)
        bins = np.zeros((self._blocks, size), np.complex64)
        bins[:, low - first : high - first] = self._kept[hop - self.oldest_hop][:, low:high]
        samples = np.fft.ifft(np.fft.ifftshift(bins * _taper(size), axes=1))
        # From block to block, bin k turns by k times three quarters of a cycle.
        quarters = centre_bin * (hop * self._blocks + np.arange(self._blocks)) % 4
        kept = samples[:, size // 8 : -size // 8] * 1j ** quarters[:, np.newaxis]
        return np.asarray(kept, np.complex64).ravel()
