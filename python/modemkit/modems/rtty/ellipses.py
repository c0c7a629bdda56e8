"""The teleprinter operator's tuning display: two crossed ellipses on an oscilloscope."""

import numpy as np

from ...arrays import Array, Complexes
from ...dsp.downconverter import Downconverter
from ...dsp.faults import without_faults
from .waveform import SAMPLE_RATE

RATE = 4000
_FRAME = 512  # input samples
_TRACE_HZ = 60  # at which the beam swings; the audio itself would be too quick to draw
_FILTER_CYCLES = 1.6  # of the shift in a filter's length; a little of the other tone gets through
_LEVEL_DECAY = 0.9  # in a frame


class Ellipses:
    """Takes complex samples at 8 kHz. Gives mark's filter as the real part and space's as the
    imaginary, within about ±1. A signal that is tuned in draws an upright cross.
    """

    def __init__(self) -> None:
        self._narrower = Downconverter(SAMPLE_RATE, 0, SAMPLE_RATE // RATE, span=8, beta=6)
        self._centre = self._level = self._cycles = 0.0
        self._unframed: Array = np.zeros(0, np.complex64)
        self._held: Array = np.zeros(RATE // 20, np.complex64)

    def process(self, samples: Array, space: float, mark: float) -> Complexes:
        samples = np.concatenate([self._unframed, without_faults(samples)])
        whole, self._unframed = np.split(samples, [len(samples) - len(samples) % _FRAME])
        if (centre := round((mark + space) / 2)) != self._centre:
            self._narrower.retune((centre - self._centre) / SAMPLE_RATE)
            self._centre = centre
        traces = [self._trace(frame, mark - space) for frame in whole.reshape(-1, _FRAME)]
        return np.concatenate([np.zeros(0), *traces], dtype=np.complex64)

    def _trace(self, frame: Array, shift: float) -> Array:
        narrow = self._narrower.process(frame)
        padded = np.concatenate([self._held, narrow])
        self._held = padded[len(narrow) :]
        length = min(round(_FILTER_CYCLES * RATE / abs(shift)), len(self._held))
        places = np.arange(length) - (length - 1) / 2
        taps = np.hanning(length + 2)[1:-1] * np.exp(1j * np.pi * shift / RATE * places)
        hz = abs(shift) / 2 + _TRACE_HZ
        cycles = self._cycles + hz / RATE * np.arange(len(narrow) + 1)
        self._cycles, beam = cycles[-1] % 1, np.exp(2j * np.pi * cycles[:-1])
        across, up = (
            (np.convolve(padded, each, "valid")[-len(narrow) :] * beam).real
            for each in (taps, taps.conj())
        )
        trace = across + 1j * up
        self._level = max(_LEVEL_DECAY * self._level, np.abs(trace).max())
        return np.asarray(trace / (self._level or 1))
