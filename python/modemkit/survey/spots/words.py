"""A station's characters as words, with the odds that each character and each space is wrong."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ...events import Event
from .calls import CALL, REPORT, is_call

_TOKENS = re.compile(r"<[A-Z]+>|[\w/*]+|[^\s]")  # a prosign, a word, or a mark of punctuation
_LEADING = "CQ|TEST|DE|TU|QRZ|VVV|DX|POTA|SOTA|CWT"
_RUN_TOGETHER = re.compile(
    rf"((?:{_LEADING})*?)(?:({CALL})(\2*))?((?:TEST|CQ|DE|CWT|PSE|TU|UP|K)*|{REPORT})"
)
_PIECES = re.compile(rf"{_LEADING}|PSE|UP|K|.+")
_LONGEST_WORD = 40  # characters

_PAUSE_SECONDS, _PAUSE_DITS = 1.2, 25  # of silence, both of which end an over
_FULL_SPACE_DITS = 5.5  # nearer to the 7 between words than to the 3 between characters

# A decoder that knows nothing of fading or of neighbours is too sure of itself. On generated
# contests, the odds against a character were about this function of its confidence.
_DOUBT_SCALE, _DOUBT_POWER = 0.6, 0.4
# Without a confidence, errors fall tenfold every 2.5 dB, from even odds at 1.5 dB in its own width.
_EVEN_ODDS_DB, _TENFOLD_DB, _SNR_HZ = 1.5, 2.5, 2500


def dit_seconds(wpm: float) -> float:
    return 1.2 / wpm  # PARIS has 50 of them


class Letter(NamedTuple):
    text: str
    start: float  # s
    end: float
    doubt: float  # the odds that it is wrong
    freq: float
    snr: float
    dit: float  # s, or 0 in a mode whose spaces are characters


@dataclass
class Word:
    letters: list[Letter]
    gap: float  # dits of silence before it; 0 where nothing parts it from the last
    starts_over: bool

    def __post_init__(self) -> None:
        self.text = "".join(letter.text for letter in self.letters)

    @property
    def is_well_spaced(self) -> bool:
        return self.gap > _FULL_SPACE_DITS


class WordReader:
    """`width` is that of the signal, in Hz."""

    def __init__(self, width: float) -> None:
        self._snr_gain = 10 * math.log10(_SNR_HZ / width)
        self._open: list[Letter] = []
        self._last: Letter | None = None  # of the word before

    @property
    def is_in_a_new_over(self) -> bool:
        """Whether the word that is still open began one."""
        return bool(self._open) and self._is_pause_before(self._open[0])

    def add(self, event: Event) -> list[Word]:
        """The words that a text event completes."""
        if erased := event.fields.get("erase"):
            del self._open[-erased:]
        wpm, snr = event.fields.get("wpm"), event.snr or 0
        end, dit = event.time + event.fields.get("duration", 0), dit_seconds(wpm) if wpm else 0
        doubt, words = self._doubt(event), []
        for character in event.text.upper():
            if character.isspace():
                words += self.close()
            elif len(self._open) < _LONGEST_WORD:
                self._open.append(
                    Letter(character, event.time, end, doubt, event.freq or 0, snr, dit)
                )
        return words

    def close(self) -> list[Word]:
        letters, self._open = self._open, []
        if not letters:
            return []
        first, words = letters[0], []
        gap = (first.start - self._last.end) / first.dit if first.dit and self._last else math.inf
        starts_over, self._last = self._is_pause_before(first), letters[-1]
        for piece in _pieces("".join(letter.text for letter in letters)):
            own, letters = letters[: len(piece)], letters[len(piece) :]
            # Typed punctuation parts words as surely as a space, but in Morse it may be a letter.
            words.append(Word(own, gap, starts_over))
            gap, starts_over = 0 if first.dit else math.inf, False
        return words

    def forget(self) -> None:
        """The signal has been lost. Where no timing tells better, the next word starts an over."""
        if self._last and not self._last.dit:
            self._last = None

    def _is_pause_before(self, letter: Letter) -> bool:
        if not self._last:
            return True
        is_timed = bool(letter.dit)  # a typist's pauses mean nothing
        silence = letter.start - self._last.end
        return is_timed and silence > max(_PAUSE_SECONDS, _PAUSE_DITS * letter.dit)

    def _doubt(self, event: Event) -> float:
        if "confidence" in event.fields:
            return float(_DOUBT_SCALE * max(0, 1 - event.fields["confidence"]) ** _DOUBT_POWER)
        margin = (event.snr or 0) + self._snr_gain - _EVEN_ODDS_DB
        return float(10 ** (-max(0, margin) / _TENFOLD_DB))


@lru_cache(maxsize=1024)
def _pieces(text: str) -> tuple[str, ...]:
    """They add up to `text`."""
    return tuple(piece for token in _TOKENS.findall(text) for piece in _parted(token))


def _parted(word: str) -> list[str]:
    """`CQCQDE` and `N0CALLTEST` as the words that were meant."""
    match = None if len(word) < 4 or is_call(word) else _RUN_TOGETHER.fullmatch(word)
    if not match:
        return [word]
    leading, call, repeats, trailing = match.groups("")
    calls = [call] * (1 + len(repeats) // len(call)) if call else []
    return [*_PIECES.findall(leading), *calls, *_PIECES.findall(trailing)]
