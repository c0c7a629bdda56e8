"""What the receiver expects of text: the odds of each byte after each other."""

from functools import cache
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...kernels import psk31 as kernel
from .varicode import CODES

_BACKSPACE, _LF, _CR = 8, 10, 13
_COUNTED = [_LF, *range(32, 127)]  # the rows and columns of pairs.txt
_UTF8_TAILS, _UTF8_HEADS = slice(0x80, 0xC0), slice(0xC2, 0xF5)
_UNSEEN_SHARE = 0.02  # of the odds is spread evenly, so that no pair is ruled out


@cache
def language_model(english: bool) -> kernel.Language:
    """Prose, capitals and random text; or, without `english`, random text alone."""
    flat = _flat_odds()
    styles = [flat] * 3
    if english:
        pairs = _counted_pairs()
        styles[:2] = (_odds(counts, flat) for counts in (pairs, _in_capitals(pairs)))
    # Bytes after which the odds are the same share a row, which keeps the tables in the cache.
    alike = np.arange(256)
    alike[:32], alike[127:], alike[[_LF, _CR]] = 0, 0, [_LF, _CR]
    alike[_UTF8_TAILS], alike[_UTF8_HEADS] = _UTF8_TAILS.start, _UTF8_HEADS.start
    rows, contexts = np.unique(alike, return_inverse=True)
    return kernel.Language(np.array(CODES), contexts, np.array(styles)[:, rows])


def _flat_odds() -> Array:
    odds = np.full((256, 256), 0.03)
    odds[:, [*_COUNTED, _CR, _BACKSPACE]] = 1
    # Alphabets other than Latin are runs of such bytes, in UTF-8 and in the old code pages.
    odds[0x80:, 0x80:] = 1
    odds[_UTF8_HEADS, _UTF8_TAILS] = 4
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def _counted_pairs() -> Array:
    lines = Path(__file__).with_name("pairs.txt").read_bytes().splitlines()
    letters = np.array([list(line) for line in lines if not line.startswith(b"#")])
    pairs = np.zeros((256, 256))
    pairs[np.ix_(_COUNTED, _COUNTED)] = np.expm1((letters - ord("a")) / 2)
    # A line may end in CR, LF or both.
    pairs[:, _CR], pairs[_CR] = pairs[:, _LF], pairs[_LF]
    pairs[_CR, _LF] = pairs[_CR].sum()
    return pairs


def _in_capitals(pairs: Array) -> Array:
    capital = np.frombuffer(bytes(range(256)).upper(), np.uint8)
    folded = np.zeros_like(pairs)
    np.add.at(folded, np.ix_(capital, capital), pairs)
    return np.asarray(folded[capital])


def _odds(counts: Array, flat: Array) -> Array:
    """After a byte that was seldom seen, they tend to those of single bytes."""
    singles = counts.sum(axis=0) / counts.sum()
    smoothed = counts + 100 * (singles + flat) + 0.05 * counts.sum(axis=1, keepdims=True) * singles
    smoothed /= smoothed.sum(axis=1, keepdims=True)
    return np.asarray((1 - _UNSEEN_SHARE) * smoothed + _UNSEEN_SHARE * flat)
