"""The rtl_tcp protocol, with the extensions of the Android driver and of SDRplay's rsp_tcp."""

import socket
import struct
import time
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..encodings import FORMATS, Encoding

TIMEOUT_SECONDS = 2.0
BUFFER_SAMPLES = 1 << 17  # that rtl_tcp collects before it sends any, whatever the rate
_EXTENSION_WAIT_SECONDS = 0.5  # rsp_tcp sends it right behind the greeting
_GREETING = struct.Struct(">4sII")  # RTL0, tuner type, number of gain steps
_EXTENSION = struct.Struct(">4s5IB13sI3B")  # RSP0, ..., sample format, ..., least and most IFGR
_RSP_16_BIT = 2
_PARTING_SECONDS = 0.3  # for the server to read the last commands


class Command(IntEnum):
    FREQUENCY = 0x01
    RATE = 0x02
    MANUAL_GAIN = 0x03
    GAIN_TENTHS = 0x04
    DIRECT_SAMPLING = 0x09
    BIAS_TEE = 0x0E
    RSP_LNA_STATE = 0x20
    RSP_IF_REDUCTION = 0x21
    RSP_AGC = 0x22
    RSP_BIAS_TEE = 0x25
    ANDROID_EXIT = 0x7E
    ANDROID_GAIN_PERCENT = 0x7F
    ANDROID_16_BIT = 0x80


@dataclass(frozen=True)
class Greeting:
    encoding: Encoding
    if_reductions: tuple[int, int] | None = None  # dB, from an SDRplay only


def parse_greeting(start: bytes) -> tuple[Greeting, bytes]:
    """The greeting in a server's first bytes, and the samples behind it."""
    if len(start) < _GREETING.size or not start.startswith(b"RTL0"):
        raise ConnectionError("it does not speak rtl_tcp")
    rest = start[_GREETING.size :]
    if not rest.startswith(b"RSP0"):
        return Greeting(FORMATS["cu8"]), rest
    if len(rest) < _EXTENSION.size:
        raise ConnectionError("its greeting is cut short")
    fields = _EXTENSION.unpack_from(rest)
    encoding = FORMATS["cs16" if fields[5] == _RSP_16_BIT else "cu8"]
    return Greeting(encoding, (fields[-2], fields[-1])), rest[_EXTENSION.size :]


def guess_encoding(stored: bytes) -> Encoding:
    """What came of asking the Android driver for 16 bits, whose sign and order are not documented.

    Samples are mostly small, so a high byte stays near its zero and a low byte does not.
    """
    lanes = np.frombuffer(stored, np.uint8, len(stored) // 2 * 2).reshape(-1, 2)
    from_unsigned_zero = np.abs(lanes - 127.5).mean(axis=0)
    if np.all(from_unsigned_zero < 48):  # random bytes are 64 away
        return FORMATS["cu8"]
    high_lane = int(np.argmax(np.abs(from_unsigned_zero - 64)))
    kind = "u" if from_unsigned_zero[high_lane] < 64 else "i"
    return Encoding(f"{'<' if high_lane else '>'}{kind}2", 2)


class Connection:
    """One connection to a server. Whatever goes wrong raises OSError."""

    def __init__(self, host: str, port: int) -> None:
        self._socket = socket.create_connection((host, port), TIMEOUT_SECONDS)
        try:
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            start = self._wait_for(_GREETING.size, TIMEOUT_SECONDS)
            if not start:
                raise ConnectionError("it sends no greeting, as when it has another client")
            start += self._wait_for(_EXTENSION.size, _EXTENSION_WAIT_SECONDS)
            self.greeting, self._ahead = parse_greeting(start)
        except OSError:
            self._socket.close()
            raise

    def send(self, command: Command, value: int) -> None:
        self._socket.sendall(struct.pack(">BI", command, value))

    def receive(self, most: int, patience: float) -> bytes:
        """What arrives within `patience` seconds, perhaps nothing."""
        if self._ahead:
            ahead, self._ahead = self._ahead[:most], self._ahead[most:]
            return ahead
        self._socket.settimeout(patience)
        try:
            stored = self._socket.recv(most)
        except TimeoutError:
            return b""
        if not stored:
            raise ConnectionError("it closed the connection")
        return stored

    def skip(self, seconds: float) -> int:
        """Drops whole samples of either size for that long, and returns the number of bytes."""
        count, deadline = 0, time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            count += len(self.receive(1 << 20, left))
        for _ in range(-count % 4):
            count += len(self.receive(1, TIMEOUT_SECONDS))
        return count

    def close(self) -> None:
        # Closing with samples unread resets the link, which can lose the last commands.
        try:
            self._socket.shutdown(socket.SHUT_WR)
            self._wait_for(1 << 23, _PARTING_SECONDS)
        except OSError:
            pass
        self._socket.close()

    def _wait_for(self, count: int, seconds: float) -> bytes:
        deadline, stored = time.monotonic() + seconds, bytearray()
        while len(stored) < count and (left := deadline - time.monotonic()) > 0:
            self._socket.settimeout(left)
            try:
                more = self._socket.recv(count - len(stored))
            except TimeoutError:
                break
            if not more:
                break
            stored += more
        return bytes(stored)
