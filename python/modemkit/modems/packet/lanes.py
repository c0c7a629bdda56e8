"""The lanes of the two detectors: each is the best receiver for some kind of station."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...kernels.packet import CoherentLane, NoncoherentLane
from .waveform import BAUD, SAMPLE_RATE, TONES_HZ

_PASSBAND_HZ = (450, 3200)
_LEVEL_GAIN = 0.03  # a bit


class _Coherent(NamedTuple):
    tilt_db: float  # of 2200 Hz over 1200 Hz
    forgetting_factor: float
    slip_cost: float
    frequency_gain: float
    repairs: bool = False
    limit: float = 3  # near 1, it takes the tops off the clicks of weak FM
    tones_hz: tuple[float, float] = TONES_HZ

    def build(self) -> CoherentLane:
        hz = np.linspace(*_PASSBAND_HZ, 256)
        taps = _window_design(hz, _tilt(hz, self.tilt_db), CoherentLane.TAPS).real
        return CoherentLane(
            list(taps),
            self.tones_hz,
            self.limit,
            self.forgetting_factor,
            self.slip_cost,
            _LEVEL_GAIN,
            self.frequency_gain,
            self.repairs,
        )


class _Noncoherent(NamedTuple):
    centres_hz: tuple[float, float]  # of the two filters
    bits: float  # over which they integrate
    tilt_db: float
    clock_gain: float
    limits: bool = False
    passband_hz: tuple[float, float] = (300, 3200)

    def build(self) -> NoncoherentLane:
        low, high = map(self._filter, self.centres_hz)
        return NoncoherentLane((low, high), self.limits, self.clock_gain)

    def _filter(self, centre_hz: float) -> list[complex]:
        hz = np.linspace(*self.passband_hz, 256)
        gains = np.sinc((hz - centre_hz) * self.bits / BAUD) * _tilt(hz, self.tilt_db)
        gains /= _tilt(np.array(centre_hz), self.tilt_db)
        return list(_window_design(hz, gains, NoncoherentLane.TAPS))


# Every lane learns the tones' levels, so a tilt is there to whiten the noise, not to undo twist.
# Repairs are left to the lanes with the most to gain, since each attempt risks a wrong frame.
_COHERENT = (
    _Coherent(0, 0.94, 0.35, 0, repairs=True),  # a sender with a crystal
    _Coherent(0, 0.88, 0.35, 0.002, repairs=True),  # tones a little off
    _Coherent(0, 0.82, 0.35, 0.005, repairs=True),  # a cheap tracker, 1 or 2 % off
    _Coherent(5, 0.93, 0.45, 0.001, repairs=True, limit=1),  # a loudspeaker, whose clicks are bass
    _Coherent(5, 0.75, 0.25, 0.005),  # the same from a cheap tracker
    _Coherent(-4, 0.85, 0.3, 0.003, limit=1.2),  # a discriminator, whose noise is treble
    _Coherent(-3, 0.55, 0.13, 0.005),  # an unsteady phase, or a clock several per cent off
    _Coherent(-8, 0.5, 0.15, 0.005, tones_hz=(1200, 2350)),  # phase modulation, with 2400 Hz
)

# Chosen one after another from some hundreds, each for what it added on 2200 simulated senders and
# paths. Filters that lie outside the tones have them on their slopes, and tell any two apart.
_ABOVE_HUM_HZ = (550, 3400)
_NONCOHERENT = (
    _Noncoherent((1050, 2350), 0.9, 0, 0.12, passband_hz=_ABOVE_HUM_HZ),  # most senders
    _Noncoherent((1050, 2600), 1, 0, 0.08),  # a high tone that is too high
    _Noncoherent((900, 2600), 0.85, 4, 0.08),  # tones that are close, or a weak high one
    _Noncoherent((800, 2500), 1, 0, 0.2),  # a clock that is off
    _Noncoherent((1200, 2500), 1, -4, 0.2, passband_hz=(950, 2500)),  # a whistle beside the tones
    _Noncoherent((800, 2600), 0.9, 0, 0.08, limits=True),  # flutter, and jumps in gain
    _Noncoherent((900, 2050), 1.1, 4, 0.12, True, _ABOVE_HUM_HZ),  # the same with low tones
    _Noncoherent((900, 2350), 1.1, 8, 0.2, True, _ABOVE_HUM_HZ),  # and after de-emphasis
)


def coherent_lanes() -> list[CoherentLane]:
    return [lane.build() for lane in _COHERENT]


def noncoherent_lanes() -> list[NoncoherentLane]:
    return [lane.build() for lane in _NONCOHERENT]


def _tilt(hz: Array, tilt_db: float) -> Array:
    return np.asarray((hz / TONES_HZ[0]) ** (tilt_db / 20 / np.log10(TONES_HZ[1] / TONES_HZ[0])))


def _window_design(hz: Array, gains: Array, count: int) -> Array:
    """The taps of a filter with these gains, and none at other or negative frequencies."""
    times = (np.arange(count) - count // 2) / SAMPLE_RATE
    response = np.exp(2j * np.pi * np.outer(times, hz)) @ gains / len(hz)
    return np.asarray(response * np.hanning(count + 2)[1:-1])
