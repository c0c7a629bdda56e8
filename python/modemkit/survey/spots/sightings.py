"""The call signs in one station's text, and the words that may be damaged ones."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...events import Event
from .calls import is_call
from .roles import Role, is_procedure, role_of
from .words import Letter, Word, WordReader

_BEFORE, _AFTER = 7, 2  # words, that are looked at around one
_COULD_BE_CALL = re.compile(r"(?=.*\d)(?=.*[A-Z])\S{3,16}")

# The odds that a word does not start or end where it seems to, by what lies beyond. On generated
# contests, most wrong call signs had lost an end in a fade or gained one from another station.
_BESIDE_KNOWN, _BESIDE_SILENCE, _BESIDE_UNKNOWN, _BESIDE_CLOSE = 0.002, 0.03, 0.06, 0.4
_BESIDE_LETTER, _RUN_TOGETHER, _CUT_OFF = 0.005, 0.02, 0.5
_LEAST_DOUBT = 0.001  # of any character
_STRAY_MARK = 0.03  # that an E or a T at either end is a crash, or the end of another word
_FALSE_JOINT = 0.5  # the odds that two words which make a call sign are not one
_CLEAR_DOUBT = 0.01  # of the characters of a clear signal, at most
_STEADY_DB, _STEADY_RISK = 3, 0.02  # by which a steady one varies, and what it leaves of those odds
_FAINT_DB = -3  # the SNR at which silence is twice as likely to hide a character
_FRAIL_DB = 10  # the SNR up to which a fade can take a character unnoticed
# Seconds of silence, before which a signal was cut off: by either end of the input, or
# by a neighbour that drew the decoder away while it still held the last characters back.
_INPUT_MARGIN, _LEAST_TAIL = 0.5, 1.5


class Sighting(NamedTuple):
    text: str
    weights: tuple[float, ...]  # log odds that each is right: its start, its characters, its end
    role: Role
    start: float  # s
    end: float
    freq: float
    snr: float


class Sighter:
    """It keeps each word until the next few have come, or its over has ended."""

    def __init__(self, width: float) -> None:
        self._reader = WordReader(width)
        self._words: list[Word] = []  # of this over
        self._judged = 0  # of those

    def add(self, event: Event) -> list[Sighting]:
        sightings = self._add_words(self._reader.add(event))
        if self._judged < len(self._words) and self._reader.is_in_a_new_over:
            sightings += self._judge(len(self._words))
        return sightings

    def end(self, time: float, is_final: bool) -> list[Sighting]:
        """The signal was lost at `time`, or the input has ended."""
        sightings = self._add_words(self._reader.close())
        last = self._words[-1].letters[-1] if self._words else None
        tail = _INPUT_MARGIN if is_final else _LEAST_TAIL
        is_cut_off = bool(last and last.dit and time < last.end + tail)
        sightings += self._judge(len(self._words), is_cut_off)
        self._reader.forget()
        return sightings

    def _add_words(self, words: list[Word]) -> list[Sighting]:
        sightings = []
        for word in words:
            # An operator may well pause between DE and the call sign.
            if word.starts_over and not (self._words and self._words[-1].text == "DE"):
                sightings += self._judge(len(self._words))
                self._words, self._judged = [], 0
            self._words.append(word)
            sightings += self._judge(len(self._words) - _AFTER)
            if self._judged > _BEFORE:
                del self._words[0]
                self._judged -= 1
        return sightings

    def _judge(self, count: int, is_cut_off: bool = False) -> list[Sighting]:
        indices, self._judged = range(self._judged, count), max(self._judged, count)
        return [self._sighting(span, is_cut_off) for i in indices for span in self._spans_at(i)]

    def _spans_at(self, index: int) -> Iterator[range]:
        """The word itself, and with the next where a long gap may have broken a call sign."""
        word, *others = self._words[index : index + 2]
        if is_procedure(word.text):
            return
        if _COULD_BE_CALL.fullmatch(word.text):
            yield range(index, index + 1)
        for other in others:
            is_broken = other.gap < math.inf and not is_procedure(other.text)
            if is_broken and is_call(word.text + other.text) and not is_call(other.text):
                yield range(index, index + 2)

    def _sighting(self, span: range, is_cut_off: bool) -> Sighting:
        own = self._words[span.start : span.stop]
        before, after = self._words[: span.start][::-1], self._words[span.stop :]
        letters = [letter for word in own for letter in word.letters]
        text, first = "".join(word.text for word in own), letters[0]
        near = [letter for word in (*before[:1], *own, *after[:1]) for letter in word.letters]
        scale = _risk_of_fading(letters, near)
        doubts = [letter.doubt + scale * _LEAST_DOUBT for letter in letters]
        if own[1:]:
            doubts[len(own[0].text)] += _FALSE_JOINT
        for place in (0, -1) if first.dit else ():
            doubts[place] += scale * _STRAY_MARK * (text[place] in "ET")
        start = _edge_doubt(text, before[0], own[0]) if before else _silence_doubt(first)
        end = _edge_doubt(text, after[0], after[0]) if after else _silence_doubt(letters[-1])
        start, end = (edge if edge == _BESIDE_CLOSE else scale * edge for edge in (start, end))
        start = _CUT_OFF if first.dit and first.start < _INPUT_MARGIN and not before else start
        end = _CUT_OFF if is_cut_off and not after else end
        weights = tuple(max(0, -math.log(doubt)) for doubt in (start, *doubts, end))
        role = role_of(text, *([word.text for word in words] for words in (before, after)))
        snr = min(letter.snr for letter in letters)
        return Sighting(text, weights, role, first.start, letters[-1].end, first.freq, snr)


def _risk_of_fading(letters: list[Letter], near: list[Letter]) -> float:
    """As a share of that of a weak signal that fades."""
    snrs = [letter.snr for letter in near]
    if any(letter.doubt > _CLEAR_DOUBT for letter in letters):
        return 1
    if max(snrs) - min(snrs) < _STEADY_DB or not letters[0].dit:
        return _STEADY_RISK
    # Rayleigh fading takes a signal ten times less often through a depth of 10 dB more.
    return min(1, max(_STEADY_RISK, 10 ** ((_FRAIL_DB - min(snrs)) / 10)))


def _silence_doubt(outermost: Letter) -> float:
    """The fainter a signal is where a word ends, the likelier that more of it went unheard."""
    faintness = 10 ** (min(_FAINT_DB - outermost.snr, 10) / 10) if outermost.dit else 0
    return _BESIDE_SILENCE * (1 + faintness)


def _edge_doubt(text: str, neighbour: Word, later: Word) -> float:
    """`later` is the word that follows the space between the two."""
    if neighbour.text == text or later.gap == math.inf:
        return _BESIDE_KNOWN
    if is_procedure(neighbour.text):
        if len(neighbour.text) > 1:
            return _BESIDE_KNOWN if later.gap else _RUN_TOGETHER
        # K, R and the like may be the call sign's own.
        return _BESIDE_LETTER if later.is_well_spaced else _BESIDE_CLOSE
    return _BESIDE_UNKNOWN if later.is_well_spaced else _BESIDE_CLOSE
