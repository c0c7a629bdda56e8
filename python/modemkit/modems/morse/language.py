"""What the receiver expects of a word. It only tips the scales where the signal leaves a doubt.

A word is of one of a few kinds, and each kind is a machine that spells: in every state it has odds
for each next character, and for the word's end. One kind spells anything, so that nothing is ruled
out, and the kernel learns how often the sender uses each.
"""

import string
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...kernels import morse as kernel
from .code import CODES, UNKNOWN, USUAL_ALPHABET, alphabet_named

# From the usual lists of abbreviations and Q signals, in two ranks.
_COMMON_JARGON = """
CQ DE K R TU 73 5NN 599 RST UR ES FB OM OP NAME QTH HR HW TNX FER PSE AGN BK TEST DX QSO QSL RIG ANT
PWR WX GM GA GE DR VY GUD NR HI OK
"""
_OTHER_JARGON = """
88 72 579 589 559 569 ABT ADR B4 BCNU BTR BTU BUG BURO CFM CK CLG CONDX CPI CPY CUAGN CUD CUL CW DN
DSW EE ENUF FM FREQ GB GG GL GN GND HPE HV LID MNI MSG NIL NW OB OT PLS RCVR RPRT RPT RR RX SED SIG
SIGS SKED SRI TEMP TKS TMW TX URS VVV WID WKD WKG WL WPM WUD XMTR XYL YF YL YRS
CUM LUK LUKING NITE SUM THOT THRU WAT WEN WUZ
QRG QRL QRM QRN QRO QRP QRQ QRS QRT QRU QRV QRX QRZ QSB QSK QSY
"""
# A stands for any letter and 0 for any digit. The call signs are those of the Radio Regulations.
_CALL_PREFIXES = {"A": 0.3, "AA": 0.6, "A0": 0.05, "0A": 0.05}
_CALL_SUFFIXES = {"": 0.02, "A": 0.1, "AA": 0.35, "AAA": 0.52, "AAAA": 0.01}
_CALL_PLACES = {"{}": 0.88, "{}/A": 0.05, "{}/0": 0.02, "{}/AA": 0.005, "{}/AAA": 0.015}
_CALL_PLACES |= {"{}/A0": 0.005, "{}/AA0": 0.005, "AA/{}": 0.01, "AA0/{}": 0.01}
_FIGURES = {"0": 2, "00": 3, "000": 3, "0000": 1.5, "00000": 0.5, "00A": 0.3, "000A": 0.3}
_GROUP_ENDINGS = [0, 0.1, 0.1, 0.12, 0.14, 0.55, 0.3]  # after so many; code groups have five
_WORD_ENDINGS = [0, 0.12, 0.25, 0.3]  # in any language
_RARE = 1e-3  # the share of a letter that code groups leave out
_ZIPF_OFFSET = 3  # the word of rank r comes in proportion to 1 / (r + this)


class Speller(NamedTuple):
    """Both arrays have a row for each state, of which the first starts a word."""

    odds: Array
    next_states: Array


class _Symbols:
    """The columns of a speller: one for each character of an alphabet, and then the word's end."""

    def __init__(self, alphabet: str) -> None:
        heard = alphabet_named(alphabet).as_heard()
        by_code = {code: symbol for symbol, code in enumerate(heard.codes.values())}
        # A Latin letter is heard as whichever letter has its code.
        self.of = {
            text: by_code[code] for text, code in (CODES | heard.codes).items() if code in by_code
        }
        self.end = len(by_code)
        self.shares = heard.shares
        # Punctuation and prosigns, each of which is a word by itself.
        self.signs = [
            text for text in heard.codes if not text.isalnum() and text not in ("/", UNKNOWN)
        ]

    def shares_in_words(self) -> Array:
        return np.array([share * (text not in self.signs) for text, share in self.shares.items()])

    def shares_in_groups(self) -> Array:
        shares = self.shares_in_words()
        is_plain = [text.isalnum() and share >= _RARE for text, share in self.shares.items()]
        shares[is_plain] = np.sqrt(shares[is_plain] / sum(is_plain))  # halfway to all being alike
        return shares


@cache
def language_model(alphabet: str = USUAL_ALPHABET) -> kernel.Language:
    symbols = _Symbols(alphabet)
    jargon = dict.fromkeys(_OTHER_JARGON.split(), 1.0) | dict.fromkeys(_COMMON_JARGON.split(), 4.0)
    calls = {
        place.format(f"{prefix}0{suffix}"): prefix_share * suffix_share * place_share
        for prefix, prefix_share in _CALL_PREFIXES.items()
        for suffix, suffix_share in _CALL_SUFFIXES.items()
        for place, place_share in _CALL_PLACES.items()
    }
    in_words = _anything(symbols.shares_in_words(), _WORD_ENDINGS)
    if alphabet == USUAL_ALPHABET:
        lines = Path(__file__).with_name("english.txt").read_text().splitlines()
        english = " ".join(lines[1:]).split()
        ranked = {word: 1 / (rank + _ZIPF_OFFSET) for rank, word in enumerate(english)}
        prose = [
            (0.2, _from_list(ranked, symbols)),
            (0.09, _sounding_like(english, symbols)),
            (0.08, in_words),
        ]
    else:
        prose = [(0.37, in_words)]
    kinds = [
        *prose,
        (0.23, _from_list(jargon, symbols)),
        (0.15, _from_shapes(calls, symbols)),
        (0.08, _from_shapes(_FIGURES, symbols)),
        (
            0.09,
            _from_list({(sign,): symbols.shares[sign] ** 0.5 for sign in symbols.signs}, symbols),
        ),
        (0.08, _anything(symbols.shares_in_groups(), _GROUP_ENDINGS)),
    ]
    signs = [symbols.of[sign] for sign in symbols.signs]
    return kernel.Language([(share, *speller) for share, speller in kinds], signs)


def _speller(counts: Array, next_states: Array) -> Speller:
    return Speller(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1e-30), next_states)


def _from_list(
    words: Mapping[str, float] | Mapping[tuple[str], float], symbols: _Symbols
) -> Speller:
    """A tree, whose states are the beginnings of the words."""
    children: dict[tuple[int, int], int] = {}
    steps, weights = [], []
    for word, weight in words.items():
        state = 0
        for symbol in [*map(symbols.of.__getitem__, word), symbols.end]:
            steps.append(step := (state, symbol))
            weights.append(weight)
            if symbol != symbols.end:
                state = children.setdefault(step, len(children) + 1)
    counts = np.zeros((len(children) + 1, symbols.end + 1), np.float32)
    np.add.at(counts, tuple(np.transpose(steps)), weights)
    next_states = np.zeros(counts.shape, np.uint16)
    next_states[tuple(np.transpose(list(children)))] = list(children.values())
    return _speller(counts, next_states)


def _from_shapes(shapes: Mapping[str, float], symbols: _Symbols) -> Speller:
    odds, next_states = _from_list(shapes, symbols)
    for alike in (string.ascii_uppercase, string.digits):
        columns = [symbols.of[text] for text in alike]
        odds[:, columns] = odds[:, columns[:1]] / len(columns)
        next_states[:, columns] = next_states[:, columns[:1]]
    return Speller(odds, next_states)


def _sounding_like(words: Sequence[str], symbols: _Symbols) -> Speller:
    """Each letter depends on the two before it or, where those were seldom seen, on fewer."""
    size = 27  # the letters, and the edge of a word
    text = np.frombuffer("@@".join(["", *words, ""]).encode(), np.uint8)[:-1] - ord("@")
    triples = np.zeros((size, size, size))
    np.add.at(triples, (text[:-2], text[1:-1], text[2:]), 1)
    triples[1:, 0] = 0  # from one word into the next
    odds = np.full(size, 1 / size)
    for counts in (triples.sum(axis=(0, 1)), triples.sum(axis=0), triples):
        odds = (counts + size * odds) / (counts.sum(axis=-1, keepdims=True) + size)

    columns = [symbols.end, *(symbols.of[letter] for letter in string.ascii_uppercase)]
    table = np.zeros((size * size, symbols.end + 1))
    table[:, columns] = odds.reshape(-1, size)
    next_states = np.zeros(table.shape, np.uint16)
    next_states[:, columns] = np.arange(size * size)[:, None] % size * size + np.arange(size)
    return Speller(table, next_states)


def _anything(shares: Array, endings: Sequence[float]) -> Speller:
    """The state is the length so far."""
    going_on = 1 - np.array(endings)
    counts = np.column_stack([np.outer(going_on, shares / shares.sum()), 1 - going_on])
    longer = np.minimum(np.arange(len(counts)) + 1, len(counts) - 1)
    return Speller(counts, np.broadcast_to(longer[:, None], counts.shape))
