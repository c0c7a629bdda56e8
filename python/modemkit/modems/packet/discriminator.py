"""From FM to the audio that it carries."""

import numpy as np

from ...arrays import Array, Reals
from ...kernels import packet as kernel
from .waveform import IQ_RATE, SAMPLE_RATE


class Discriminator:
    """Takes I/Q at IQ_RATE, and gives its frequency in Hz at SAMPLE_RATE, with no shift in time."""

    def __init__(self) -> None:
        self._kernel = kernel.Discriminator()
        self._to_skip = self._kernel.DELAY * SAMPLE_RATE // IQ_RATE

    def process(self, samples: Array) -> Reals:
        skipped, hertz = np.split(self._kernel.process(samples), [self._to_skip])
        self._to_skip -= len(skipped)
        return hertz

    def finish(self) -> Reals:
        return self.process(np.zeros(2 * self._kernel.DELAY, np.complex64))
