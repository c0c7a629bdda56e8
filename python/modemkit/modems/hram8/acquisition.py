"""From a comb of lines to the first characters, and the proof that they are HRAM8."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .baseband import Baseband, Grid
from .common_gain import blind_common_gains, distrust_edges, mean_turn, rough_common_gains
from .decisions import Channel, Decisions, power, run_length
from .learning import blind_channel, retuned
from .search import SHORT_CHARACTERS, find_comb, loud_stretches
from .waveform import TONES, Waveform

# In characters:
_HOP = 16
_WINDOW = 64
_ENOUGH = 32  # to learn from; a signal that is still going on is left until it has so many
_PAUSE = 3  # after which a stretch of sound counts as finished
_LOOK_BACK = 112
_FEWEST_UNSTEADY = 16  # from which a signal with an unsteady level or phase can be learnt

# In natural logarithms of odds:
_PARITY_PROOF = 14.0
_PARITY_DISPROOF = -3.0
_SHAPE_PROOF = 25.0
_QUIET_SHARE = 0.1  # of a lone burst's power, on either side of it


class Lock(NamedTuple):
    grid: Grid  # from the signal's first character
    levels: Array  # of the characters so far
    first_index: int  # 0 if that character has even parity, and otherwise 1
    noise: Array
    is_steady: bool  # in level and phase


class Search:
    """Looks for a signal that starts at `floor` or later."""

    def __init__(self, baseband: Baseband, floor: int) -> None:
        self._baseband, self._floor = baseband, floor
        self._hop = round(_HOP * baseband.period)
        self._now = floor
        self._is_resting = False

    def run(self) -> Lock | None:
        """Go through the samples that have arrived."""
        while self._now + self._hop + _PAUSE * self._baseband.period <= self._baseband.end:
            self._now += self._hop
            if lock := self._look():
                return lock
        return None

    def _look(self) -> Lock | None:
        period, now = self._baseband.period, self._now
        first = max(self._floor, now - round(_WINDOW * period))
        stretches, has_long_stretch = loud_stretches(self._baseband, first, now), False
        # Sound that fills the window changes little in a hop, so every other look is saved.
        is_full = len(stretches) == 1 and stretches[0][1] - stretches[0][0] > (_WINDOW - 2) * period
        self._is_resting = is_full and not self._is_resting
        if self._is_resting:
            return None
        for start, stop in stretches:
            is_long = stop - start >= _ENOUGH * period
            has_just_finished = 0 <= now - stop - _PAUSE * period < self._hop
            has_long_stretch |= is_long
            if (is_long or has_just_finished) and (lock := self._try(start, stop)):
                return lock
        if has_long_stretch or now - first < _ENOUGH * period:
            return None
        lock = self._try(first, now)  # clicks can make a steady signal seem quiet
        return lock if lock and len(lock.levels) >= _ENOUGH else None

    def _try(self, start: int, stop: int) -> Lock | None:
        baseband = self._baseband
        if not (grid := find_comb(baseband, start, stop)):
            return None
        grid = _aligned(baseband, grid, stop)
        # The grid gets a spare character at each end, to show what lies around a burst.
        earliest = max(self._floor - grid.period / 2, self._now - _LOOK_BACK * grid.period)
        grid = grid.moved(grid.count_until(earliest))
        count = grid.count_until(self._now) + 1
        first, last = (grid.count_until(time + grid.period / 2) for time in (start, stop))
        first, last = max(first, 1), min(last, count - 1)

        steady = self._learn(grid, count, first, last, is_steady=True)
        if last - first < _FEWEST_UNSTEADY or (steady and len(steady.levels) >= count - 2):
            return steady
        unsteady = self._learn(grid, count, first, last, is_steady=False)
        if steady and not (unsteady and len(unsteady.levels) > len(steady.levels)):
            return steady
        return unsteady

    def _learn(self, grid: Grid, count: int, first: int, last: int, is_steady: bool) -> Lock | None:
        """From the characters `first` to `last` of `count`."""
        baseband, waveform = self._baseband, self._baseband.waveform
        common: Array = np.ones(count)
        for is_final in (False, True):
            if last <= first:
                return None
            amplitudes = baseband.amplitudes(grid, count)
            if not is_steady:
                common = _common_gains(amplitudes, slice(first, last), waveform)
                amplitudes /= common[:, np.newaxis]
            channel = blind_channel(amplitudes[first:last], waveform)
            decisions, index = _decide_either_parity(amplitudes, channel, waveform, first, last)
            if decisions.parity_odds(slice(first, last)) < first - last:
                return None
            distrust_edges(decisions.scores, common)
            first, last = _extent(decisions.scores, first, last)
            if not is_final:
                products = (amplitudes * decisions.levels)[first:last]
                middle = (first + last) // 2
                grid = retuned(baseband, grid.moved(middle), products, channel.noise, 1)
                grid = grid.turned(mean_turn(common[first:last])).moved(-middle)
        run = slice(first, last)
        if is_steady:
            is_proven = last > first and _is_proven(amplitudes, decisions, channel, run)
        else:  # with a common gain a vowel can take any shape, but it still has no parity
            is_proven = decisions.parity_odds(run) > _PARITY_PROOF
        if not is_proven:
            return None
        levels = decisions.levels[run]
        return Lock(grid.moved(first), levels, (index + first) % 2, channel.noise, is_steady)


def _common_gains(amplitudes: Array, run: slice, waveform: Waveform) -> Array:
    rough = amplitudes[run] / rough_common_gains(amplitudes[run])[:, np.newaxis]
    return blind_common_gains(amplitudes, blind_channel(rough, waveform), waveform)


def _aligned(baseband: Baseband, grid: Grid, stop: int) -> Grid:
    """The tones are steady only within a character, whatever the channel did to their phases."""
    is_short = stop - grid.start < SHORT_CHARACTERS * grid.period
    grid = grid.moved(-1)
    count = grid.count_until(stop) + 1

    def best_shift(grid: Grid, shifts: Array) -> Grid:
        best = shifts[baseband.leftovers(grid, count, shifts).argmin()]
        return grid._replace(start=grid.start + best)

    grid = best_shift(grid, grid.period / 12 * np.arange(12))
    if is_short:  # its lines are too wide to tune by
        offsets = grid.offset + baseband.omegas[0] * np.linspace(-0.08, 0.08, 9)
        trials = (grid._replace(offset=offset) for offset in offsets)
        grid = min(trials, key=lambda trial: baseband.leftovers(trial, count, np.zeros(1))[0])
    return best_shift(grid, grid.period / 48 * np.arange(-3, 4))


def _decide_either_parity(
    amplitudes: Array, channel: Channel, waveform: Waveform, first: int, last: int
) -> tuple[Decisions, int]:
    even, odd = (Decisions(amplitudes, channel, waveform, first + index) for index in (0, 1))
    # Where a tone is missing, parity cannot tell; a transmission starts with even parity.
    is_odd = odd.parity_odds(slice(first, last)) > even.parity_odds(slice(first, last)) + 1
    return (odd, first + 1) if is_odd else (even, first)


def _extent(scores: Array, first: int, last: int) -> tuple[int, int]:
    """The run of good characters that has its best part between `first` and `last`."""
    totals = np.concatenate([[0], np.cumsum(scores[first:last])])
    end = int((totals - np.minimum.accumulate(totals)).argmax())
    inside = first + int(totals[: end + 1].argmin())
    start = inside - run_length(scores[1:inside][::-1])
    return start, inside + run_length(scores[inside:-1])


def _is_proven(amplitudes: Array, decisions: Decisions, channel: Channel, run: slice) -> bool:
    """Hum and vowels are combs too, but have neither parity nor two levels."""
    parity_odds = decisions.parity_odds(run)
    if parity_odds < _PARITY_DISPROOF:
        return False
    heard, levels = amplitudes[run], decisions.levels[run]
    if parity_odds > _PARITY_PROOF or _two_level_odds(heard, levels, channel) > _SHAPE_PROOF:
        return True
    others = np.delete(power(amplitudes).mean(axis=1), run)
    # Nine equal tones are also what two clicks make, so those must be the only sound there is.
    around = others[run.start - 1 : run.start + 1] if np.ptp(levels) else others
    is_alone = around.max() < _QUIET_SHARE * power(heard).mean()
    return bool(is_alone and _undistorted_odds(heard, levels) > _SHAPE_PROOF)


def _two_level_odds(heard: Array, levels: Array, channel: Channel) -> float:
    """That the tones switch between two levels, as opposed to wandering around one."""
    is_data = levels[:, 0] > 0
    heard, levels = heard[is_data], levels[is_data]
    if (count := len(heard)) < 2:
        return 0
    as_steady = np.maximum(power(heard - heard.mean(axis=0)).mean(axis=0), channel.noise)
    as_keyed = np.maximum(power(heard - channel.gains * levels).mean(axis=0), channel.noise)
    share = (levels > 1).mean(axis=0).clip(1e-6, 1 - 1e-6)
    entropy = -share * np.log(share) - (1 - share) * np.log(1 - share)
    odds = (count - 1) * np.log(as_steady / as_keyed) - count * entropy
    return float(np.sort(odds)[:-2].sum())  # another station may be keying one tone or two


def _undistorted_odds(heard: Array, levels: Array) -> float:
    """That a burst too short to learn from is the waveform as sent, but for gain and delay."""
    best_match = power(np.fft.fft((heard * levels).sum(axis=0), 256)).max()
    explained = best_match / ((levels**2).sum() * power(heard).sum() + 1e-100)
    freedoms, choices = TONES * len(heard) - 2, len(heard) * np.log(256)
    return float(-freedoms * np.log(max(1 - explained, 1e-6)) - choices)
