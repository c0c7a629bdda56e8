"""From groups to the 57 kHz subcarrier."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array, Reals
from ...kernels.rds import encode_group
from .waveform import BIT_RATE, BLOCK_BITS, SUBCARRIER_HZ

SAMPLE_RATE = 4 * SUBCARRIER_HZ
_BIT_SAMPLES = round(SAMPLE_RATE / BIT_RATE)
_PULSE_BITS = 5


def _pulse() -> Array:
    """A bit on the subcarrier, in a row for each bit's time. Any run of them peaks within ±1."""
    samples = np.arange(_PULSE_BITS * _BIT_SAMPLES)
    chips = 2 * samples / _BIT_SAMPLES - _PULSE_BITS

    def chip(time: Array) -> Array:  # a root raised cosine with a roll-off of 1
        return np.asarray(np.sinc(2 * time + 0.5) + np.sinc(2 * time - 0.5))

    biphase = (chip(chips + 0.5) - chip(chips - 0.5)) * (1 - (chips / _PULSE_BITS) ** 4)
    # In phase with the third harmonic of a pilot that starts at the same sample.
    rows = (biphase * np.sin(np.pi / 2 * samples)).reshape(_PULSE_BITS, _BIT_SAMPLES)
    return np.asarray(rows / np.abs(rows).sum(axis=0).max(), np.float32)


class Modulator:
    """Gives a group's length of samples for each group, two bits late."""

    def __init__(self) -> None:
        self._pulse = _pulse()[::-1].copy()
        self._symbols = np.zeros(_PULSE_BITS - 1, np.float32)
        self._symbols[-1] = 1  # what the first bit is a change from

    def process(self, group: tuple[int, int, int, int]) -> Reals:
        blocks = np.array(encode_group(*group))[:, None]
        bits = (blocks >> np.arange(BLOCK_BITS)[::-1] & 1).ravel()
        symbols = self._symbols[-1] * np.cumprod(1 - 2 * bits)
        symbols = np.concatenate([self._symbols, symbols], dtype=np.float32)
        self._symbols = symbols[1 - _PULSE_BITS :]
        return np.asarray(sliding_window_view(symbols, _PULSE_BITS) @ self._pulse).ravel()
