"""The demodulator's eight lanes: each is the best receiver for some kind of station."""

from typing import NamedTuple

import numpy as np

from ...kernels.packet import TAPS, Tuning
from .waveform import SAMPLE_RATE, TONES_HZ

_PASSBAND_HZ = (450, 3200)
_LEVEL_GAIN = 0.03


class _Lane(NamedTuple):
    tilt_db: float  # of the high tone over the low one
    memory: float
    slip_cost: float
    turn_gain: float
    repairs: bool = False
    limit: float = 3  # near 1, it takes the tops off the clicks of weak FM
    tones_hz: tuple[float, float] = TONES_HZ


# Every lane learns the tones' levels, so a tilt is there to whiten the noise, not to undo twist.
# Repairs are left to the lanes with the most to gain, since each attempt risks a wrong frame.
_LANES = (
    _Lane(0, 0.94, 0.35, 0, repairs=True),  # a sender with a crystal
    _Lane(0, 0.88, 0.35, 0.002, repairs=True),  # tones a little off
    _Lane(0, 0.82, 0.35, 0.005, repairs=True),  # a cheap tracker, 1 or 2 % off
    _Lane(5, 0.93, 0.45, 0.001, repairs=True, limit=1),  # a loudspeaker, whose clicks are bass
    _Lane(5, 0.75, 0.25, 0.005),  # the same from a cheap tracker
    _Lane(-4, 0.85, 0.3, 0.003, limit=1.2),  # a discriminator, whose noise is treble
    _Lane(-3, 0.55, 0.13, 0.005),  # an unsteady phase, or a clock several per cent off
    _Lane(-8, 0.5, 0.15, 0.005, tones_hz=(1200, 2350)),  # phase modulation, with 2400 Hz for 2200
)


def tunings() -> list[Tuning]:
    return [
        Tuning(_taps(tilt_db), tones_hz, limit, memory, slip_cost, _LEVEL_GAIN, turn_gain, repairs)
        for tilt_db, memory, slip_cost, turn_gain, repairs, limit, tones_hz in _LANES
    ]


def _taps(tilt_db: float) -> list[float]:
    hz = np.linspace(*_PASSBAND_HZ, 256)
    gains = (hz / TONES_HZ[0]) ** (tilt_db / 20 / np.log10(TONES_HZ[1] / TONES_HZ[0]))
    times = (np.arange(TAPS) - TAPS // 2) / SAMPLE_RATE
    response = np.cos(2 * np.pi * np.outer(times, hz)) @ gains / len(hz)
    return list(response * np.hanning(TAPS + 2)[1:-1])
