"""One decoder, tuned to its own part of the passband."""

import numpy as np

from ...arrays import Array
from ...events import Event, Kind
from .decoder import SAMPLE_RATE as CHANNEL_RATE
from .decoder import Decoder
from .waveform import SAMPLE_RATE

DECIMATION = SAMPLE_RATE // CHANNEL_RATE
_SPAN = 14  # of the filter, in output samples: flat to 170 Hz, and 70 dB down from 330 Hz
_OFFSETS = np.arange(_SPAN * DECIMATION) - (_SPAN * DECIMATION - 1) / 2
_LOW_PASS = np.sinc(_OFFSETS / DECIMATION) * np.kaiser(len(_OFFSETS), 7) / DECIMATION


class Channel:
    """Takes samples at 8 kHz, a multiple of `DECIMATION` at a time, from `time` seconds on."""

    def __init__(self, hz: float, reach_hz: float, wpm: float, time: float) -> None:
        self.hz = hz
        self.strength = 0.0
        self.in_sync = False
        self.waited = 0.0  # s for which it has had text and not been chosen
        self.events: list[Event] = []  # until someone takes them
        self._decoder = Decoder(wpm, reach_hz, hz, time - _SPAN / 2 / CHANNEL_RATE)
        taps = _LOW_PASS * np.exp(-2j * np.pi * hz / SAMPLE_RATE * _OFFSETS)
        self._taps = taps.reshape(_SPAN, DECIMATION).astype(np.complex64)
        self._tail = np.zeros((_SPAN - 1, DECIMATION), np.complex64)
        self._phase = 0.0  # in turns

    def process(self, samples: Array) -> None:
        """Filters around the tone first, so that only the slow samples need mixing down."""
        rows = np.concatenate([self._tail, samples.reshape(-1, DECIMATION)])
        count = len(rows) - len(self._tail)
        self._tail = rows[count:]
        products = np.einsum("ij,kj->ik", self._taps, rows)  # `@` would start BLAS's threads
        narrow = sum(products[i, i : i + count] for i in range(_SPAN))
        turns = self._phase + (step := self.hz / CHANNEL_RATE) * np.arange(count)
        self._phase = (self._phase + step * count) % 1
        self._keep(self._decoder.process(narrow * np.exp(-2j * np.pi * turns)))

    def finish(self) -> None:
        self.process(np.zeros(_SPAN * DECIMATION, np.complex64))
        self._keep(self._decoder.finish())

    def _keep(self, events: list[Event]) -> None:
        self.events += events
        if events:
            self.in_sync = events[-1].kind == Kind.TEXT or events[-1].fields["sync"]
