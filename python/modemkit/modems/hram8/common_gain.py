"""A complex gain for each character, common to its tones, which assumes nothing of the last one.

AGC and overdrive move the level, and an unsteady oscillator the phase, faster than the tones' own
gains can be learnt. Divided by the common gain, the signal is steady again.
"""

import numpy as np

from ...arrays import Array
from .decisions import Channel, power, steadied_noise
from .waveform import TONES, Waveform

_LEVELS_DB = np.arange(-42, 42.1, 0.75)  # a step is well inside the allowance for distortion
_LEVELS = 10 ** (_LEVELS_DB / 20)
# In natural logarithms of odds against:
_COST_PER_DB, _JUMP_COST = 2.0, 20.0  # of a change from one character to the next
_MOST_EVIDENCE = 12.0  # of one character, so that a click cannot pay for a jump
_WORD_COST = 8 * np.log(2)
_CHANGE_COSTS = np.minimum(
    _COST_PER_DB * np.abs(np.subtract.outer(_LEVELS_DB, _LEVELS_DB)), _JUMP_COST
)
_EDGE_RATIO = 0.7  # 3 dB
# In characters:
_SHAPE_SPAN = 40  # from which the tones' relative gains are taken
_LEVEL_SPAN = 9  # over which the data's own changes of power average out, roughly


def blind_common_gains(amplitudes: Array, channel: Channel, waveform: Waveform) -> Array:
    """For characters that are unknown, relative to the channel's gains."""
    matches = amplitudes * channel.gains.conj() / channel.noise
    phases = _phases(matches.sum(axis=1))
    in_phase = np.abs((matches * phases.conj()[:, np.newaxis]).real)
    energies = power(amplitudes) @ (1 / channel.noise)
    costs = _level_costs(in_phase, energies, power(channel.gains) / channel.noise, waveform)
    return np.asarray(_LEVELS[_viterbi(costs)] * phases)


def known_common_gains(
    amplitudes: Array, levels: Array, waveform: Waveform
) -> tuple[Array, Channel]:
    """For decided characters: the best fit of rank one, and the channel that goes with it.

    Its gains are those of the last characters. One that fitted nothing keeps the gain before it.
    """
    good = np.flatnonzero(levels[:, 0])
    heard, sent = amplitudes[good], levels[good]
    shape = _principal_row((heard / sent)[-_SHAPE_SPAN:])
    common = (heard * sent) @ shape.conj() / (sent**2 @ power(shape)) + 1e-100
    misses = power(heard / common[:, np.newaxis] - shape * sent)[-_SHAPE_SPAN:].mean(axis=0)
    scale = np.median(np.abs(common[-_LEVEL_SPAN:]))
    gains = shape * scale
    channel = Channel(gains, steadied_noise(misses * scale**2, gains, waveform))
    latest_good = np.maximum(np.cumsum(levels[:, 0] != 0) - 1, 0)
    return common[latest_good] / scale, channel


def rough_common_gains(amplitudes: Array) -> Array:
    """With no channel either: good enough to learn one from."""
    phases = _phases(amplitudes @ _principal_row(amplitudes).conj())
    logs = np.pad(np.log(power(amplitudes).sum(axis=1) + 1e-100) / 2, _LEVEL_SPAN // 2, "reflect")
    levels = np.convolve(logs, np.ones(_LEVEL_SPAN) / _LEVEL_SPAN, "valid")
    return np.asarray(np.exp(levels - np.median(levels)) * phases)


def mean_turn(values: Array) -> float:
    """In radians a character, weighted by size. Doubling the angles hides the sync characters."""
    doubled = values * np.exp(1j * np.angle(values))
    return float(np.angle(np.vdot(doubled[:-1], doubled[1:])) / 2)


def distrust_edges(scores: Array, common: Array) -> None:
    """A signal's start and end ring in the filter, and can pass for a faint 0x00. So a character
    that is much fainter than its neighbour must not be the first or the last.
    """
    sizes = np.pad(np.abs(common), 1, "edge")
    is_edge = sizes[1:-1] < _EDGE_RATIO * np.maximum(sizes[:-2], sizes[2:])
    scores[is_edge] = np.minimum(scores[is_edge], -1)


def _principal_row(rows: Array) -> Array:
    """The unit row of which all are most nearly multiples."""
    units = rows / np.sqrt(power(rows).sum(axis=1, keepdims=True) + 1e-200)
    return np.asarray(np.linalg.eigh(units.T @ units.conj())[1][:, -1])


def _phases(sums: Array) -> Array:
    """As unit phasors. One that opposes its neighbours is a sync character, and is left so."""
    votes = sums / np.sqrt(np.abs(sums) + 1e-100)
    turns = np.exp(1j * mean_turn(sums) * np.arange(-2, 3)) * [1, 1, 0, 1, 1]
    expected = np.convolve(votes, turns)[2:-2]
    return np.asarray(
        np.exp(1j * np.angle(np.where((sums * expected.conj()).real < 0, -sums, sums)))
    )


def _level_costs(in_phase: Array, energies: Array, strengths: Array, waveform: Waveform) -> Array:
    """Minus the log-likelihood of each character at each of the _LEVELS, for its best word."""
    ratio, matches = waveform.ratio, 2 * in_phase[:, np.newaxis] / _LEVELS[:, np.newaxis]
    as_low, as_high = matches - strengths, ratio * (matches - ratio * strengths)
    misses = np.outer(energies, _LEVELS**-2) - np.maximum(as_low, as_high).sum(axis=2)
    as_word = misses + 2 * TONES * np.log(_LEVELS) + _WORD_COST
    as_noise = TONES * (1 + np.log(energies / TONES + 1e-100))[:, np.newaxis]  # favours no level

    parities = ((as_high > as_low).sum(axis=2) + np.arange(len(energies))[:, np.newaxis]) % 2
    repairs = np.abs(as_high - as_low).min(axis=2)
    either = (np.minimum(as_word + repairs * (parities != first), as_noise) for first in (0, 1))
    costs = min(either, key=lambda costs: costs.min(axis=1).sum())
    return np.asarray(np.minimum(costs - costs.min(axis=1, keepdims=True), _MOST_EVIDENCE))


def _viterbi(costs: Array) -> Array:
    """The likeliest level of each character."""
    totals, choices = costs[0] + _CHANGE_COSTS[len(_LEVELS) // 2] / 2, []
    for row in costs[1:]:
        options = totals + _CHANGE_COSTS
        choices.append(best := options.argmin(axis=1))
        totals = row + options[np.arange(len(best)), best]
    path = [totals.argmin()]
    for best in reversed(choices):
        path.append(best[path[-1]])
    return np.array(path[::-1])
