"""From the tones' amplitudes to characters, and to how far each can be believed."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .waveform import TONES, Waveform

# Likelihoods here are natural logarithms of odds.
_SYNC_COST = 5.0  # sync characters are rare, and clicks are not
_PARITY_ALLOWANCE = 2.5  # a narrow failure of parity is noise, and no sign of a lost signal
_WORST_SCORE, _BEST_SCORE = -8.0, 4.0  # so that no single character ends a signal or proves one
_LOST_SCORE = 30.0  # four bad characters in a row
_SILENT_ODDS = 3.0
_SURE_MARGIN = 3.0  # 20 to 1 over the next best byte

_DISTORTION = 0.03  # of a character's power may go astray without counting against it
_ONES = np.ones(TONES)  # a product with these is the quickest sum over the tones


class Channel(NamedTuple):
    gains: Array  # each tone's complex amplitude for a 0; one row, or a row for each character
    noise: Array  # each tone's variance


def power(values: Array) -> Array:
    return np.asarray(values.real**2 + values.imag**2)


def steadied_noise(variances: Array, gains: Array, waveform: Waveform) -> Array:
    """The same noise for all tones, but for those that have interference on them.

    It is never less than about 20 dB below the signal, to allow for distortion and fading.
    """
    usual = np.sort(variances)[TONES // 2]
    least = min(0.005 * (1 + waveform.ratio**2), 0.15) * power(gains) @ _ONES / TONES + 1e-100
    return np.asarray(np.maximum(np.where(variances > 1.6 * usual, variances, usual), least))


class Decisions:
    """The likeliest word of the right parity for each character, and a verdict on it."""

    def __init__(
        self, amplitudes: Array, channel: Channel, waveform: Waveform, first_index: int
    ) -> None:
        ratio, rows, weights = waveform.ratio, np.arange(len(amplitudes)), 1 / channel.noise
        matches = (amplitudes * channel.gains.conj()).real * weights
        strengths = power(channel.gains) * weights
        is_inverted = matches @ _ONES < 0
        matches[is_inverted] *= -1
        odds = 2 * (ratio - 1) * matches - (ratio**2 - 1) * strengths
        self.bits, self._certainties = odds > 0, np.abs(odds)

        # Where parity fails, the cheapest repair is to turn the least certain bit over.
        self.is_corrected = (self.bits @ _ONES + rows) % 2 != first_index % 2
        weakest = rows, self._certainties.argmin(axis=1)
        self.bits[weakest] ^= self.is_corrected
        self._parity = np.where(self.is_corrected, -1, 1) * self._certainties[weakest]
        levels = waveform.levels(self.bits)

        # The word must explain the character better than noise of the same power does.
        energy = power(amplitudes) @ weights
        explained = (levels * (2 * matches - levels * strengths)) @ _ONES - _SYNC_COST * is_inverted
        loudness = np.maximum(energy / TONES, 1)
        slack = 1 + _DISTORTION * loudness
        fit = (explained - energy) / slack + energy / loudness + TONES * np.log(loudness / slack)
        fit[1:][is_inverted[1:] & is_inverted[:-1]] = _WORST_SCORE  # the signal has turned over
        levels[is_inverted] *= -1
        levels[fit <= 0] = 0

        self.levels = levels  # negative in a sync character, and 0 where nothing fits
        self._explained, self._loudness = explained, loudness
        scores = np.minimum(fit, self._parity + _PARITY_ALLOWANCE)
        # Positive where the signal seems to go on.
        self.scores = np.maximum(np.minimum(scores, _BEST_SCORE), _WORST_SCORE)

    @property
    def is_sync(self) -> Array:
        return np.asarray(self.levels[:, 0] < 0)

    @property
    def is_silent(self) -> Array:
        return np.asarray((self._explained < -_SILENT_ODDS) & (self._loudness < 2))

    @property
    def is_doubtful(self) -> Array:
        margins = np.sort(self._certainties)[:, 1] + self._parity
        return np.asarray((margins < _SURE_MARGIN) | (self.scores < 0))

    def are_plain(self, count: int) -> bool:
        """Whether the first `count` are so clear that better gains would not change them."""
        return bool(self.scores[:count].min(initial=_BEST_SCORE) == _BEST_SCORE)

    def parity_odds(self, run: slice) -> float:
        """That parity is being sent in these characters, as opposed to holding by chance."""
        trust = np.tanh(self._certainties[run] / 2).prod(axis=1)
        return float(np.log1p(np.where(self.is_corrected[run], -0.98, 0.98) * trust).sum())


def run_length(scores: Array) -> int:
    """How many characters, from the first, belong to the signal."""
    totals = np.concatenate([[0], np.cumsum(scores)])
    is_lost = np.maximum.accumulate(totals) - totals > _LOST_SCORE
    return int(totals[: is_lost.argmax() or None].argmax())
