"""The level of sound that is about to be sent, or that a sound card records."""

import math

import numpy as np

from ..arrays import Array

FULL_SCALE = 0.99
_HARMLESS_CLIPPED_SHARE = 1e-4  # a normalised file touches full scale too
_QUIET_PEAK = 0.03  # -30 dBFS
_DEAD_PEAK = 1e-4  # -80 dBFS: three steps of 16 bits, which is below any receiver's hiss
_DEAD_SECONDS = 3
_CLIPPED_SHARE = 1e-3  # of a second's samples; a crash of static has fewer
_SECONDS_BETWEEN_WARNINGS = 60


class LevelMeter:
    def __init__(self) -> None:
        self._peak = self._recent_peak = 0.0
        self._samples = self._clipped = 0

    def add(self, sound: Array) -> None:
        size = np.nan_to_num(np.abs(sound.view(np.float32)))
        peak = float(size.max(initial=0))
        self._peak, self._recent_peak = max(self._peak, peak), max(self._recent_peak, peak)
        self._samples += len(size)
        self._clipped += int(np.count_nonzero(size >= FULL_SCALE))

    def reading(self) -> str:
        """The recent peak, which falls back a little with each call, as a needle would."""
        if not self._samples:
            return ""
        peak, self._recent_peak = self._recent_peak, 0.8 * self._recent_peak
        return f"level {decibels(peak):.0f} dBFS" + (", CLIPPING" if peak >= FULL_SCALE else "")

    def advice(self) -> str | None:
        """What was wrong with the level, as the rest of a sentence about the sound."""
        if self._clipped > max(2, _HARMLESS_CLIPPED_SHARE * self._samples):
            share = self._clipped / self._samples
            return f"is clipped in {share:.2%} of its samples; turn it down to peak near -6 dBFS."
        if self._samples and self._peak < _QUIET_PEAK:
            return f"peaks at only {decibels(self._peak):.0f} dBFS; turn it up to near -6 dBFS."
        return None


class InputMeter(LevelMeter):
    """Of a live input at `rate`, whose faults must be told while they last."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self._rate = rate
        self._seconds = self._second_began = 0.0
        self._earlier_samples = self._earlier_clipped = 0
        self._last_warning = -math.inf
        self._is_dead = False

    def watch(self, sound: Array) -> str | None:
        """Adds `sound`. Returns any new fault, as the rest of a sentence about the input."""
        self.add(sound)
        self._seconds += len(sound) / self._rate
        # A squelch silences an input too, so only one that has never had sound counts as dead.
        was_dead = self._is_dead
        self._is_dead = self._seconds >= _DEAD_SECONDS and self._peak < _DEAD_PEAK
        if self._is_dead and not was_dead:
            return "is silent; check the device, its mixer, the cable and any squelch."
        if self._has_clipped() and self._seconds >= self._last_warning + _SECONDS_BETWEEN_WARNINGS:
            self._last_warning = self._seconds
            return "is clipping; turn it down to peak near -10 dBFS."
        return None

    def reading(self) -> str:
        return "NO INPUT" if self._is_dead else super().reading().replace("level", "input")

    def _has_clipped(self) -> bool:
        """In the second that has just ended, if one has."""
        if self._seconds < self._second_began + 1:
            return False
        samples, clipped = (
            self._samples - self._earlier_samples,
            self._clipped - self._earlier_clipped,
        )
        self._second_began = self._seconds
        self._earlier_samples, self._earlier_clipped = self._samples, self._clipped
        return clipped > _CLIPPED_SHARE * samples


def decibels(amplitude: float) -> float:
    return 20 * math.log10(max(amplitude, 1e-5))
