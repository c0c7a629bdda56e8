"""The groups that a station sends, in turn."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import cycle
from struct import unpack
from typing import Any

from ...errors import RefusalError, require_range
from . import characters, frequencies
from .clock import encode_clock
from .waveform import GROUP_SECONDS

Words = tuple[int, int, int, int]
_Content = tuple[int, int, int, int]  # the group's type, the last five bits of B, and C and D

_NAME_LENGTH, _TEXT_LENGTH = 8, 64
_MUSIC = 0b1000
_MOST_CLOCK_LEAD = 2  # s; further ahead of the system's clock, the signal is going to a file
_CLOCK_SLEW = 1e-3


@dataclass(frozen=True)
class Programme:
    pi: int = 0xFFFF
    ps: str = ""
    rt: str = ""
    pty: int = 0
    af: Sequence[float] = ()  # Hz
    clock: bool = True

    def __post_init__(self) -> None:
        for name, number, highest in (("PI", self.pi, 0xFFFF), ("PTY", self.pty, 31)):
            if not hasattr(number, "__index__"):
                raise RefusalError(f"The {name} must be a whole number, not {number!r}.")
            require_range(name, number, 0, highest)
        self.name_words()
        self.text_words()
        frequencies.encode_list(self.af)

    def name_words(self) -> tuple[int, ...]:
        return _words(characters.encode(self.ps, "name (PS)", _NAME_LENGTH).ljust(_NAME_LENGTH))

    def text_words(self) -> tuple[int, ...]:
        codes = characters.encode(self.rt, "RadioText", _TEXT_LENGTH)
        codes = (codes + characters.END)[:_TEXT_LENGTH]
        return _words(codes + b" " * (-len(codes) % 4))


def _words(codes: bytes) -> tuple[int, ...]:
    return unpack(f">{len(codes) // 2}H", codes)


class Encoder:
    """Alternates the name and the text, and sends the time as each minute begins.

    A change takes effect when the pass that is under way has ended, so that no receiver can splice.
    """

    def __init__(self, programme: Programme, now: Callable[[], float] = time.time) -> None:
        self.programme, self._now = programme, now
        self._time: float | None = None  # at which the next group starts
        self._turns = cycle([self._names(), self._texts()])

    def change(self, **settings: Any) -> None:
        """Raises RefusalError, and changes nothing, if they cannot be sent. Safe in any thread."""
        self.programme = replace(self.programme, **settings)

    def next_group(self) -> Words:
        content = self._clock()
        while content is None:
            content = next(next(self._turns))
        kind, address, c, d = content
        return self.programme.pi, kind << 12 | self.programme.pty << 5 | address, c, d

    def _names(self) -> Iterator[_Content | None]:
        listed: list[int] = []
        while True:
            for segment, word in enumerate(self.programme.name_words()):
                listed = listed or frequencies.encode_list(self.programme.af)
                is_stereo = segment == 3  # the other segments' flags are off
                yield 0, _MUSIC | is_stereo << 2 | segment, listed.pop(0), word

    def _texts(self) -> Iterator[_Content | None]:
        sent, version = "", 1
        while True:
            programme = self.programme
            if not (sent or programme.rt):  # an empty text is sent only to erase another
                yield None
                continue
            version ^= programme.rt != sent
            sent, words = programme.rt, programme.text_words()
            for segment in range(len(words) // 2):
                yield 2, version << 4 | segment, words[2 * segment], words[2 * segment + 1]

    def _clock(self) -> _Content | None:
        """Time goes by the groups sent, and is pulled to the system's when the signal is live."""
        now = self._now()
        start = now if self._time is None else self._time
        self._time = max(start + GROUP_SECONDS, now)
        if self._time - now < _MOST_CLOCK_LEAD:
            self._time -= _CLOCK_SLEW * GROUP_SECONDS
        minute = self._time // 60
        if not (self.programme.clock and minute > start // 60 and self._time % 60 < 1):
            return None
        return 4, *encode_clock(datetime.fromtimestamp(60 * minute, UTC).astimezone())
