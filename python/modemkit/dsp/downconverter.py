"""Cuts one narrow signal out of a passband."""

import numpy as np

from ..arrays import Array, Complexes


class Downconverter:
    """Moves `freq` to 0 Hz, filters, and keeps one sample in `factor`.

    The filter is a Kaiser-windowed sinc, `span` output samples long, which is 6 dB down at half
    the output rate. `process` takes a multiple of `factor` samples, quickest if always as many.
    """

    def __init__(self, rate: float, freq: float, factor: int, span: int, beta: float) -> None:
        places = np.arange(span * factor + 1) - span * factor / 2
        taps = np.sinc(places / factor) * np.kaiser(len(places), beta)
        self._taps = (taps / taps.sum()).astype(np.float32)
        self.delay = span * factor / 2 / rate  # s
        self._factor, self._step = factor, freq / rate
        self._cycles = 0.0
        self._oscillator: Array = np.zeros(0, np.complex64)
        self._held: Array = np.zeros((2, span * factor), np.float32)

    def retune(self, cycles: float) -> None:
        """Moves up by so many cycles a sample, as if it had always been tuned there."""
        held = self._held[0] + 1j * self._held[1]
        held = held * np.exp(-2j * np.pi * cycles * np.arange(-len(held), 0))
        self._held = np.array([held.real, held.imag], np.float32)
        self._step += cycles
        self._oscillator = self._oscillator[:0]

    def process(self, samples: Array) -> Complexes:
        count = len(samples)
        if count != len(self._oscillator):
            cycles = self._step * np.arange(count)
            self._oscillator = np.exp(-2j * np.pi * cycles).astype(np.complex64)
        mixed = samples * self._oscillator * np.complex64(np.exp(-2j * np.pi * self._cycles))
        self._cycles = (self._cycles + self._step * count) % 1

        # With I and Q in rows of their own, `einsum` runs on plain floats, with SIMD.
        rows = np.concatenate([self._held, [mixed.real, mixed.imag]], axis=1, dtype=np.float32)
        self._held = rows[:, count:]
        shape = count // self._factor, 2, len(self._taps)
        strides = self._factor * rows.itemsize, *rows.strides
        windows: Array = np.ndarray(shape, rows.dtype, rows, strides=strides)
        pairs = np.einsum("ijk,k", windows, self._taps, order="C")  # `@` would start BLAS's threads
        return np.asarray(pairs.view(np.complex64).ravel())
