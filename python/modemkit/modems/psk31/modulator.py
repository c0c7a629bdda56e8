"""Text into a PSK31 signal, as it is typed."""

import re
from collections import deque

import numpy as np

from ...arrays import Array
from ...errors import require_range
from .varicode import encode
from .waveform import SAMPLE_RATE, Variant, require_tone

AMPLITUDE = 0.5
IDLE_SECONDS = 30

_EDGE_SECONDS = 1.024  # of the preamble, and of the tail
_QPSK_EXTRA_TAIL = 16  # symbols, for the delay of the other end's Viterbi decoder
_IDLE_PIECE = 4  # symbols
_QPSK_STEPS = (-1, -1j, 1, 1j)
_LONE_LINE_FEED = re.compile(rb"(?<!\r)\n")


class Modulator:
    """A `Sender` of complex samples at 8 kHz. Out of text, it idles for `idle` seconds."""

    def __init__(self, variant: Variant, tone: float = 1000, idle: float = IDLE_SECONDS) -> None:
        require_tone(tone)
        require_range("idle time", idle, 0, 3600, "s")
        self.variant, self.tone, self._idle = variant, tone, idle
        self._sent: deque[int] = deque(maxlen=1024)
        self._unsent: deque[int] = deque()
        self._last_queued = b""
        self._on_air: Variant | None = None
        self._idled = 0.0  # s
        self._register, self._symbol, self._cycles = 0, 0j, 0.0

    @property
    def backlog(self) -> int:
        return len(self._unsent)

    @property
    def is_keyed(self) -> bool:
        return self._on_air is not None

    def queue(self, message: bytes) -> None:
        """A line feed goes out as CR LF, which every program understands."""
        follows_return = self._last_queued == b"\r"
        lines = _LONE_LINE_FEED.sub(b"\r\n", b"\r" * follows_return + message)
        self._unsent.extend(lines[follows_return:])
        self._last_queued = message[-1:] or self._last_queued

    def clear(self) -> None:
        self._unsent.clear()

    def take_sent(self) -> bytes:
        """What has been pulled since the last call."""
        sent = bytes(self._sent)
        self._sent.clear()
        return sent

    def pull(self, may_idle: bool) -> Array:
        if self._on_air is None:
            return self._open(self.variant) if self._unsent else np.zeros(0, np.complex64)
        variant = self._on_air
        if variant != self.variant:
            return self._close(variant)
        if self._unsent:
            self._idled = 0
            self._sent.append(self._unsent.popleft())
            return self._shape(variant, self._symbols(variant, encode(self._sent[-1])))
        if not may_idle or self._idled >= self._idle:
            return self._close(variant)
        self._idled += _IDLE_PIECE / variant.baud
        return self._shape(variant, self._symbols(variant, [0] * _IDLE_PIECE))

    def _open(self, variant: Variant) -> Array:
        self._on_air, self._register, self._idled = variant, 0, 0
        preamble = [0] * round(_EDGE_SECONDS * variant.baud)
        return self._shape(variant, self._symbols(variant, preamble))

    def _close(self, variant: Variant) -> Array:
        """BPSK ends on a plain carrier, which shuts the other end's squelch."""
        self._on_air, count = None, round(_EDGE_SECONDS * variant.baud)
        tail = [0] * (count + _QPSK_EXTRA_TAIL) if variant.quadrature else [1] * count
        return self._shape(variant, [*self._symbols(variant, tail), 0])

    def _symbols(self, variant: Variant, bits: list[int]) -> list[complex]:
        symbol, symbols = self._symbol or 1, []
        for bit in bits:
            if variant.quadrature:
                self._register = (self._register << 1 | bit) & 0x1F
                low, high = ((self._register & taps).bit_count() & 1 for taps in (0x17, 0x19))
                symbol *= _QPSK_STEPS[2 * high + low]
            elif not bit:
                symbol = -symbol
            symbols.append(symbol)
        return symbols

    def _shape(self, variant: Variant, symbols: list[complex]) -> Array:
        """The envelope moves from each symbol to the next along half a cosine."""
        points = np.array([self._symbol, *symbols])[:, np.newaxis]
        length = round(SAMPLE_RATE / variant.baud)
        rise = np.sin(np.pi / 2 * np.arange(length) / length) ** 2
        envelope = (points[:-1] + np.diff(points, axis=0) * rise).ravel()
        cycles = self._cycles + self.tone / SAMPLE_RATE * np.arange(len(envelope) + 1)
        self._symbol, self._cycles = symbols[-1], cycles[-1] % 1
        return np.asarray(AMPLITUDE * envelope * np.exp(2j * np.pi * cycles[:-1]), np.complex64)
