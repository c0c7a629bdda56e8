"""Any number of narrow channels from one FFT of the stream, by fast convolution.

A channel is a slice of the bins, tapered and turned back into samples. Blocks overlap by a quarter,
which holds what the taper smears. The bins are kept a while, so a channel can start in the past.
"""

from collections import deque
from collections.abc import Sequence
from functools import cache

import numpy as np

from ...arrays import Array, Complexes
from .scales import HOP_SECONDS, Scale

FLAT_SHARE = 0.4  # of a channel's rate, either side

_QUARTER_TURNS = np.array([1, 1j, -1, -1j], np.complex64)


@cache
def _slice(size: int) -> tuple[Array, Array]:
    """The distances of a channel's bins from its centre, in the FFT's order, and their taper."""
    offsets = np.fft.ifftshift(np.arange(size) - size // 2)
    skirt = np.clip((np.abs(offsets) / size - FLAT_SHARE) / (0.5 - FLAT_SHARE), 0, 1)
    return offsets, np.asarray(np.cos(np.pi / 2 * skirt) ** 2 * size, np.float32)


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
        bins = np.zeros((self._blocks, self._size + 2), np.complex64)  # silence beyond both edges
        for block in range(self._blocks):
            spectrum = np.fft.fft(samples[block * self._step :][: self._size], norm="forward")
            bins[block, 1:-1] = np.fft.fftshift(spectrum)
        self._kept.append(bins)
        self.hops += 1

    def channels(self, first_hop: int, centre_bins: Sequence[int], rate: int) -> Complexes:
        """A row for the channel around each of those bins, from that hop to the present."""
        offsets, taper = _slice(size := round(rate / self.bin_hz))
        centres = np.array(centre_bins)[:, np.newaxis]
        places = 1 + self._size // 2 + centres + offsets
        hops = list(self._kept)[first_hop - self.oldest_hop :]
        bins = np.concatenate([hop.take(places, axis=1, mode="clip") for hop in hops])
        samples = np.fft.ifft(bins * taper)[:, :, size // 8 : -size // 8].astype(np.complex64)
        # From block to block, bin k turns by k times three quarters of a cycle.
        blocks = first_hop * self._blocks + np.arange(len(bins))
        samples *= _QUARTER_TURNS[blocks[:, np.newaxis, np.newaxis] * centres % 4]
        return np.asarray(samples.swapaxes(0, 1).reshape(len(centres), -1))
