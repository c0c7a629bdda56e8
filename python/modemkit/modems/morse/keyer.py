"""Text to a keyed tone."""

from collections import deque

import numpy as np

from ...arrays import Array, Complexes
from ...errors import require_range
from .code import USUAL_ALPHABET, WORD_GAP, alphabet_named, codes_of
from .waveform import (
    AMPLITUDE,
    DIT_SECONDS_AT_1_WPM,
    FASTEST_WPM,
    SAMPLE_RATE,
    USUAL_TONE,
    USUAL_WPM,
    require_speed,
    require_tone,
)

_EDGE_SECONDS = 0.005
_LEAD_SECONDS = 0.2  # of silence, while a radio or a sound card starts
_IDLE_SECONDS = 0.05  # a piece of silence, and the one that ends a burst
_HANG_PIECES = 20  # for which a burst waits for more typing
_DITS_IN = {".": 1, "-": 3}


class Keyer:
    """A `Sender` of complex samples at 8 kHz, whose real part is the audio.

    `farnsworth` is an overall speed below `wpm`, reached by longer gaps between characters.
    """

    def __init__(
        self,
        tone: float = USUAL_TONE,
        wpm: float = USUAL_WPM,
        farnsworth: float = 0,
        alphabet: str = USUAL_ALPHABET,
    ) -> None:
        alphabet_named(alphabet)
        self._alphabet = alphabet
        self.set_tone(tone)
        self.set_wpm(wpm)
        require_range("Farnsworth speed", farnsworth or wpm, 1, wpm, "WPM")
        self.set_farnsworth(farnsworth)
        self.is_keyed = False
        self._codes: deque[str] = deque()
        self._elements = ""  # what is left of the character that is going out
        self._ends_in_gap = True
        self._idled = 0
        self._early = 0.0  # of a sample, by which the output so far falls short of exact time
        self._phase = 0.0  # in turns

    def set_tone(self, tone: float) -> None:
        require_tone(tone)
        self._tone = tone

    def set_wpm(self, wpm: float) -> None:
        require_speed(wpm)
        self._wpm = wpm

    def set_farnsworth(self, farnsworth: float) -> None:
        """0, or any speed above the characters', gives normal spacing."""
        require_range("Farnsworth speed", farnsworth or 1, 1, FASTEST_WPM, "WPM")
        self._farnsworth = farnsworth

    @property
    def backlog(self) -> int:
        return len(self._codes)

    def queue(self, message: bytes) -> None:
        for code in codes_of(message, self._alphabet):
            if not (code == WORD_GAP and self._ends_in_gap):
                self._codes.append(code)
            self._ends_in_gap = code == WORD_GAP

    def clear(self) -> None:
        self._codes.clear()

    def pull(self, may_idle: bool) -> Complexes:
        if not (self._codes or self._elements):
            return self._idle(may_idle)
        self._idled = 0
        if not self.is_keyed:
            self.is_keyed = True
            return self._key(0, _LEAD_SECONDS)
        self._elements = self._elements or self._codes.popleft()
        element, self._elements = self._elements[0], self._elements[1:]
        dit, spacing = self._units()
        if element == WORD_GAP:
            return self._key(0, (7 - 3) * spacing)
        return self._key(_DITS_IN[element] * dit, dit if self._elements else 3 * spacing)

    def _units(self) -> tuple[float, float]:
        """Seconds within characters and between them: PARIS has 31 of one and 19 of the other."""
        wpm = self._wpm
        dit = DIT_SECONDS_AT_1_WPM / wpm
        return dit, (60 / min(self._farnsworth or wpm, wpm) - 31 * dit) / 19

    def _idle(self, may_idle: bool) -> Complexes:
        if not self.is_keyed:
            return np.zeros(0, np.complex64)
        self._idled += 1
        self.is_keyed = may_idle and self._idled < _HANG_PIECES
        return self._key(0, _IDLE_SECONDS)

    def _key(self, mark: float, gap: float) -> Complexes:
        """Both edges start at their moment, so the lengths at half amplitude are exact."""
        exact = (mark + gap) * SAMPLE_RATE + self._early
        seconds = (np.arange(int(exact)) - self._early) / SAMPLE_RATE
        self._early = exact % 1
        turns = self._phase + (step := self._tone / SAMPLE_RATE) * np.arange(len(seconds))
        self._phase = (self._phase + step * len(seconds)) % 1
        envelope = _edge(seconds) - _edge(seconds - mark)
        return np.asarray(AMPLITUDE * envelope * np.exp(2j * np.pi * turns), np.complex64)


def _edge(seconds: Array) -> Array:
    return np.asarray(np.sin(np.pi / 2 * np.clip(seconds / _EDGE_SECONDS, 0, 1)) ** 2)
