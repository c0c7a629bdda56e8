"""Following a signal, a few characters at a time, until it ends."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .acquisition import Lock
from .baseband import Baseband
from .common_gain import blind_common_gains, distrust_edges, known_common_gains, mean_turn
from .decisions import Channel, Decisions, run_length
from .leakage import without_leakage
from .learning import retuned
from .smoothing import MEMORIES, inverted_tone, lateness, latest_gains, smoothed
from .waveform import TONES

# In characters:
_LOOK_AHEAD = 32
_HELD_BACK = 4  # until the gains have been seen on both sides of them
_HISTORY = 120
_TUNING_SPAN = 32
_TURN_SPAN = 12

# The share of the measured error that is corrected in a full step:
_TUNING_PACE = 0.8
_TIMING_PACE = 0.3
_STEADY_PACE = 0.25  # times those, once the path has proved steady

# In natural logarithms of odds, for the characters ahead:
_GOOD_EVIDENCE = 3.5 * _LOOK_AHEAD  # with which no common gain is tried
_UNSTEADY_COST = 10.0  # so that its freedom does not win by chance
# A common gain that leaves this many times the noise has met selective fading, and is of no use.
_SELECTIVE_NOISE = 1.15

_RINGING = 0.6  # of the level of a 0; a last character under this is the end of the one before
_NOISE_BANDWIDTH = 2500  # Hz, for the SNR


class Character(NamedTuple):
    time: float  # s
    value: int
    is_sync: bool = False
    is_doubtful: bool = False
    is_corrected: bool = False


class _Forecast(NamedTuple):
    amplitudes: Array
    channel: Channel
    decisions: Decisions
    common: Array | None = None  # the gains that were taken out of the amplitudes, if any

    @property
    def run(self) -> int:
        """How many of the characters ahead belong to the signal."""
        return run_length(self.decisions.scores[-_LOOK_AHEAD:])

    @property
    def evidence(self) -> float:
        return float(self.decisions.scores[-_LOOK_AHEAD:][: self.run].sum())


class Tracker:
    def __init__(self, baseband: Baseband, lock: Lock) -> None:
        self._baseband = baseband
        self._grid, self._levels, self._first_index, self._noise, self._is_steady = lock
        self._memory = MEMORIES[0]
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
        return self._grid.count_until(self._baseband.end) >= len(self._levels) + _LOOK_AHEAD

    def step(self) -> tuple[list[Character], Array]:
        """The next characters, and their tones' amplitudes in units of that of a 0."""
        waveform, known, given = self._baseband.waveform, len(self._levels), self._given
        amplitudes = self._baseband.amplitudes(self._grid, known + _LOOK_AHEAD)
        first_index = self._first_index + given

        # The gains of the past show how far the signal goes on, but in fading they soon go stale.
        forecast = self._best_forecast(amplitudes)
        amplitudes, channel, decisions, common = forecast
        advance, self._is_steady = min(forecast.run, 2 * self._memory), common is None
        count, self.is_lost = known + advance, not advance
        self._levels = np.vstack([self._levels, decisions.levels[known - given : count - given]])

        # The new characters improve the gains, and are decided again if any was a close call.
        amplitudes = without_leakage(amplitudes[:count], channel.gains * self._levels, waveform)
        channel, self._memory, usual_noise = smoothed(amplitudes, self._levels, waveform)
        gains, self._noise = channel.gains[given:], channel.noise
        if count > 2 * _HELD_BACK and not decisions.are_plain(count - given):
            decisions = Decisions(
                amplitudes[given:], Channel(gains, self._noise), waveform, first_index
            )
            self._levels[given:] = decisions.levels

        ready = count - given if self.is_lost else max(count - given - _HELD_BACK, 0)
        symbols = amplitudes[given : given + ready] / (gains[:ready] + 1e-100)
        if self.is_lost and ready and abs(symbols[-1].real.mean()) < _RINGING:
            symbols, ready = symbols[:-1], ready - 1
        characters = self._characters(decisions, ready)
        self._given += ready
        self._measure_snr(amplitudes, usual_noise)
        if not self.is_lost:
            self._mend_parity(amplitudes, channel)
            turn = 0 if common is None else mean_turn(common[:count][-_TURN_SPAN:])
            self._follow(amplitudes, channel, advance / _LOOK_AHEAD, turn)
        return characters, symbols

    def _best_forecast(self, amplitudes: Array) -> _Forecast:
        """Takes the level and the phase for steady, unless a common gain explains more."""
        known, waveform = len(self._levels), self._baseband.waveform
        steady = self._forecast(amplitudes, self._noise)
        is_unbroken = self._memory == MEMORIES[0] and steady.run > _LOOK_AHEAD - _HELD_BACK
        if self._is_steady and (is_unbroken or steady.evidence > _GOOD_EVIDENCE):
            return steady
        if not self._levels.any():
            return steady

        common, channel = known_common_gains(amplitudes[:known], self._levels, waveform)
        is_fading = self._memory < MEMORIES[1]
        if is_fading and np.median(channel.noise) > _SELECTIVE_NOISE * np.median(self._noise):
            return steady
        start = max(self._given - _HELD_BACK, 0)
        ahead = blind_common_gains(amplitudes[start:], channel, waveform)
        common = np.append(common[:start], ahead)
        unsteady = self._forecast(amplitudes / common[:, np.newaxis], channel.noise)
        distrust_edges(unsteady.decisions.scores, common[self._given :])
        if unsteady.evidence < steady.evidence + self._is_steady * _UNSTEADY_COST:
            return steady
        return unsteady._replace(common=common)

    def _forecast(self, amplitudes: Array, noise: Array) -> _Forecast:
        gains = latest_gains(amplitudes[: len(self._levels)], self._levels, self._memory)
        channel, first_index = Channel(gains, noise), self._first_index + self._given
        waveform = self._baseband.waveform
        decisions = Decisions(amplitudes[self._given :], channel, waveform, first_index)
        return _Forecast(amplitudes, channel, decisions)

    def _characters(self, decisions: Decisions, count: int) -> list[Character]:
        heard = np.flatnonzero(~decisions.is_silent[:count])
        columns = (
            (self._grid.time_of(self._given) + self._grid.period * heard) / self._baseband.rate,
            np.packbits(decisions.bits[heard], axis=1, bitorder="little")[:, 0],
            decisions.is_sync[heard],
            decisions.is_doubtful[heard],
            decisions.is_corrected[heard],
        )
        return list(map(Character, *(column.tolist() for column in columns)))

    def _measure_snr(self, amplitudes: Array, noise: float) -> None:
        total = float(np.vdot(amplitudes, amplitudes).real) / len(amplitudes)
        signal = max(total - TONES * noise, 1e-3 * noise) + 1e-100
        ratio = signal / (noise + 1e-6 * signal) * self.baud / _NOISE_BANDWIDTH
        self.snr_db = float(10 * np.log10(ratio))

    def _mend_parity(self, amplitudes: Array, channel: Channel) -> None:
        """With a tone in a deep fade, even and odd cannot be told apart. A wrong guess shows when
        the tone returns: parity has been turning all of its bits over.
        """
        sizes = np.abs(self._levels)
        if (tone := inverted_tone(amplitudes, sizes, channel)) is not None:
            other = 1 + self._baseband.waveform.ratio - sizes[:, tone]
            self._levels[:, tone] = np.sign(self._levels[:, tone]) * other
            self._first_index ^= 1

    def _follow(self, amplitudes: Array, channel: Channel, share: float, turn: float) -> None:
        count, products = len(self._levels), amplitudes * self._levels
        if self._memory == MEMORIES[0] and count > _HISTORY:
            share *= _STEADY_PACE  # a correction is now mostly noise
        else:
            products = products[-_TUNING_SPAN:]
        late = lateness(amplitudes, self._levels, channel)
        newest = self._grid.moved(count - share * _TIMING_PACE * min(max(late, -0.2), 0.2))
        newest = retuned(self._baseband, newest, products, channel.noise, share * _TUNING_PACE)
        newest = newest.turned(turn)

        kept = min(count, _HISTORY)
        self._grid, self._levels = newest.moved(-kept), self._levels[-kept:]
        self._given -= count - kept
        self._first_index = (self._first_index + count - kept) % 2
