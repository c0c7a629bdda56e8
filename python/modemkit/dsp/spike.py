"""Takes out the DC spike that a direct-conversion radio leaves at the centre of its I/Q."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .faults import without_faults

_BLOCK_SECONDS = 0.02
_MEMORY = 50  # blocks, which makes the notch 0.3 Hz wide
_REACH = 0.6  # of the rate; a spike further off does not get through the tuner
_ON_THE_DIAL_HZ = 50
# Of samples that lie around a circle. Noise has a kurtosis of 2, and a short arc is elongated.
_MOST_KURTOSIS, _MOST_ELONGATION = 1.4, 0.5
_OUTGROWN = 4  # times a block's whole power, beyond which an estimate is out of date
_LEAST_STEADINESS = 4  # the squared mean over the variance, which is about 1 for keying


class Carrier(Enum):
    """What the wanted signal has at the dial that must not be taken for the spike."""

    NONE = auto()
    STEADY = auto()  # as AM has
    KEYED = auto()  # as Morse has, there or anywhere else
    FM = auto()  # which is steady while its sound is silent
    FM_BURSTS = auto()  # which are never silent for long


class _Moments(NamedTuple):
    """A block's mean, and the means of |z|², z², z|z|² and |z|⁴ around it."""

    mean: complex
    power: float
    square: complex = 0
    third: complex = 0
    fourth: float = 0

    def centre_of_circle(self) -> complex | None:
        """Kåsa's least-squares fit. None if the samples lie on no circle."""
        mean, power, square, third, fourth = self
        if not (fourth < _MOST_KURTOSIS * power**2 and abs(square) < _MOST_ELONGATION * power):
            return None
        return mean + (power * third - square * third.conjugate()) / (power**2 - abs(square) ** 2)


class SpikeRemover:
    """For a tuner's output. It subtracts the mean of what earlier blocks showed of the spike.

    That is their own mean or, for FM, the centre of the circle that the samples lie on, which the
    carrier does not move.
    """

    def __init__(self, rate: float, spike_hz: float, carrier: Carrier) -> None:
        self._size = round(_BLOCK_SECONDS * rate)
        self._is_fm = carrier in (Carrier.FM, Carrier.FM_BURSTS)
        self._is_keyed = carrier is Carrier.KEYED
        is_on_the_dial = abs(spike_hz) < _ON_THE_DIAL_HZ and not self._is_keyed
        self._rival = carrier if is_on_the_dial else Carrier.NONE
        self._is_idle = abs(spike_hz) > _REACH * rate or self._rival is Carrier.STEADY
        self._step = spike_hz / rate * self._size  # cycles a block
        tone = np.exp(2j * np.pi * spike_hz / rate * np.arange(self._size))
        self._tone = tone.astype(np.complex64)
        self._cycles = 0.0  # at the start of the unfinished block
        self._unfinished: Array = np.zeros(0, np.complex64)
        self._spike, self._votes, self._has_seen_a_circle = 0j, 0, False
        self._variance = 0.0  # of the votes

    def process(self, samples: Array) -> Array:
        if self._is_idle:
            return samples
        given = len(self._unfinished)
        joined = np.concatenate([self._unfinished, without_faults(samples)])
        whole = len(joined) // self._size
        self._unfinished = joined[whole * self._size :]
        cycles = self._cycles + self._step * np.arange(whole + 1)
        self._cycles, phases = cycles[-1] % 1, np.exp(2j * np.pi * cycles)

        blocks = joined[: whole * self._size].reshape(whole, self._size) * self._tone.conj()
        spikes = [self._believed()]
        for phase, moments in zip(phases.tolist(), self._measure(blocks), strict=False):
            self._learn(phase, moments)
            spikes.append(self._believed())
        tones = np.outer((spikes * phases).astype(np.complex64), self._tone).ravel()
        return np.asarray(joined[given:] - tones[given : len(joined)])

    def _measure(self, blocks: Array) -> list[_Moments]:
        mean = blocks.mean(axis=1)
        z = blocks - mean[:, None]
        power = z.real**2 + z.imag**2
        columns = [mean, power.mean(axis=1)]
        if self._is_fm:
            power = power.astype(float)
            pairs = (z, z), (z, power), (power, power)
            columns += [np.einsum("ij,ij->i", *pair) / self._size for pair in pairs]
        return [_Moments(*row) for row in zip(*(each.tolist() for each in columns), strict=True)]

    def _learn(self, phase: complex, moments: _Moments) -> None:
        mean = moments.mean
        if abs(self._spike) ** 2 >= _OUTGROWN * (abs(mean) ** 2 + moments.power):
            self._votes, self._spike = 0, 0j
            return
        if self._is_fm and (centre := moments.centre_of_circle()) is not None:
            if not self._has_seen_a_circle and self._rival is not Carrier.NONE:
                self._votes = 0  # they may have been for the carrier
            self._has_seen_a_circle = True
            self._vote(centre / phase)
        elif self._rival is Carrier.NONE:
            self._vote(mean / phase)
        elif self._rival is Carrier.FM_BURSTS:
            is_only_noise = abs(mean / phase - self._spike) ** 2 < moments.power
            if is_only_noise or not self._has_seen_a_circle:
                self._vote(mean / phase)

    def _vote(self, spike: complex) -> None:
        self._votes = min(self._votes + 1, _MEMORY)
        self._spike += (spike - self._spike) / self._votes
        self._variance += (abs(spike - self._spike) ** 2 - self._variance) / self._votes

    def _believed(self) -> complex:
        if not self._is_keyed:
            return self._spike
        is_steady = abs(self._spike) ** 2 > _LEAST_STEADINESS * self._variance
        return self._spike if is_steady and self._votes == _MEMORY else 0
