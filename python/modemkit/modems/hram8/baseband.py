"""The recent signal, filtered and at a low rate, and the tones' amplitudes in it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .waveform import HARMONICS, SAMPLE_RATE, Waveform

_LEAST_SAMPLES_A_CYCLE = 18  # of the base frequency
_FFT_SIZE = 1024  # after decimation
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

    def turned(self, radians: float) -> "Grid":
        """Tuned to a signal that had been turning so far in each character."""
        return self._replace(offset=self.offset + radians / self.period)

    def count_until(self, time: float) -> int:
        """How many characters end by `time`."""
        return int((time - self.start) // self.period)


class Baseband:
    def __init__(self, waveform: Waveform) -> None:
        self.waveform = waveform
        # Where it can, it keeps twice the samples it uses, so a character may start between two.
        excess = int(SAMPLE_RATE / waveform.base / _LEAST_SAMPLES_A_CYCLE)
        self._stride = min(excess, 2)
        self._decimation = excess // self._stride
        self.rate = SAMPLE_RATE / (self._decimation * self._stride)
        self.period = 2 * self.rate / waveform.base  # of a character, before it is rounded down
        self.omegas = 2 * np.pi * waveform.base / self.rate * HARMONICS

        # A character is not a whole number of cycles, so the tones leak into each other's Fourier
        # coefficients. A least-squares fit keeps them apart.
        self._window = np.arange(round(0.99 * self.period))
        self._tones = np.exp(1j * np.outer(self.omegas, self._window))
        self._fit = np.linalg.pinv(self._tones)

        taps, size = waveform.sideband_taps(), _FFT_SIZE * self._decimation
        self._margin = 2 * (len(taps) // (4 * self._decimation) + 1)  # spoilt at a block's ends
        centred = np.roll(np.pad(taps, (0, size - len(taps))), -(len(taps) // 2))
        self._response = np.fft.fft(centred)
        self._unfiltered: Array = np.zeros(self._margin * self._decimation, np.complex64)
        self._kept = self._filled = round(_KEPT_CHARACTERS * self.period) * self._stride
        self._samples: Array = np.zeros(2 * self._kept, complex)
        self.end = 0  # the time after the newest sample

    def add(self, samples: Array) -> Iterator[None]:
        """Filters a block at a time, and yields after each."""
        samples, size = np.asarray(samples, np.complex64), len(self._response)
        if not (is_finite := np.isfinite(samples)).all():
            samples = np.where(is_finite, samples, 0)
        self._unfiltered = np.concatenate([self._unfiltered, samples])
        while len(self._unfiltered) >= size:
            spectrum = np.fft.fft(self._unfiltered[:size].astype(complex)) * self._response
            folded = spectrum.reshape(-1, _FFT_SIZE).sum(axis=0)  # which decimates
            new = np.fft.ifft(folded)[self._margin : -self._margin]
            self._unfiltered = self._unfiltered[len(new) * self._decimation :]
            self._store(new)
            yield

    def _store(self, new: Array) -> None:
        if self._filled + len(new) > len(self._samples):
            self._samples[: self._kept] = self._samples[self._filled - self._kept : self._filled]
            self._filled = self._kept
        self._samples[self._filled :][: len(new)] = new
        self._filled += len(new)
        self.end += len(new) // self._stride

    def between(self, start: int, stop: int) -> Array:
        origin = self._filled - self.end * self._stride
        return self._samples[origin + start * self._stride :: self._stride][: stop - start]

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
        starts = grid.start - self.end + delays
        centring = (grid.period - len(self._window) + 1) / 2
        firsts = np.rint((starts + centring) * self._stride).astype(int)
        places = (self._filled + firsts)[..., np.newaxis] + self._stride * self._window
        windows = self._samples[: self._filled].take(places, mode="clip")
        return windows * np.exp(-1j * grid.offset * self._window), firsts / self._stride - starts
