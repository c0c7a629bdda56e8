"""A transceiver's dial, which turns an audio frequency into a radio frequency."""

import logging
import math
import threading
from contextlib import suppress
from dataclasses import dataclass, replace

from ...errors import RefusalError, require_range
from ...events import Event, Kind
from ...units import format_hz
from .rigctld import Rigctld, RigError

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.5
_HIGHEST_DIAL = 1e12  # Hz
# By Hamlib's names of modes: which way the radio frequency goes as the audio frequency rises.
_UPPER = ("USB", "PKTUSB", "ECSSUSB", "CW", "RTTYR")
_LOWER = ("LSB", "PKTLSB", "ECSSLSB", "CWR", "RTTY")
_MARK_TONE = 2125  # Hz, at which a rig in its RTTY mode plays the dial frequency
_USUAL_CW_PITCH = 700  # Hz, for a rig that does not tell


@dataclass(frozen=True)
class Reading:
    freq: float  # Hz
    mode: str  # Hamlib's name
    pitch: float = 0  # the audio frequency of a signal at `freq`

    def radio_frequency(self, audio: float) -> float:
        """In AM and FM, everything that is heard is on the dial frequency."""
        sense = (self.mode in _UPPER) - (self.mode in _LOWER)
        return self.freq + sense * (audio - self.pitch)

    def __str__(self) -> str:
        return f"{format_hz(self.freq)} {self.mode}"


class Dial:
    """Reads the dial through the rigctld at `address`, and follows it from `start` to `close`."""

    def __init__(self, address: str) -> None:
        self._rig, self._asking = Rigctld(address), threading.Lock()
        self._closing, self._home = threading.Event(), 0.0
        try:
            self.reading = self._read()
        except RigError as error:
            self._rig.close()
            raise RefusalError(
                f"Cannot read the dial through {self._rig.name}: {error}. Is the rig on?"
            ) from None

    def start(self) -> None:
        self._closing = threading.Event()
        threading.Thread(target=self._follow, args=[self._closing], daemon=True).start()

    def tune(self, freq: float) -> None:
        require_range("rig's frequency", freq, 1, _HIGHEST_DIAL, "Hz")
        try:
            with self._asking:
                self._rig.ask("F", round(freq))
                self.reading = self._read()
        except RigError as error:
            raise RefusalError(f"Cannot tune the rig to {format_hz(freq)}: {error}.") from None

    def shift(self, hz: float) -> None:
        """Move the dial until `unshift`."""
        self._home = self.reading.freq
        self.tune(self._home + hz)

    def unshift(self) -> None:
        self.tune(self._home)

    def locate(self, event: Event, is_iq: bool = False) -> Event:
        """An event from the rig's audio, or from I/Q around its dial, with its radio frequency."""
        reading = self.reading
        if event.freq is None:
            return replace(event, freq=reading.freq) if event.kind == Kind.FRAME else event
        freq = reading.freq + event.freq if is_iq else reading.radio_frequency(event.freq)
        return replace(event, freq=freq)

    def close(self) -> None:
        self._closing.set()
        with self._asking:
            self._rig.close()

    def _follow(self, closing: threading.Event) -> None:
        is_lost = False
        while not closing.wait(_POLL_SECONDS):
            try:
                with self._asking:
                    if not closing.is_set():
                        self.reading, is_lost = self._read(), False
            except RigError as error:
                if not is_lost:
                    log.warning(
                        f"Cannot read the dial through {self._rig.name}: {error}. It is taken "
                        f"to stay at {self.reading}."
                    )
                is_lost = True

    def _read(self) -> Reading:
        freq, mode = _hertz(self._rig.ask("f")[0]), self._rig.ask("m", lines=2)[0]
        if not mode.replace("-", "").isalnum():
            mode = "in an unknown mode"
        pitch: float = _MARK_TONE if mode in ("RTTY", "RTTYR") else 0
        if mode in ("CW", "CWR"):
            pitch = _USUAL_CW_PITCH
            with suppress(RigError):
                pitch = _hertz(self._rig.ask("l", "CWPITCH")[0]) or pitch
        return Reading(freq, mode, pitch)


def _hertz(reply: str) -> float:
    try:
        hz = float(reply)
    except ValueError:
        hz = math.nan
    if not 0 <= hz <= _HIGHEST_DIAL:
        raise RigError(f"{reply!a} is no frequency")
    return hz
