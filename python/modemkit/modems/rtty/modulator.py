"""Text into a phase-continuous RTTY signal, as it is typed."""

from collections import deque

import numpy as np

from ...arrays import Array
from ...errors import require_range
from .baudot import Encoder, sendable
from .waveform import BAUD, SAMPLE_RATE, SHIFT, STOP_BITS, USUAL_TONE, require_tone

AMPLITUDE = 0.5
IDLE_SECONDS = 30
BAUDS, SHIFTS = (40, 110), (50, 1000)  # the limits

_GLIDE_BITS = 0.4  # from tone to tone; longer is narrower, and leaves less power on the tones
_RAMP_SECONDS = 0.02
_LEAD_SECONDS, _TAIL_SECONDS = 0.3, 0.15  # of steady mark
_LEAD_DIDDLES, _TAIL_DIDDLES = 4, 1  # for the other end to find the timing, and to stay in letters


class Modulator:
    """A `Sender` of complex samples at 8 kHz. Out of text, it sends LTRS for `idle` seconds.

    `tone` is midway between mark and space. Mark is the higher, unless `reverse`.
    """

    def __init__(
        self,
        tone: float = USUAL_TONE,
        baud: float = BAUD,
        shift: float = SHIFT,
        reverse: bool = False,
        idle: float = IDLE_SECONDS,
    ) -> None:
        self.set_tone(tone)
        self.set_baud(baud)
        self.set_shift(shift)
        self.set_reverse(reverse)
        require_range("idle time", idle, 0, 3600, "s")
        self._idle, self._idled = idle, 0.0  # s
        self.is_keyed = False
        self._unsent: deque[str] = deque()
        self._follows_return = False
        self._encoder = Encoder()
        self._cycles = 0.0
        self._early = 0.0  # of a sample, by which the output so far falls short of exact time

    def set_tone(self, tone: float) -> None:
        require_tone(tone)
        self._tone = tone

    def set_baud(self, baud: float) -> None:
        require_range("speed", baud, *BAUDS, "baud")
        self._baud = baud

    def set_shift(self, shift: float) -> None:
        require_range("shift", shift, *SHIFTS, "Hz")
        self._shift = shift

    def set_reverse(self, reverse: bool) -> None:
        self._reverse = reverse

    @property
    def backlog(self) -> int:
        return len(self._unsent)

    def queue(self, message: bytes) -> None:
        self._unsent.extend(sendable(message))

    def clear(self) -> None:
        self._unsent.clear()

    def pull(self, may_idle: bool) -> Array:
        if not self.is_keyed:
            return self._open() if self._unsent else np.zeros(0, np.complex64)
        if self._unsent:
            self._idled = 0
            return self._characters(self._codes(self._unsent.popleft()))
        if not may_idle or self._idled >= self._idle:
            return self._close()
        diddle = self._characters([self._encoder.idle()])
        self._idled += len(diddle) / SAMPLE_RATE
        return diddle

    def _codes(self, character: str) -> list[int]:
        """A line feed goes out as CR LF, which a teleprinter needs."""
        text = "\r\n" if character == "\n" and not self._follows_return else character
        self._follows_return = character == "\r"
        return [code for each in text for code in self._encoder.encode(each)]

    def _open(self) -> Array:
        self.is_keyed, self._idled = True, 0
        lead = self._ramped(self._keyed([1], [_LEAD_SECONDS * self._baud]))
        return np.concatenate([lead, self._characters([self._encoder.idle()] * _LEAD_DIDDLES)])

    def _close(self) -> Array:
        self.is_keyed = False
        diddles = self._characters([self._encoder.idle()] * _TAIL_DIDDLES)
        tail = self._keyed([1], [_TAIL_SECONDS * self._baud])
        return np.concatenate([diddles, self._ramped(tail[::-1])[::-1]])

    def _ramped(self, samples: Array) -> Array:
        rise = np.minimum(np.arange(len(samples)) / (_RAMP_SECONDS * SAMPLE_RATE), 1)
        return np.asarray(samples * np.sin(np.pi / 2 * rise) ** 2, np.complex64)

    def _characters(self, codes: list[int]) -> Array:
        levels = [bit for code in codes for bit in (0, *(code >> k & 1 for k in range(5)), 1)]
        return self._keyed(levels, [*[1.0] * 6, STOP_BITS] * len(codes))

    def _keyed(self, levels: list[int], lengths: list[float]) -> Array:
        """From mark, it glides to each level along half a cosine. Lengths are in bits."""
        samples_per_bit = SAMPLE_RATE / self._baud
        edges = self._early + np.cumsum([0, *lengths]) * samples_per_bit
        places = np.arange(int(edges[-1]))
        self._early = edges[-1] % 1
        element = np.maximum(np.searchsorted(edges, places, "right") - 1, 0)
        progress = np.clip((places - edges[element]) / (_GLIDE_BITS * samples_per_bit), 0, 1)
        steps = np.array([1, *levels])
        level = steps[element] + np.diff(steps)[element] * np.sin(np.pi / 2 * progress) ** 2
        hz = self._tone + (level - 0.5) * (-self._shift if self._reverse else self._shift)
        cycles = self._cycles + np.cumsum(hz) / SAMPLE_RATE
        self._cycles = cycles[-1] % 1
        return np.asarray(AMPLITUDE * np.exp(2j * np.pi * cycles), np.complex64)
