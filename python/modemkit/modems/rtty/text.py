"""Codes into text, by the forward-backward algorithm on the model of `language.py`.

What follows a character helps to decide it. That repairs a shift that was lost or misread, and
tells whether the sender unshifts on space.
"""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ...arrays import Array
from .baudot import PRINTED
from .language import STATES, first_odds, model

_SURE = 0.998  # a character this likely need not wait for more

_SYMBOLS = sorted({character for table in PRINTED for character in table})
_SYMBOL_OF = np.array(
    [[_SYMBOLS.index(each) for each in PRINTED[state.case]] for state in STATES]
).ravel()

Source = TypeVar("Source")


class Printed(NamedTuple):
    text: str  # a character, or nothing
    confidence: float


@dataclass
class _Undecided(Generic[Source]):
    source: Source
    transitions: Array  # from the state after the last character to that before this one
    chances: Array  # by state and code: of sending that, and of what was received
    forward: Array  # of each state before it
    printed: Printed = field(init=False)  # as far as can be told


class TextDecoder(Generic[Source]):
    """Each character is added with a `source` of the caller's, and comes back with it."""

    def __init__(self, is_amateur: bool = True) -> None:
        self._model = model()
        self._forward = first_odds(is_amateur)
        self._waiting: deque[_Undecided[Source]] = deque()

    def add(self, likelihoods: Array, source: Source, follows_gap: bool = False) -> None:
        transitions = self._model.after_gap if follows_gap else self._model.drift
        before, chances = self._forward @ transitions, self._model.odds * likelihoods
        joint = before[:, np.newaxis] * chances
        after = np.bincount(self._model.successors.ravel(), joint.ravel(), len(STATES))
        self._forward = after / after.sum()
        self._waiting.append(_Undecided(source, transitions, chances, before))
        backward = np.ones(len(STATES))
        for each in reversed(self._waiting):
            ahead = each.chances * backward[self._model.successors]
            odds = np.bincount(_SYMBOL_OF, (each.forward[:, np.newaxis] * ahead).ravel())
            best = int(odds.argmax())
            each.printed = Printed(_SYMBOLS[best], float(odds[best] / odds.sum()))
            if each is not self._waiting[0]:
                backward = each.transitions @ ahead.sum(axis=1) / odds[best]

    def take(self, is_due: Callable[[Source], bool]) -> Iterator[tuple[Source, Printed]]:
        """The oldest characters, for as long as they are sure or due."""
        while self._waiting:
            oldest = self._waiting[0]
            if oldest.printed.confidence < _SURE and not is_due(oldest.source):
                return
            self._waiting.popleft()
            yield oldest.source, oldest.printed
