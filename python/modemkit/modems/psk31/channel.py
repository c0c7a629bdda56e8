"""One signal, cut out of the passband and decoded."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array, Bits, Complexes
from ...events import Event
from .demodulator import Demodulator
from .waveform import SAMPLE_RATE, Variant

_SPAN = 12  # of the filter, in output samples: flat to 4 times the baud rate, and 90 dB down at 12


@cache
def _low_pass(factor: int) -> Array:
    places = np.arange(_SPAN * factor + 1) - _SPAN * factor / 2
    taps = np.sinc(places / factor) * np.kaiser(len(places), 9)
    return np.asarray(taps / taps.sum())


class Channel:
    """Takes 8 kHz samples, in multiples of 16, from `time` on. Keeps its results until asked."""

    def __init__(self, variant: Variant, language: bool, freq: float, time: float) -> None:
        self.freq = self.heard_at = freq  # where it is tuned, and where it last found a signal
        self.last_active = time  # when it was made, or last had a signal
        self.events: list[Event] = []
        self.symbols: list[tuple[Complexes, Bits]] = []

        self._factor = SAMPLE_RATE // variant.narrow_rate
        taps = _low_pass(self._factor)
        turns = np.exp(-2j * np.pi * freq / SAMPLE_RATE * np.arange(len(taps)))
        self._taps = (taps * turns).astype(np.complex64)
        self._held: Array = np.zeros(len(taps) - 1, np.complex64)
        self._cycles, self._step = 0.0, freq / variant.narrow_rate
        delay = _SPAN / 2 / variant.narrow_rate
        self.demodulator = Demodulator(variant, language, freq, time - delay)

    def process(self, samples: Array) -> None:
        samples = np.concatenate([self._held, samples])
        self._held = samples[1 - len(self._taps) :]
        windows = sliding_window_view(samples, len(self._taps))[:: self._factor]
        cycles = self._cycles + self._step * np.arange(len(windows) + 1)
        self._cycles = cycles[-1] % 1
        narrow = np.einsum("ij,j", windows, self._taps) * np.exp(-2j * np.pi * cycles[:-1])
        self._keep(self.demodulator.process(narrow))

    def finish(self) -> None:
        self._keep(self.demodulator.finish())

    def forget(self) -> None:
        self.events, self.symbols = [], []

    def _keep(self, events: list[Event]) -> None:
        self.events += events
        self.symbols.append(self.demodulator.symbols())
        if events:
            self.heard_at, self.last_active = events[-1].freq or 0, events[-1].time
