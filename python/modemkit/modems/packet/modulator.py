"""From frames to AFSK: as audio, or on an FM carrier."""

import math
from collections import deque

import numpy as np

from ...arrays import Array, Bits
from ...errors import require_range
from ...kernels.packet import checksum
from .monitor import frame_bytes
from .waveform import BAUD, DEVIATION_HZ, MODULATOR_RATE, TONES_HZ

LONGEST_DELAY = 2.55  # s, the most that KISS can ask for

_FLAG = np.array([0, 1, 1, 1, 1, 1, 1, 0], np.uint8)
_FLAGS_BETWEEN_FRAMES = 2
_SAMPLES_PER_BIT = MODULATOR_RATE // BAUD
# A burst rises and falls over one bit, which keeps it from clicking.
_RISE = np.sin(np.linspace(0, np.pi / 2, _SAMPLES_PER_BIT + 1)[1:]) ** 2


def stuffed_bits(frame: bytes) -> Bits:
    """The frame and its checksum, lowest bit first, with a 0 after every five 1s."""
    whole = np.frombuffer(frame + checksum(frame).to_bytes(2, "little"), np.uint8)
    bits = np.unpackbits(whole, bitorder="little").tobytes()
    return np.frombuffer(bits.replace(b"\1" * 5, b"\1" * 5 + b"\0"), np.uint8)


class Modulator:
    """A Sender of monitor lines and frames, as audio or `fm` I/Q at MODULATOR_RATE.

    Frames that wait together share a burst, which peaks at `level`. It begins with `tx_delay`
    seconds of flags and ends with `tx_tail` seconds of them.
    """

    def __init__(
        self, fm: bool = False, level: float = 0.5, tx_delay: float = 0.3, tx_tail: float = 0.03
    ) -> None:
        self.set_level(level)
        self.set_tx_delay(tx_delay)
        self.set_tx_tail(tx_tail)
        self.backlog, self.is_keyed, self.seconds_sent = 0, False, 0.0
        self._frames: deque[bytes] = deque()
        self._fm, self._tone, self._tone_cycles, self._carrier_cycles = fm, 0, 0.0, 0.0

    def set_level(self, level: float) -> None:
        require_range("level", level, 0.001, 1)
        self._level = level

    def set_tx_delay(self, tx_delay: float) -> None:
        require_range("TX delay", tx_delay, 0, LONGEST_DELAY, "s")
        self._tx_delay = tx_delay

    def set_tx_tail(self, tx_tail: float) -> None:
        require_range("TX tail", tx_tail, 0, LONGEST_DELAY, "s")
        self._tx_tail = tx_tail

    def queue(self, message: bytes) -> None:
        self._frames.append(frame := frame_bytes(message))
        self.backlog += len(frame)

    def clear(self) -> None:
        self._frames.clear()
        self.backlog = 0

    def pull(self, may_idle: bool) -> Array:
        """It never idles, since other stations are waiting for the channel."""
        if self._frames:
            self.backlog -= len(frame := self._frames.popleft())
            opening = _flags(0 if self.is_keyed else self._tx_delay)
            samples = self._modulate(np.concatenate([opening, stuffed_bits(frame)]))
            if not self.is_keyed:
                samples[: len(_RISE)] *= _RISE
            self.is_keyed = True
            return samples
        if not self.is_keyed:
            return np.zeros(0, np.float32)
        self.is_keyed = False
        samples = self._modulate(_flags(self._tx_tail))
        samples[-len(_RISE) :] *= _RISE[::-1]
        return samples

    def _modulate(self, bits: Bits) -> Array:
        tones = (self._tone + np.cumsum(bits == 0)) % 2  # NRZI: a 0 changes the tone
        steps = np.repeat(np.take(TONES_HZ, tones) / MODULATOR_RATE, _SAMPLES_PER_BIT)
        cycles = self._tone_cycles + np.cumsum(steps)
        self._tone, self._tone_cycles = tones[-1], cycles[-1] % 1
        self.seconds_sent += len(bits) / BAUD
        audio = np.sin(2 * np.pi * cycles)
        if not self._fm:
            return np.asarray(self._level * audio, np.float32)
        cycles = self._carrier_cycles + np.cumsum(audio) * DEVIATION_HZ / MODULATOR_RATE
        self._carrier_cycles = cycles[-1] % 1
        return np.asarray(self._level * np.exp(2j * np.pi * cycles), np.complex64)


def _flags(seconds: float) -> Bits:
    return np.tile(_FLAG, max(math.ceil(seconds * BAUD / len(_FLAG)), _FLAGS_BETWEEN_FRAMES))
