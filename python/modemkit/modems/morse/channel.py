"""One decoder, tuned to its own part of the passband."""

import numpy as np

from ...arrays import Array
from ...dsp.downconverter import Downconverter
from ...events import Event, Kind
from .decoder import RETUNING_STEP_HZ, Decoder
from .decoder import SAMPLE_RATE as CHANNEL_RATE
from .waveform import SAMPLE_RATE

_FACTOR = SAMPLE_RATE // CHANNEL_RATE
_SPAN, _BETA = 14, 7  # of the filter: flat to 170 Hz, and 70 dB down from 330 Hz
_DRIFT_HZ = 12  # beyond the reach: a signal that is there has drifted, and the channel follows
_RETURN_SECONDS = 4  # without a signal, after which it goes back to its first frequency


class Channel:
    """Takes samples at 8 kHz, a multiple of 16 at a time, from `time` seconds on."""

    def __init__(self, hz: float, reach_hz: float, wpm: float, alphabet: str, time: float) -> None:
        self.hz = self._home_hz = hz  # where it is tuned
        self.pitch = hz  # where the signal was last
        self.strength = 0.0
        self.in_sync = False
        self.waited = 0.0  # s for which it has had text and not been chosen
        self.events: list[Event] = []  # until someone takes them
        self._reach_hz, self._idle_seconds = reach_hz, 0.0
        self._narrower = Downconverter(SAMPLE_RATE, hz, _FACTOR, _SPAN, _BETA)
        self._decoder = Decoder(wpm, reach_hz, hz, time - self._narrower.delay, alphabet)
        self._unread: list[Array] = []  # until the decoder has enough, which spares it calls
        self._wanted = 0

    def process(self, samples: Array) -> None:
        self._unread.append(self._narrower.process(samples))
        self._wanted -= len(samples) // _FACTOR
        if self.in_sync and self._wanted >= 0:
            return
        self._read()
        self._idle_seconds = 0 if self.in_sync else self._idle_seconds + len(samples) / SAMPLE_RATE
        if self._idle_seconds > _RETURN_SECONDS:
            self._retune(self._home_hz)
        elif abs(self.pitch - self.hz) > self._reach_hz + _DRIFT_HZ:
            self._retune(self.pitch)

    def finish(self) -> None:
        self.process(np.zeros(_SPAN * _FACTOR, np.complex64))
        if self._unread:
            self._read()
        self._keep(self._decoder.finish())

    def _read(self) -> None:
        self._keep(self._decoder.process(np.concatenate(self._unread)))
        self._unread, self._wanted = [], self._decoder.samples_wanted

    def _retune(self, hz: float) -> None:
        if steps := round((hz - self.hz) / RETUNING_STEP_HZ):
            self._narrower.retune(steps * RETUNING_STEP_HZ / SAMPLE_RATE)
            self._decoder.retune(steps)
            self.hz += steps * RETUNING_STEP_HZ
            self.pitch = hz

    def _keep(self, events: list[Event]) -> None:
        self.events += events
        if events:
            self.pitch = events[-1].freq or 0
            self.in_sync = events[-1].kind == Kind.TEXT or events[-1].fields["sync"]
