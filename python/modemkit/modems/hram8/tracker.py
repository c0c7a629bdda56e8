"""Following a signal, a few characters at a time, until it ends."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .acquisition import Lock
from .baseband import Baseband
from .decisions import Channel, Decisions, decide, power, run_length
from .learning import lateness, retuned, smoothed_channel

# In characters:
_STEP = 20
_HELD_BACK = 4  # until the gains have been seen on both sides of them
_HISTORY = 48
_TUNING_SPAN = 32

# The share of the measured error that is corrected in a step:
_TUNING_PACE = 0.6
_TIMING_PACE = 0.25
_NOISE_BANDWIDTH = 2500  # Hz, for the SNR


class Character(NamedTuple):
    time: float  # s
    value: int
    is_sync: bool = False
    is_doubtful: bool = False
    is_corrected: bool = False


class Tracker:
    def __init__(self, baseband: Baseband, lock: Lock) -> None:
        self._baseband = baseband
        self._grid, self._levels, self._first_index = lock
        self._given = 0  # how many of the characters in `_levels` have been given out
        self.is_lost = False
        self.snr_db = 0.0

    @property
    def offset_hz(self) -> float:
        return float(self._grid.offset * self._baseband.rate / (2 * np.pi))

    @property
    def baud(self) -> float:
        return float(self._baseband.rate / self._grid.period)

    @property
    def end(self) -> int:
        """The time after the last character that belongs to the signal."""
        return round(self._grid.time_of(len(self._levels)))

    @property
    def can_step(self) -> bool:
        return self._grid.count_until(self._baseband.end) >= len(self._levels) + _STEP

    def step(self) -> tuple[list[Character], Array]:
        """The next characters, and their tones' amplitudes in units of that of a 0."""
        waveform, known = self._baseband.waveform, len(self._levels)
        amplitudes = self._baseband.amplitudes(self._grid, known + _STEP)

        # The gains of the past are good enough to see how far the signal goes on. Then the new
        # characters improve the gains, and are decided again.
        channel, _ = smoothed_channel(amplitudes, self._levels, waveform)
        decisions = decide(amplitudes, channel, waveform, self._first_index)
        count = known + run_length(decisions.scores[known:])
        levels = np.vstack([self._levels, decisions.levels[known:count]])
        amplitudes = amplitudes[:count]
        channel, noise = smoothed_channel(amplitudes, levels, waveform)
        if count > 2 * _HELD_BACK:
            decisions = decide(amplitudes, channel, waveform, self._first_index)
            levels[self._given :] = decisions.levels[self._given :]
        self.is_lost = count == known

        new = slice(self._given, count if self.is_lost else max(count - _HELD_BACK, self._given))
        characters = self._characters(decisions, new)
        symbols = amplitudes[new] / (channel.gains[new] + 1e-100)
        self._levels, self._given = levels, new.stop
        self._measure_snr(amplitudes, noise)
        if not self.is_lost:
            self._follow(amplitudes, channel)
        return characters, symbols

    def _characters(self, decisions: Decisions, new: slice) -> list[Character]:
        indices = np.arange(new.start, new.stop)[~decisions.is_silent[new]]
        columns = (
            (self._grid.start + self._grid.period * indices) / self._baseband.rate,
            np.packbits(decisions.bits[indices, :8], axis=1, bitorder="little")[:, 0],
            decisions.is_sync[indices],
            decisions.is_doubtful[indices],
            decisions.is_corrected[indices],
        )
        return list(map(Character, *(column.tolist() for column in columns)))

    def _measure_snr(self, amplitudes: Array, noise: float) -> None:
        signal = max((power(amplitudes).mean(axis=0) - noise).sum(), 1e-3 * noise) + 1e-100
        ratio = signal / (noise + 1e-6 * signal) * self.baud / _NOISE_BANDWIDTH
        self.snr_db = float(10 * np.log10(ratio))

    def _follow(self, amplitudes: Array, channel: Channel) -> None:
        count, products = len(self._levels), (amplitudes * self._levels)[-_TUNING_SPAN:]
        late = lateness(amplitudes, self._levels, channel)
        newest = self._grid.moved(count - _TIMING_PACE * min(max(late, -0.2), 0.2))
        newest = retuned(self._baseband, newest, products, channel.noise, _TUNING_PACE)

        kept = min(count, _HISTORY)
        self._grid, self._levels = newest.moved(-kept), self._levels[-kept:]
        self._given -= count - kept
        self._first_index = (self._first_index + count - kept) % 2
