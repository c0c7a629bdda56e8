"""Bursts of packet from which no frame came."""

from dataclasses import dataclass

from .carrier import HOLD_SECONDS, CarrierDetector, Reading

_SHORTEST_SECONDS = 0.11  # of the shortest frame
# Eb/N0 as a ratio. A vowel at 150 Hz can pass for flags, but its level swings, so it reads low.
_LEAST_SNR = 2
_WAIT_SECONDS = 1  # for the end of a frame during which the carrier seemed to go


@dataclass
class Burst:
    start: float  # s
    end: float
    has_preamble: bool = False
    has_frame: bool = False
    readings: int = 0
    snr_sum: float = 0
    mean_sum: float = 0

    @property
    def snr(self) -> float:
        return self.snr_sum / self.readings

    @property
    def is_packet(self) -> bool:
        """As opposed to speech or another mode."""
        is_long_enough = self.end - self.start >= _SHORTEST_SECONDS
        return self.has_preamble and is_long_enough and self.snr > _LEAST_SNR


class MissDetector:
    def __init__(self) -> None:
        self._burst: Burst | None = None  # on the air
        self._missed: list[Burst] = []  # oldest first, while a frame may yet clear them

    def hear_frame(self, start: float) -> None:
        self._missed = [burst for burst in self._missed if burst.end + HOLD_SECONDS < start]
        if self._burst:
            self._burst.has_frame = True

    def update(self, reading: Reading, carrier: CarrierDetector) -> Burst | None:
        """A burst that is now known to have been missed."""
        if carrier.is_heard or reading.is_locked:
            burst = self._burst = self._burst or Burst(reading.time, reading.time)
            burst.end = reading.time
            burst.has_preamble |= reading.is_locked
            burst.readings += 1
            burst.snr_sum += reading.snr
            burst.mean_sum += reading.mean
        elif self._burst and not carrier.is_on:
            burst, self._burst = self._burst, None
            if burst.is_packet and not burst.has_frame:
                self._missed.append(burst)
        is_due = self._missed and reading.time > self._missed[0].end + _WAIT_SECONDS
        return self._missed.pop(0) if is_due else None

    def finish(self) -> list[Burst]:
        missed, self._missed = self._missed, []
        return missed
