"""A radio behind an rtl_tcp server. gr-osmosdr's own client hangs when the server fails."""

import logging
import threading
import time
from contextlib import suppress

import numpy as np

from ...arrays import Array
from ...blocks.endpoints import CallSource
from ...errors import RunError, reason
from ...units import format_hz
from ..encodings import Encoding
from .devices import Device
from .profiles import RTLSDR, Range, Stage
from .rtl_tcp import Command, Connection, guess_encoding
from .settings import DIRECT_SAMPLING, RadioSettings

log = logging.getLogger(__name__)

SILENCE_SECONDS = 3  # after which the connection counts as lost
RECONNECT_SECONDS = 6  # of trying, before giving up
_PATIENCE_SECONDS = 0.1
_SWITCH_SECONDS = 0.5  # of samples that may still have 8 bits after 16 were asked for
_RATE_CHECK_SECONDS = 5
_BUFFER_ITEMS = 1 << 18
_GAIN_COMMANDS = {
    "TUNER": (Command.GAIN_TENTHS, 10),
    "PERCENT": (Command.ANDROID_GAIN_PERCENT, 1),
    "IFGR": (Command.RSP_IF_REDUCTION, 1),
    "RFGR": (Command.RSP_LNA_STATE, 1),
}


class RtlTcpDriver:
    """Sends only what it is asked to, so the server keeps its own settings for the rest."""

    def __init__(self, device: Device, settings: RadioSettings) -> None:
        self._address = device.arguments["host"], int(device.arguments["port"])
        self._name = "the rtl_tcp server at {}:{}".format(*self._address)
        self._options, self._lock = device.arguments, threading.Lock()
        self._commands: dict[Command, int] = {}  # to send again after reconnecting
        self._connection: Connection | None = None
        try:
            self._connect()
        except (OSError, UnicodeError) as error:
            why = reason(error) if isinstance(error, OSError) else "that is no host name"
            raise RunError(f"Cannot use {self._name}: {why}; check that it runs there.") from None
        self._rate, self._has_warned = 0.0, False
        self._lost_at: float | None = None  # cleared only once samples have flowed for a while
        self._bias_tee = Command.RSP_BIAS_TEE if self._if_reductions else Command.BIAS_TEE
        if settings.bias_tee:
            self._send(self._bias_tee, 1)
        if settings.direct_sampling is not None:
            self._send(Command.DIRECT_SAMPLING, DIRECT_SAMPLING.index(settings.direct_sampling))
        self.block = CallSource(np.complex64, self._read)
        self.block.set_min_output_buffer(0, _BUFFER_ITEMS)

    def stages(self) -> tuple[Stage, ...]:
        if self._if_reductions:
            least, most = self._if_reductions
            return Stage("IFGR", most, None, least, is_automatic=True), Stage("RFGR", 27, None)
        assert RTLSDR.receive_stages
        tuner = Stage("TUNER", RTLSDR.receive_stages[0].most, None, is_automatic=True)
        return tuner, Stage("PERCENT", 100, None, is_automatic=True)

    def frequencies(self) -> Range | None:
        return None

    def set_rate(self, rate: float) -> None:
        self._rate = rate
        self._send(Command.RATE, round(rate))

    def set_centre(self, hz: float) -> None:
        self._send(Command.FREQUENCY, round(hz))

    def set_gain(self, stage: Stage, gain: float) -> None:
        command, units_per_step = _GAIN_COMMANDS[stage.name]
        self._send(command, round(gain * units_per_step))

    def set_agc(self, on: bool) -> None:
        if self._if_reductions:
            self._send(Command.RSP_AGC, on)
        else:
            self._send(Command.MANUAL_GAIN, not on)

    def renew_bias_tee(self) -> None:
        pass

    def close(self) -> None:
        if self._bias_tee in self._commands:
            self._send(self._bias_tee, 0)
        if "exit" in self._options:
            self._send(Command.ANDROID_EXIT, 0)
        self._disconnect()

    def _send(self, command: Command, value: int) -> None:
        # A link that is broken shows in the next read.
        with self._lock, suppress(OSError):
            self._commands.pop(command, None)  # keeps them in the order of their last use
            self._commands[command] = value
            if self._connection:
                self._connection.send(command, value)

    def _connect(self) -> None:
        connection = Connection(*self._address)
        self._if_reductions = connection.greeting.if_reductions
        self._encoding: Encoding | None = connection.greeting.encoding
        self._stored, self._samples_counted = bytearray(), 0
        self._last_arrival = self._counting_since = time.monotonic()
        with self._lock:
            self._connection = connection
            for command, value in self._commands.items():
                connection.send(command, value)
            if self._options.get("bits") == "16" and not self._if_reductions:
                connection.send(Command.ANDROID_16_BIT, 1)
                self._encoding = None

    def _disconnect(self) -> None:
        with self._lock:
            connection, self._connection = self._connection, None
        if connection:
            connection.close()

    def _read(self, most: int) -> Array:
        try:
            if not self._connection:
                self._connect()
            self._receive(most)
        except OSError as error:
            self._note_loss(reason(error))
        return self._decode(most)

    def _receive(self, most: int) -> None:
        assert self._connection
        if self._encoding and len(self._stored) >= most * self._encoding.frame_size:
            return
        if stored := self._connection.receive(2 * most + 2, _PATIENCE_SECONDS):
            self._stored += stored
            self._last_arrival = time.monotonic()
        elif time.monotonic() - self._last_arrival > SILENCE_SECONDS:
            raise ConnectionError("it has fallen silent")

    def _note_loss(self, why: str) -> None:
        self._disconnect()
        if self._lost_at is None:
            self._lost_at = time.monotonic()
            log.warning(f"Lost {self._name}: {why}. Trying again.")
        if time.monotonic() - self._lost_at > RECONNECT_SECONDS:
            raise RunError(f"Lost {self._name} for good: {why}; check it and the network.")
        time.sleep(3 * _PATIENCE_SECONDS)

    def _decode(self, most: int) -> Array:
        if self._encoding is None:
            self._settle_encoding()
        if self._encoding is None:
            return np.zeros(0, np.complex64)
        size = min(most, len(self._stored) // self._encoding.frame_size) * self._encoding.frame_size
        samples = self._encoding.decode(bytes(self._stored[:size])).view(np.complex64)[:, 0]
        del self._stored[:size]
        self._count(len(samples))
        return samples

    def _settle_encoding(self) -> None:
        doubtful = 4 * round(_SWITCH_SECONDS * self._rate / 2)  # whole samples of either size
        if len(self._stored) >= doubtful + (1 << 14):
            del self._stored[:doubtful]
            self._encoding = guess_encoding(bytes(self._stored))
            if self._encoding.frame_size == 2:
                log.warning(f"Asked for 16 bits, {self._name} still sends 8.")

    def _count(self, samples: int) -> None:
        """Nothing is acknowledged, so a refused rate or a slow link shows only in the count."""
        self._samples_counted += samples
        if (elapsed := time.monotonic() - self._counting_since) < _RATE_CHECK_SECONDS:
            return
        rate = self._samples_counted / elapsed
        self._samples_counted, self._counting_since = 0, time.monotonic()
        if rate:
            self._lost_at = None
        if 0 < rate < 0.9 * self._rate and not self._has_warned:
            self._has_warned = True
            log.warning(
                f"Only {format_hz(round(rate, -3))} of the {format_hz(self._rate)} asked for come "
                f"from {self._name}; the link is too slow, or it refused that rate."
            )
