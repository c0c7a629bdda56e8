"""The level of sound that is about to be sent."""

import math

import numpy as np

from ..arrays import Array

_FULL_SCALE = 0.99
_HARMLESS_CLIPPED_SHARE = 1e-4  # a normalised file touches full scale too
_QUIET_PEAK = 0.03  # -30 dBFS


class LevelMeter:
    def __init__(self) -> None:
        self._peak = self._recent_peak = 0.0
        self._samples = self._clipped = 0

    def add(self, sound: Array) -> None:
        size = np.nan_to_num(np.abs(sound.view(np.float32)))
        peak = float(size.max(initial=0))
        self._peak, self._recent_peak = max(self._peak, peak), max(self._recent_peak, peak)
        self._samples += len(size)
        self._clipped += int(np.count_nonzero(size >= _FULL_SCALE))

    def reading(self) -> str:
        """The recent peak, which falls back a little with each call, as a needle would."""
        if not self._samples:
            return ""
        peak, self._recent_peak = self._recent_peak, 0.8 * self._recent_peak
        return f"level {_decibels(peak):.0f} dBFS" + (", CLIPPING" if peak >= _FULL_SCALE else "")

    def advice(self) -> str | None:
        """What was wrong with the level, as the rest of a sentence about the sound."""
        if self._clipped > max(2, _HARMLESS_CLIPPED_SHARE * self._samples):
            share = self._clipped / self._samples
            return f"is clipped in {share:.2%} of its samples; turn it down to peak near -6 dBFS."
        if self._samples and self._peak < _QUIET_PEAK:
            return f"peaks at only {_decibels(self._peak):.0f} dBFS; turn it up to near -6 dBFS."
        return None


def _decibels(amplitude: float) -> float:
    return 20 * math.log10(max(amplitude, 1e-5))
