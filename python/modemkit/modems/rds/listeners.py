"""How the skimmer listens for FM broadcast stations, with or without RDS."""

import math

import numpy as np

from ...arrays import Array
from ...events import Event, Kind
from ...survey.skimmer.listener import CERTAIN_FIT, Listener
from ...survey.skimmer.shapes import Dome
from .decoder import Decoder
from .demodulator import Demodulator
from .waveform import MODE

_RATE = 240_000
_DEVIATION_HZ = 75e3
_PULL_IN_HZ = 25e3
_SOUND_SAMPLES = 20  # averaged, to keep the sound and little of the noise
_LEAST_SOUND_HZ = 5e3  # RMS deviation, which narrow FM does not reach
_LEAST_CARRIER = 6  # times the noise; with less, noise alone would read as sound
_LEAST_SNR = 0.1
_HOLD_SECONDS = 3
_MEAN_GAIN = 0.2


class _Core:
    """Its SNR is the carrier's, in the whole channel. Its text is each new name and RadioText."""

    fit = CERTAIN_FIT

    def __init__(self, freq: float, time: float) -> None:
        self._demodulator, self._decoder = Demodulator(_RATE), Decoder()
        self._centre, self._time, self._count = freq, time, 0
        self._last_sample = np.zeros(1, np.complex64)
        self._offset: float | None = None
        self._snr, self._heard_at, self._in_sync = _LEAST_SNR, -math.inf, False
        self._said: dict[str, str] = {}

    def process(self, samples: Array) -> list[Event]:
        turns = samples * np.concatenate([self._last_sample, samples[:-1]]).conj()
        self._last_sample, self._count = samples[-1:].copy(), self._count + len(samples)
        hz = np.angle(turns) * np.float32(_RATE / 2 / np.pi)
        self._snr = _carrier_to_noise(samples) or self._snr
        mean = float(hz.mean())
        self._offset = (
            mean if self._offset is None else self._offset + _MEAN_GAIN * (mean - self._offset)
        )
        symbols = self._demodulator.process(hz / np.float32(_DEVIATION_HZ))
        heard = self._decoder.process(symbols.soft, symbols.readings)
        has_sound = hz.reshape(-1, _SOUND_SAMPLES).mean(axis=1).std() > _LEAST_SOUND_HZ
        is_broadcast = (
            any(event.shows_a_signal for event in heard)
            or any(reading.has_pilot for reading in symbols.readings)
            or (samples[-1] != 0 and self._snr > _LEAST_CARRIER and (has_sound or self._in_sync))
        )
        if is_broadcast and abs(self._offset) < _PULL_IN_HZ:
            self._heard_at = self._now
        if self._now > self._heard_at + _HOLD_SECONDS:
            return self._status(sync=False)
        return self._status(sync=True) + self._news(heard)

    def finish(self) -> list[Event]:
        heard = self._decoder.process(self._demodulator.finish().soft) + self._decoder.finish()
        return (self._news(heard) if self._in_sync else []) + self._status(sync=False)

    @property
    def _now(self) -> float:
        return self._time + self._count / _RATE

    def _status(self, sync: bool) -> list[Event]:
        was_in_sync, self._in_sync = self._in_sync, sync
        return [self._event(Kind.STATUS, sync=sync)] if sync or was_in_sync else []

    def _news(self, heard: list[Event]) -> list[Event]:
        events = []
        for event in heard:
            for key in ("ps", "radiotext"):
                if (text := event.fields.get(key, "").strip()) and text != self._said.get(key):
                    self._said[key] = text
                    events.append(self._event(Kind.TEXT, text + "\n"))
        return events

    def _event(self, kind: Kind, text: str = "", **fields: object) -> Event:
        fields["variant"] = MODE if self._said else "wfm"
        if "ps" in self._said:
            fields["name"] = self._said["ps"]
        freq = self._centre + (self._offset or 0)
        return Event(MODE, kind, self._now, freq, 10 * math.log10(self._snr), text, fields=fields)


def _carrier_to_noise(samples: Array) -> float | None:
    """FM has a constant envelope, so its power and the noise's follow from two moments."""
    power = np.abs(samples[::8]).astype(float) ** 2
    if power[-1] <= 1e-9 * power.mean():
        return None  # the input has ended, or dropped out
    carrier = math.sqrt(max(2 - float(np.mean(power**2) / power.mean() ** 2), 0))
    return max(carrier / max(1 - carrier, 1e-6), _LEAST_SNR)


LISTENERS = [Listener(_Core, _RATE, (-100e3, 100e3), Dome(150e3), has_text=False)]
