"""A radio behind an rtl_tcp server. gr-osmosdr's own client hangs when the server fails."""

import logging
import threading
import time
from contextlib import suppress

import numpy as np

from ...arrays import Array
from ...blocks.endpoints import CallSource
from ...errors import RefusalError, RunError, reason
from ...units import format_hz
from ..encodings import Encoding
from .devices import Device
from .drivers import Driver
from .pacing import CUSHION_SECONDS, Pacer
from .profiles import RTLSDR, Range, Stage
from .rtl_tcp import BUFFER_SAMPLES, Command, Connection, guess_encoding
from .settings import DIRECT_SAMPLING, RadioSettings

log = logging.getLogger(__name__)

SILENCE_SECONDS = 3  # after which the connection counts as lost
RECONNECT_SECONDS = 6  # of trying, before giving up
_PATIENCE_SECONDS = 0.02
_RETRY_SECONDS = 0.3
_COMMAND_SECONDS = 0.3  # for one to cross the network and be obeyed
_SWITCH_SECONDS = 0.5  # of samples that may still have 8 bits after 16 were asked for
_RATE_CHECK_SECONDS = 5
_RATE_TRIAL_SECONDS = 1.5
_BUFFER_ITEMS = 1 << 18
_GAIN_COMMANDS = {
    "TUNER": (Command.GAIN_TENTHS, 10),
    "PERCENT": (Command.ANDROID_GAIN_PERCENT, 1),
    "IFGR": (Command.RSP_IF_REDUCTION, 1),
    "RFGR": (Command.RSP_LNA_STATE, 1),
}


def retune_seconds(rate: float) -> float:
    """For which samples from before a retune may still come."""
    return _COMMAND_SECONDS + BUFFER_SAMPLES / rate + CUSHION_SECONDS


class RtlTcpDriver(Driver):
    """Sends only what it is asked to, so the server keeps its own settings for the rest."""

    def __init__(self, device: Device, settings: RadioSettings, rate: float) -> None:
        self._rate, self._has_warned = rate, False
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
        self._send(Command.RATE, round(rate))
        if RTLSDR.has_rate(rate) or self._if_reductions:
            return
        # An RTL-SDR refuses this rate without a word, but the server may only pose as one.
        real_rate = self._measure_rate()
        if (
            real_rate
            and real_rate < 1.25 * RTLSDR.rates[-1][1]
            and not 0.8 < real_rate / rate < 1.25
        ):
            raise RefusalError(
                f"Asked for {format_hz(rate)}, {self._name} sends about "
                f"{format_hz(round(real_rate, -5))}; an RTL-SDR needs a rate of 225 to 300 kHz, "
                "or 0.9 to 3.2 MHz."
            )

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

    def close(self) -> None:
        for lasting in (self._bias_tee, Command.DIRECT_SAMPLING):
            if self._commands.get(lasting):
                self._send(lasting, 0)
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
        self._stored, self._samples_counted = bytearray(), 0.0
        self._pacer = Pacer(self._rate, BUFFER_SAMPLES)
        # The server streams with its last client's settings until it has obeyed ours.
        stale_buffers = 2 + int(_COMMAND_SECONDS * self._rate) // BUFFER_SAMPLES
        self._stale_bytes = stale_buffers * BUFFER_SAMPLES * connection.greeting.encoding.frame_size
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
        frame_size = self._encoding.frame_size if self._encoding else 4
        if self._encoding and len(self._stored) >= (self._pacer.most_waiting + most) * frame_size:
            return
        if stored := self._connection.receive(frame_size * _BUFFER_ITEMS, _PATIENCE_SECONDS):
            self._stored += stored[self._stale_bytes :]
            self._stale_bytes = max(0, self._stale_bytes - len(stored))
            self._last_arrival = time.monotonic()
            self._count(len(stored) / frame_size)
        elif time.monotonic() - self._last_arrival > SILENCE_SECONDS:
            raise ConnectionError("it has fallen silent")

    def _measure_rate(self) -> float | None:
        """None if too little comes to tell. What is counted is from before the tuning, and lost."""
        assert self._connection
        try:
            self._connection.skip(_COMMAND_SECONDS)
            samples = self._connection.skip(_RATE_TRIAL_SECONDS) / 2
        except OSError:
            return None  # it shows again in the next read
        self._counting_since = time.monotonic()
        return samples / _RATE_TRIAL_SECONDS if samples > 2 * BUFFER_SAMPLES else None

    def _note_loss(self, why: str) -> None:
        self._disconnect()
        if self._lost_at is None:
            self._lost_at = time.monotonic()
            log.warning(f"Lost {self._name}: {why}. Trying again.")
        if time.monotonic() - self._lost_at > RECONNECT_SECONDS:
            raise RunError(f"Lost {self._name} for good: {why}; check it and the network.")
        time.sleep(_RETRY_SECONDS)

    def _decode(self, most: int) -> Array:
        if self._encoding is None:
            self._settle_encoding()
        if self._encoding is None:
            return np.zeros(0, np.complex64)
        frame_size = self._encoding.frame_size
        size = self._pacer.take(len(self._stored) // frame_size, most) * frame_size
        samples = self._encoding.decode(bytes(self._stored[:size])).view(np.complex64)[:, 0]
        del self._stored[:size]
        return samples

    def _settle_encoding(self) -> None:
        doubtful = 4 * round(_SWITCH_SECONDS * self._rate / 2)  # whole samples of either size
        if len(self._stored) >= doubtful + (1 << 14):
            del self._stored[:doubtful]
            self._encoding = guess_encoding(bytes(self._stored))
            if self._encoding.frame_size == 2:
                log.warning(f"Asked for 16 bits, {self._name} still sends 8.")

    def _count(self, samples: float) -> None:
        """A slow link shows only in the count."""
        self._samples_counted += samples
        if (elapsed := time.monotonic() - self._counting_since) < _RATE_CHECK_SECONDS:
            return
        rate = self._samples_counted / elapsed
        self._samples_counted, self._counting_since = 0, time.monotonic()
        self._lost_at = None
        if rate + BUFFER_SAMPLES / elapsed < 0.9 * self._rate and not self._has_warned:
            self._has_warned = True
            log.warning(
                f"Only {format_hz(round(rate, -3))} of the {format_hz(self._rate)} asked for come "
                f"from {self._name}; the link is too slow for that rate."
            )
