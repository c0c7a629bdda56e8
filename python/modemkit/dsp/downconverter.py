"""Cuts one narrow signal out of a passband."""

import numpy as np

from ..kernels import dsp as kernel


class Downconverter(kernel.Downconverter):
    """Moves `freq` to 0 Hz, filters, and keeps one sample in `factor`.

    The filter is a Kaiser-windowed sinc, `span` output samples long, which is 6 dB down at half
    the output rate.
    """

    def __init__(self, rate: float, freq: float, factor: int, span: int, beta: float) -> None:
        places = np.arange(span * factor + 1) - span * factor / 2
        taps = np.sinc(places / factor) * np.kaiser(len(places), beta)
        super().__init__((taps / taps.sum()).tolist(), factor, freq / rate)
        self.delay = span * factor / 2 / rate  # s
