"""From the tones' amplitudes to characters, and to how far each can be believed."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .waveform import TONES, Waveform

# Likelihoods here are natural logarithms of odds.
_SYNC_COST = 5.0  # sync characters are rare, and clicks are not
_PARITY_ALLOWANCE = 2.0  # a narrow failure of parity is noise, and no sign of a lost signal
_SCORE_RANGE = (-8.0, 4.0)  # so that no single character ends a signal or proves one
_LOST_SCORE = 30.0  # four bad characters in a row
_SILENT_ODDS = 3.0
_SURE_MARGIN = 3.0  # 20 to 1 over the next best byte

_DISTORTION = 0.03  # of a character's power may go astray without counting against it


class Channel(NamedTuple):
    gains: Array  # each tone's complex amplitude for a 0; one row, or a row for each character
    noise: Array  # each tone's variance


class Decisions(NamedTuple):
    """A row or an item for each character."""

    bits: Array
    levels: Array  # negative in a sync character, and 0 where nothing fits
    is_sync: Array
    is_silent: Array
    is_doubtful: Array
    is_corrected: Array
    scores: Array  # positive where the signal seems to go on
    parity_odds: Array  # that parity is being sent, as opposed to holding by chance


def power(values: Array) -> Array:
    return np.asarray(values.real**2 + values.imag**2)


def steadied_noise(variances: Array, gains: Array, waveform: Waveform) -> Array:
    """The same noise for all tones, but for those that have interference on them.

    It is never less than about 20 dB below the signal, to allow for distortion and fading.
    """
    usual = np.sort(variances)[TONES // 2]
    least = min(0.005 * (1 + waveform.ratio**2), 0.15) * power(gains).mean() + 1e-100
    return np.asarray(np.maximum(np.where(variances > 1.6 * usual, variances, usual), least))


def decide(amplitudes: Array, channel: Channel, waveform: Waveform, first_index: int) -> Decisions:
    """The likeliest word of the right parity for each character."""
    ratio, rows = waveform.ratio, np.arange(len(amplitudes))
    matches = (amplitudes * channel.gains.conj()).real / channel.noise
    strengths = power(channel.gains) / channel.noise
    is_sync = matches.sum(axis=1) < 0
    signs = np.where(is_sync, -1.0, 1.0)[:, np.newaxis]
    odds = 2 * (ratio - 1) * signs * matches - (ratio**2 - 1) * strengths
    bits, certainties = odds > 0, np.abs(odds)

    # Where parity fails, the cheapest repair is to turn the least certain bit over.
    fails = (bits.sum(axis=1) + rows + first_index) % 2 == 1
    bits[rows, certainties.argmin(axis=1)] ^= fails
    weakest, second_weakest = np.sort(certainties, axis=1)[:, :2].T
    agreement = np.where(fails, -1.0, 1.0)
    levels = signs * waveform.levels(bits)

    # The word must explain the character better than silence does, or noise of the same power.
    energy = power(amplitudes) @ (1 / channel.noise)
    over_silence = (levels * (2 * matches - levels * strengths)).sum(axis=1) - _SYNC_COST * is_sync
    loudness = np.maximum(energy / TONES, 1)
    slack = 1 + _DISTORTION * loudness
    fit = (over_silence - energy) / slack + energy / loudness + TONES * np.log(loudness / slack)
    fit[1:][is_sync[1:] & is_sync[:-1]] = _SCORE_RANGE[0]  # the signal itself has turned over
    scores = np.minimum(fit, agreement * weakest + _PARITY_ALLOWANCE + 2 * ~fails)
    return Decisions(
        bits=bits,
        levels=levels * (fit > 0)[:, np.newaxis],
        is_sync=is_sync & (fit > 0),
        is_silent=(over_silence < -_SILENT_ODDS) & (loudness < 2),
        is_doubtful=(second_weakest + agreement * weakest < _SURE_MARGIN) | (scores < 0),
        is_corrected=fails,
        scores=scores.clip(*_SCORE_RANGE),
        parity_odds=np.log1p(0.98 * agreement * np.tanh(certainties / 2).prod(axis=1)),
    )


def run_length(scores: Array) -> int:
    """How many characters, from the first, belong to the signal."""
    totals = np.concatenate([[0], np.cumsum(scores)])
    is_lost = np.maximum.accumulate(totals) - totals > _LOST_SCORE
    return int(totals[: is_lost.argmax() or None].argmax())
