"""Deciding when a channel is worth hearing, and reporting its level."""

import math
from numbers import Real

import numpy as np

from ...arrays import Array, Reals
from ...errors import RefusalError
from ...events import Event, Kind
from .subtone_detector import SubtoneDetector

_FRAME_SECONDS = 0.04
_FRAMES_A_REPORT = 25
_HYSTERESIS_DB = 3
_CARRIER_OPENS_DB = 5  # of carrier over noise; narrow FM is barely readable there
_HANG_FRAMES = {True: 2, False: 12}  # by whether a carrier shows the pauses between words


class Squelch:
    """Opens above `level` in dBFS. With none it stays open or, for FM, opens on a carrier.

    With a detector of `subtones` it reports them, and stays shut until it hears any that is wanted.
    """

    def __init__(
        self,
        mode: str,
        rate: float,
        level: float | None,
        is_fm: bool = False,
        subtones: SubtoneDetector | None = None,
    ) -> None:
        self.level = level
        self._mode, self._is_fm, self._subtones = mode, is_fm, subtones
        self.frame = round(_FRAME_SECONDS * rate)  # samples
        self._held: Array = np.zeros(0, np.complex64)
        self._frames_done = self._hang = 0
        self._gain = 0.0

    @property
    def level(self) -> float | None:
        return self._level

    @level.setter
    def level(self, level: float | None) -> None:
        if not (level is None or isinstance(level, Real)):
            raise RefusalError(f"The squelch must be a level in dBFS or None, not {level!a}.")
        self._level = level

    def process(self, channel: Array) -> tuple[Reals, list[Event]]:
        """The gain for each sample of every frame that `channel` completes."""
        channel = np.concatenate([self._held, channel])
        whole, self._held = np.split(channel, [len(channel) - len(channel) % self.frame])
        frames = whole.reshape(-1, self.frame)
        power = frames.real.astype(float) ** 2 + frames.imag.astype(float) ** 2
        gains, events = [self._gain], []
        for frame, mean, mean_square in zip(
            frames, power.mean(axis=1), (power**2).mean(axis=1), strict=True
        ):
            level = _decibels(mean)
            # Noise makes the envelope vary, and an FM carrier does not.
            carrier = math.sqrt(max(2 * mean**2 - mean_square, 0)) if math.isfinite(mean) else 0
            snr = min(60.0, _decibels(carrier) - _decibels(mean - carrier))
            has_signal, heard = self._is_open(level, snr if carrier else -math.inf), self._heard()
            gains.append(float(self._has_its_subtone(frame, has_signal) and has_signal))
            has_changed = gains[-1] != gains[-2] or heard != self._heard()
            if has_changed or self._frames_done % _FRAMES_A_REPORT == 0:
                events.append(self._report(bool(gains[-1]), level, snr))
            self._frames_done += 1
        self._gain = gains[-1]
        ramps = np.linspace(gains[:-1], gains[1:], self.frame, axis=1)
        return ramps.ravel().astype(np.float32), events

    def finish(self) -> Reals:
        """For the last samples, and for what the filters beside the squelch still hold."""
        return np.full(4 * self.frame, self._gain, np.float32)

    def _is_open(self, level: float, snr: float) -> bool:
        if self.level is None and not self._is_fm:
            return True
        margin = snr - _CARRIER_OPENS_DB if self.level is None else level - self.level
        if margin > (-_HYSTERESIS_DB if self._hang else 0):
            self._hang = _HANG_FRAMES[self._is_fm]
        else:
            self._hang = max(0, self._hang - 1)
        return self._hang > 0

    def _has_its_subtone(self, frame: Array, has_signal: bool) -> bool:
        if not (detector := self._subtones):
            return True
        if has_signal:
            detector.process(frame)
        else:
            detector.reset()
        return detector.wanted in (None, detector.heard)

    def _heard(self) -> dict[str, float | str]:
        heard = self._subtones.heard if self._subtones else None
        return {heard.kind: heard.value} if heard else {}

    def _report(self, is_open: bool, level: float, snr: float) -> Event:
        time = self._frames_done * _FRAME_SECONDS
        known_snr = snr if self._is_fm and is_open and snr > 0 else None
        fields = {"sync": is_open, "level": level, **self._heard()}
        return Event(self._mode, Kind.STATUS, time, snr=known_snr, fields=fields)


def _decibels(power: float) -> float:
    return 10 * math.log10(power) if 1e-20 < power < math.inf else -200.0
