"""When a KISS TNC transmits: it waits for a clear channel, and then for a random time."""

import math
import random
import time
from collections import deque
from collections.abc import Callable

from ..errors import RefusalError
from ..modems.packet.ax25 import Frame
from ..modems.packet.modulator import Modulator
from ..modems.packet.monitor import frame_bytes
from ..modems.packet.waveform import BAUD
from .kiss import Command

MOST_WAITING = 100  # frames
_BYTES_IN_A_BURST = 15 * BAUD // 8  # room for AX.25's window of seven full frames
# A carrier is reported every second. A squelched input can stop before the end of one is.
_CARRIER_LIFE_SECONDS = 2.5
_IGNORED = (0x06, 0xFF)  # set hardware; leave KISS mode


class ChannelAccess:
    """Holds the clients' frames, and feeds them to `modulator` in bursts, by p-persistence.

    A burst is over once it has had the time to go out, which is none if the output is not `live`,
    and the transmitter no longer `is_keyed`.
    """

    def __init__(
        self,
        modulator: Modulator,
        live: bool,
        clock: Callable[[], float] = time.monotonic,
        chance: Callable[[], float] = random.random,
        is_keyed: Callable[[], bool] = lambda: False,
    ) -> None:
        self._modulator, self._live, self._is_keyed = modulator, live, is_keyed
        self._clock, self._chance = clock, chance
        self._persistence, self._slot_seconds, self._is_full_duplex = 0.25, 0.1, False  # as KISS
        self._waiting: deque[bytes] = deque()
        self._burst: deque[bytes] = deque()  # what the modulator has not taken yet
        self._busy_until = self._next_slot = -math.inf
        self._air_time_origin: float | None = None  # on the clock, while keyed
        self._is_closing = False

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def is_on_air(self) -> bool:
        return self._air_time_origin is not None

    def obey(self, message: bytes) -> None:
        """Take a KISS message. Raises RefusalError if it is dropped."""
        command, body = message[0], message[1:]
        if command == Command.DATA:
            self._queue(body)
        elif command <= max(Command) and body:
            self._set(Command(command), body[0])
        elif command not in _IGNORED:
            raise RefusalError("it is no KISS command for port 0, which is the only port.")

    def hear(self, has_carrier: bool) -> None:
        self._busy_until = self._clock() + _CARRIER_LIFE_SECONDS if has_carrier else -math.inf

    def close(self) -> None:
        """Have `next_frame` end once nothing is waiting."""
        self._is_closing = True

    def next_frame(self) -> bytes | None:
        """The modulator's feed: b"" for nothing yet, None for no more."""
        if self._air_time_origin is not None and self._has_gone_out(self._air_time_origin):
            self._end_burst()
        if self._air_time_origin is None:
            if self._waiting and self._may_start():
                self._start_burst()
            elif self._is_closing and not self._waiting:
                return None
        return self._burst.popleft() if self._burst else b""

    def _queue(self, frame: bytes) -> None:
        Frame.from_bytes(frame)
        if frame_bytes(frame) != frame:
            raise RefusalError("it is text, not an AX.25 frame.")
        if len(self._waiting) >= MOST_WAITING:
            raise RefusalError(f"{MOST_WAITING} frames are waiting to be sent already.")
        self._waiting.append(frame)

    def _set(self, command: Command, value: int) -> None:
        match command:
            case Command.TX_DELAY:
                self._modulator.set_tx_delay(value / 100)
            case Command.TX_TAIL:
                self._modulator.set_tx_tail(value / 100)
            case Command.PERSISTENCE:
                self._persistence = (value + 1) / 256
            case Command.SLOT_TIME:
                self._slot_seconds = value / 100
            case Command.FULL_DUPLEX:
                self._is_full_duplex = bool(value)

    def _may_start(self) -> bool:
        now = self._clock()
        if self._is_full_duplex:
            return True
        if now < max(self._busy_until, self._next_slot):
            return False
        self._next_slot = now + self._slot_seconds
        return self._chance() < self._persistence

    def _start_burst(self) -> None:
        room = _BYTES_IN_A_BURST
        while self._waiting and (room := room - len(self._waiting[0])) >= 0:
            self._burst.append(self._waiting.popleft())
        self._air_time_origin = self._clock() - self._modulator.seconds_sent

    def _has_gone_out(self, origin: float) -> bool:
        if self._burst or self._modulator.backlog or self._modulator.is_keyed or self._is_keyed():
            return False
        return not self._live or self._clock() >= origin + self._modulator.seconds_sent

    def _end_burst(self) -> None:
        self._air_time_origin = None
        self._next_slot = self._clock() + self._slot_seconds  # in which an answer can be heard
