"""The recent signal, filtered and at a low rate, and the tones' amplitudes in it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .waveform import HARMONICS, SAMPLE_RATE, Waveform

_LEAST_SAMPLES_A_CYCLE = 18  # of the base frequency, to hold the filter's skirts
_FFT_SIZE = 512  # after decimation
_KEPT_CHARACTERS = 256


class Grid(NamedTuple):
    """Where the characters lie. Times are in samples of the baseband."""

    start: float
    period: float
    offset: float  # the mistuning, in radians a sample

    def time_of(self, index: float) -> float:
        return self.start + index * self.period

    def moved(self, characters: float) -> "Grid":
        return self._replace(start=self.time_of(characters))

    def count_until(self, time: float) -> int:
        """How many characters end by `time`."""
        return int((time - self.start) // self.period)


class Baseband:
    def __init__(self, waveform: Waveform) -> None:
        self.waveform = waveform
        self._decimation = int(SAMPLE_RATE / waveform.base / _LEAST_SAMPLES_A_CYCLE)
        self.rate = SAMPLE_RATE / self._decimation
        self.period = 2 * self.rate / waveform.base  # of a character, before it is rounded down
        self.omegas = 2 * np.pi * waveform.base / self.rate * HARMONICS

        # A character is not a whole number of cycles, so the tones leak into each other's Fourier
        # coefficients. A least-squares fit keeps them apart.
        self._window = np.arange(round(0.99 * self.period))
        self._tones = np.exp(1j * np.outer(self.omegas, self._window))
        self._fit = np.linalg.pinv(self._tones)

        taps, size = waveform.sideband_taps(), _FFT_SIZE * self._decimation
        self._margin = -(-(len(taps) // 2) // self._decimation)  # spoilt at each end of a block
        centred = np.roll(np.pad(taps, (0, size - len(taps))), -(len(taps) // 2))
        self._response = np.fft.fft(centred)
        self._unfiltered: Array = np.zeros(self._margin * self._decimation, np.complex64)
        self._samples: Array = np.zeros(round(_KEPT_CHARACTERS * self.period), complex)
        self.end = 0  # the time after the newest sample

    def add(self, samples: Array) -> Iterator[None]:
        """Filters a block at a time, and yields after each."""
        size = len(self._response)
        samples = np.asarray(samples, np.complex64)
        if not (is_finite := np.isfinite(samples)).all():
            samples = np.where(is_finite, samples, 0)
        self._unfiltered = np.concatenate([self._unfiltered, samples])
        while len(self._unfiltered) >= size:
            block = self._unfiltered[:size].astype(complex)
            folded = (np.fft.fft(block) * self._response).reshape(-1, _FFT_SIZE).sum(axis=0)
            new = np.fft.ifft(folded)[self._margin : -self._margin]
            self._samples = np.concatenate([self._samples[len(new) :], new])
            self._unfiltered = self._unfiltered[len(new) * self._decimation :]
            self.end += len(new)
            yield

    def between(self, start: int, stop: int) -> Array:
        first = self.end - len(self._samples)
        return self._samples[start - first : stop - first]

    def amplitudes(self, grid: Grid, count: int) -> Array:
        """A row of nine for each character, with phases as at its start."""
        windows, lateness = self._windows(grid, grid.period * np.arange(count))
        turns = np.outer(lateness, self.omegas + grid.offset)
        turns += grid.offset * grid.period * np.arange(count)[:, np.newaxis]
        return np.asarray(windows @ self._fit * np.exp(-1j * turns))

    def leftovers(self, grid: Grid, count: int, shifts: Array) -> Array:
        """The energy that steady tones do not explain, for each shift of the grid in samples."""
        windows, _ = self._windows(grid, np.add.outer(shifts, grid.period * np.arange(count)))
        windows = windows.reshape(-1, len(self._window))
        rest = (windows - windows @ self._fit @ self._tones).view(float).reshape(len(shifts), -1)
        return np.asarray(np.einsum("ij,ij->i", rest, rest))

    def _windows(self, grid: Grid, delays: Array) -> tuple[Array, Array]:
        """The samples of each character, tuned, and by how much they start after it does."""
        starts = grid.start - (self.end - len(self._samples)) + delays
        firsts = np.rint(starts + (grid.period - len(self._window) + 1) / 2).astype(int)
        windows = self._samples.take(firsts[..., np.newaxis] + self._window, mode="clip")
        return windows * np.exp(-1j * grid.offset * self._window), firsts - starts
