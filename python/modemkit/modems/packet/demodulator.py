"""From audio to events: each frame once, and the state of the channel."""

import math
from collections import Counter
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import RefusalError
from ...events import Event, Kind
from ...kernels import packet as kernel
from . import aprs
from .ax25 import Frame
from .carrier import CarrierDetector, Reading
from .eye import Eye
from .lanes import coherent_lanes, noncoherent_lanes
from .misses import Burst, MissDetector
from .monitor import format_line, format_other
from .waveform import BAUD, SAMPLE_RATE, SNR_BANDWIDTH_HZ, TONES_HZ

MODE = "packet"

_SAME_FRAME_SECONDS = 0.02  # within which the lanes report one frame
_STATUS_SECONDS = 1
_SETTLING_SECONDS = 0.2  # after a carrier appears, before its readings can be trusted
_FLUSH_SECONDS = 0.2  # more than the kernel's delay, the wait for other lanes and the hold
_MEAN_GAIN = 0.25  # for each reading


class Demodulator:
    """Takes real samples at SAMPLE_RATE and any level.

    If they are `in_hertz`, as from an FM discriminator, their mean is reported as the carrier's
    offset. An `eye`, if it is given one, is told the audio and the bit clock.
    """

    def __init__(self, in_hertz: bool = False) -> None:
        self._kernel = kernel.Demodulator(coherent_lanes(), noncoherent_lanes())
        self._in_hertz = in_hertz
        self._carrier, self._misses = CarrierDetector(), MissDetector()
        self.eye: Eye | None = None
        self._found: list[kernel.Frame] = []  # oldest first, waiting for the other lanes
        self._frames = self._missed = 0
        self._time, self._mean, self._next_status = 0.0, 0.0, math.inf

    @property
    def failed_checksums(self) -> int:
        """Each of these candidates had at most 1 chance in 32768 of passing for a frame."""
        return self._kernel.failed_checksums

    def process(self, audio: Array) -> list[Event]:
        frames, readings = self._kernel.process(audio)
        self._found = sorted(self._found + frames, key=lambda frame: frame.time)
        if self.eye:
            self.eye.hear(audio)
        events = []
        for reading in map(Reading._make, readings.tolist()):
            self._time = time = reading.time
            if self._found and self._found[0].time + _SAME_FRAME_SECONDS < time:
                events.append(self._frame_event(self._take_best()))
            self._mean += _MEAN_GAIN * (reading.mean - self._mean)
            was_on = self._carrier.is_on
            self._carrier.update(reading)
            if self.eye:
                self.eye.follow(reading.bit_end, self._carrier.is_heard)
            if self._carrier.is_on != was_on:
                events.append(Event(MODE, Kind.STATUS, time, fields=self._state()))
                self._next_status = math.inf if was_on else time + _SETTLING_SECONDS
            elif time >= self._next_status:
                events.append(self._status(reading.snr, self._mean))
                self._next_status = time + _STATUS_SECONDS
            if missed := self._misses.update(reading, self._carrier):
                events.append(self._miss_event(missed))
        return events

    def finish(self) -> list[Event]:
        events = self.process(np.zeros(round(_FLUSH_SECONDS * SAMPLE_RATE), np.float32))
        return events + [self._miss_event(burst) for burst in self._misses.finish()]

    def _take_best(self) -> kernel.Frame:
        """Two frames cannot end at once, so lanes that disagree are put to the vote."""
        limit = self._found[0].time + _SAME_FRAME_SECONDS
        rivals = [frame for frame in self._found if frame.time <= limit]
        del self._found[: len(rivals)]
        votes = Counter(frame.data for frame in rivals)
        return max(rivals, key=lambda frame: (votes[frame.data], -frame.repairs, frame.snr))

    def _frame_event(self, found: kernel.Frame) -> Event:
        self._frames += 1
        self._misses.hear_frame(found.time - 8 * len(found.data) / BAUD)
        freq, offset = self._place(found.mean)
        line, fields = _read(found.data)
        fields = offset | fields | {"repairs": found.repairs}
        snr = _decibels(found.snr)
        return Event(MODE, Kind.FRAME, found.time, freq, snr, line, found.data, fields)

    def _miss_event(self, burst: Burst) -> Event:
        self._missed += 1
        notice = (
            f"Heard a packet carrier at {burst.start:.1f} s, with an SNR of "
            f"{round(_decibels(burst.snr))} dB, but no frame passed its checksum."
        )
        return self._status(burst.snr, burst.mean_sum / burst.readings, notice=notice)

    def _state(self) -> dict[str, Any]:
        return {"sync": self._carrier.is_on, "frames": self._frames, "missed": self._missed}

    def _status(self, snr: float, mean: float, **more: str) -> Event:
        freq, offset = self._place(mean)
        fields = self._state() | offset | more
        return Event(MODE, Kind.STATUS, self._time, freq, _decibels(snr), fields=fields)

    def _place(self, mean: float) -> tuple[float, dict[str, Any]]:
        return (mean, {"offset": mean}) if self._in_hertz else (sum(TONES_HZ) / 2, {})


def _read(data: bytes) -> tuple[str, dict[str, Any]]:
    """A frame's monitor line and its fields."""
    try:
        frame = Frame.from_bytes(data)
    except RefusalError:
        return format_other(data), {}
    report = aprs.parse(frame)
    return format_line(frame), frame.describe() | ({"aprs": report} if report else {})


def _decibels(bit_snr: float) -> float:
    return 10 * math.log10(max(bit_snr, 0.1) * BAUD / SNR_BANDWIDTH_HZ)
