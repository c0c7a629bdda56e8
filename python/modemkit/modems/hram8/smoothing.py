"""Following the gains and the timing, from characters that have been decided."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .decisions import Channel, power, steadied_noise
from .waveform import TONES, Waveform

MOST_CHARACTERS = 160
MEMORIES = (
    200,
    32,
    8,
    2,
)  # characters, for a steady path, for drift, and for slow and quick fading

_DISTANCES = np.abs(np.subtract.outer(np.arange(MOST_CHARACTERS), np.arange(MOST_CHARACTERS)))
# A character has next to no say in its own gain, or a wrong decision would confirm itself.
_SMOOTHERS = np.array([np.where(_DISTANCES, np.exp(-_DISTANCES / m), 1e-6) for m in MEMORIES])
_PREFERENCES = np.array([0.15, 0, 0, 0])  # so that chance seldom makes a steady path seem otherwise
_SURE_DEVIATIONS = 4  # of a correlation, which chance reaches once in 30,000 tries
_LEAST_TIMING_WEIGHT = 100  # keeps a few characters that hardly change from moving the grid


class Smoothed(NamedTuple):
    channel: Channel
    memory: int
    usual_noise: float  # as measured, on a tone without interference


def smoothed(amplitudes: Array, levels: Array, waveform: Waveform) -> Smoothed:
    """Gains for every character, averaged over as long a time as predicts the others best."""
    smoothers, is_good = _SMOOTHERS[:, : len(levels), : len(levels)], levels[:, 0] != 0
    sums = (smoothers @ (amplitudes * levels).view(float)).view(complex)
    gains = sums * (1 / (smoothers @ levels**2 + 1e-100))
    variances = is_good / max(np.count_nonzero(is_good), 1) @ power(amplitudes - gains * levels)
    best = (np.log(variances + 1e-100).sum(axis=1) - _PREFERENCES).argmin()
    channel = Channel(gains[best], steadied_noise(variances[best], gains[best, -1], waveform))
    return Smoothed(channel, MEMORIES[best], float(np.sort(variances[best])[TONES // 2]))


def latest_gains(amplitudes: Array, levels: Array, memory: int) -> Array:
    """The best guess for the characters that follow these."""
    weights = np.exp(np.arange(-len(levels), 0) / memory)
    return np.asarray(weights @ (amplitudes * levels) / (weights @ levels**2 + 1e-100))


def inverted_tone(amplitudes: Array, sizes: Array, channel: Channel) -> int | None:
    """One that is clearly weaker where it was taken for a 1 than where it was taken for a 0."""
    is_good = sizes[:, 0] > 0
    if (count := np.count_nonzero(is_good)) < 2:
        return None
    heard = np.sqrt(power(amplitudes[is_good]) / (power(channel.gains[is_good]) + 1e-100))
    heard, sent = (values - values.mean(axis=0) for values in (heard, sizes[is_good]))
    spreads = np.sqrt((heard**2).sum(axis=0) * (sent**2).sum(axis=0)) + 1e-100
    deviations = (heard * sent).sum(axis=0) / spreads * np.sqrt(count)
    return int(deviations.argmin()) if deviations.min() < -_SURE_DEVIATIONS else None


def lateness(amplitudes: Array, levels: Array, channel: Channel) -> float:
    """By how much of a character the grid is late: then the next one leaks in, not the last."""
    gains, noise = channel
    changes = (levels[1:] - levels[:-1]) * (levels[1:] * levels[:-1] != 0)
    misses = ((amplitudes - gains * levels) * gains.conj()).real / noise
    weight = (changes**2 * power(gains[1:]) / noise).sum() + _LEAST_TIMING_WEIGHT
    return float((changes * (misses[:-1] + misses[1:])).sum() / weight)
