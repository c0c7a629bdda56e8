"""Copies and scraps of strong signals, which the receiver itself has made."""

from collections import deque

import numpy as np

from .contest import Proposal
from .scales import BROADCAST

_COPY_RATIO = 1000  # by which a copy is weaker than its original, at least
_COPY_HZ = 3  # within which the place of an original is known
_HARMONICS = np.arange(2, 6)
_AUDIO_RANGE = 3e4  # 45 dB: beneath that lies the distortion of a radio, sound card or codec
_REMEMBERED_SEARCHES = 4  # so that an original outlasts a pause


class Ghosts:
    """Harmonics and distortion in audio; in I/Q, the mirror images of unequal I and Q."""

    def __init__(self, samp_rate: float, is_audio: bool) -> None:
        self._rate, self._is_audio = samp_rate, is_audio
        self._recent: deque[list[Proposal]] = deque(maxlen=_REMEMBERED_SEARCHES)
        self._multiples = _HARMONICS[:, np.newaxis] if is_audio else np.ones((1, 1), int)
        self.note([])

    def note(self, signals: list[Proposal]) -> None:
        """All that one search has found."""
        self._recent.append(signals)
        originals = [(signal.freq, signal.power) for search in self._recent for signal in search]
        freqs, self._powers = np.array(originals).reshape(-1, 2).T
        half = self._rate / 2
        harmonics = np.abs((self._multiples * freqs + half) % self._rate - half)
        self._copies = harmonics if self._is_audio else -freqs
        self._least = self._powers.max(initial=0) / _AUDIO_RANGE if self._is_audio else 0

    def include(self, signal: Proposal) -> bool:
        if signal.listener.scale is BROADCAST:
            return False  # on their raster, a real station is as likely to be there
        reach = _COPY_HZ * self._multiples + signal.listener.width / 3
        is_there = np.abs(self._copies - signal.freq) < reach
        is_copy = np.any(is_there & (self._powers > _COPY_RATIO * signal.power))
        return bool(is_copy or signal.power < self._least)
