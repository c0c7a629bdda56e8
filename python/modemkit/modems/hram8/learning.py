"""What can be learnt about the channel from the characters themselves, with no preamble."""

import numpy as np

from ...arrays import Array
from .baseband import Baseband, Grid
from .decisions import Channel, steadied_noise
from .search import period_range
from .waveform import TONES, Waveform

_ROUGHNESS_COST = 4.0  # log odds against neighbouring tones' gains differing by a factor of e
_HIGH_COST, _MIXED_COST = 0.1, 2.0  # log odds, to settle ties in favour of the simpler reading


def blind_channel(amplitudes: Array, waveform: Waveform) -> Channel:
    """The gains and the noise, from characters that are unknown."""
    phases = np.exp(1j * np.angle(amplitudes.sum(axis=0)))
    turned = amplitudes * phases.conj()
    # Only noise lies across a tone's phase, so it is measured without any decision.
    variances = 2 * (turned.imag**2).sum(axis=0) / max(len(turned) - 1, 1)
    sizes = turned.real * np.sign(turned.real.sum(axis=1, keepdims=True))
    # Clipping, though, keeps to the tones' phases, and shows as a spread within their two levels.
    variances = np.maximum(variances, _spread_within_levels(sizes))
    rough_gains = sizes.mean(axis=0) / (1 + waveform.ratio) * 2
    gains, costs = _readings(sizes, steadied_noise(variances, rough_gains, waveform), waveform)
    chosen = _smoothest(gains, costs)
    return Channel(chosen * phases, steadied_noise(variances, chosen, waveform))


def _spread_within_levels(sizes: Array) -> float:
    """For the median tone, as the variance of complex noise."""
    is_high = sizes > (sizes.max(axis=0) + sizes.min(axis=0)) / 2
    low, high = (
        (sizes * s).sum(axis=0) / np.maximum(s.sum(axis=0), 1) for s in (~is_high, is_high)
    )
    return 2 * float(np.median(((sizes - np.where(is_high, high, low)) ** 2).mean(axis=0)))


def _readings(sizes: Array, noise: Array, waveform: Waveform) -> tuple[Array, Array]:
    """Each tone's gain, and its log odds against, if it sent all zeros, all ones, or both."""
    mean = sizes.mean(axis=0)
    steady_cost = ((sizes - mean) ** 2).sum(axis=0) / noise
    threshold = (sizes.max(axis=0) + sizes.min(axis=0)) / 2
    for _ in range(4):
        levels = waveform.levels(is_high := sizes > threshold)
        gain = (sizes * levels).sum(axis=0) / (levels**2).sum(axis=0)
        threshold = gain * (1 + waveform.ratio) / 2
    share = (is_high.sum(axis=0) + 0.5) / (len(sizes) + 1)
    as_low = np.log(1 - share) - (sizes - gain) ** 2 / noise
    as_high = np.log(share) - (sizes - gain * waveform.ratio) ** 2 / noise
    mixed_cost = _MIXED_COST - np.logaddexp(as_low, as_high).sum(axis=0)
    gains = np.column_stack([mean, mean / waveform.ratio, gain])
    return np.abs(gains), np.column_stack([steady_cost, steady_cost + _HIGH_COST, mixed_cost])


def _smoothest(gains: Array, costs: Array) -> Array:
    """One reading for each tone, by Viterbi's algorithm.

    A tone that never changes, such as the top bit of ASCII, can only be judged by its neighbours.
    """
    logs = np.log(gains + 1e-100)
    totals, paths = costs[0], [[reading] for reading in range(gains.shape[1])]
    for tone in range(1, TONES):
        options = totals + _ROUGHNESS_COST * np.abs(np.subtract.outer(logs[tone], logs[tone - 1]))
        paths = [[*paths[best], reading] for reading, best in enumerate(options.argmin(axis=1))]
        totals = options.min(axis=1) + costs[tone]
    return np.asarray(gains[np.arange(TONES), paths[totals.argmin()]])


def retuned(baseband: Baseband, grid: Grid, products: Array, noise: Array, pace: float) -> Grid:
    """`grid` with its period and offset corrected by `pace` of their error, about its start.

    `products` are amplitudes times levels. Mistuning turns all the tones alike from one character
    to the next, and a wrong period turns each in proportion to its frequency.
    """
    if not (lag := (len(products) + 1) // 3):
        return grid
    turns = (products[lag:] * products[:-lag].conj()).sum(axis=0)
    weights = np.abs(turns) / noise + 1e-9
    weights, steps = weights / weights.sum(), np.angle(turns) / lag
    centre = weights @ baseband.omegas
    spread = baseband.omegas - centre
    slope = (weights * spread) @ steps / (weights @ spread**2 + 1e-9)
    shortest, longest = period_range(baseband)
    period = min(max(grid.period - pace * slope, shortest), longest)
    common = pace * (weights @ steps) - (grid.period - period) * centre
    return Grid(grid.start, period, grid.offset + common / grid.period)
