"""A hidden Markov model of what a teleprinter sends.

A state is the sender's case, the kind of character that it last printed, and its habit with
shifts. A code is likely if it prints what may come next, or shifts to the case that does.
"""

from enum import Enum, auto
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .baudot import CARRIAGE_RETURN, CODES, FIGS, LINE_FEED, LTRS, PRINTED, SHIFT_TO, SPACE, Case


class Last(Enum):
    LETTER = auto()
    DIGIT = auto()
    SIGN = auto()
    SPACE = auto()
    RETURN = auto()
    SHIFT = auto()
    IDLE = auto()  # a shift that changed nothing
    R, RY, FIVE, FIVE_NINE = auto(), auto(), auto(), auto()  # the starts of stock phrases


class Habit(Enum):
    """What a sender takes the case to be after a space that follows figures."""

    UNSHIFTS = auto()  # letters
    STAYS = auto()  # figures, as weather stations do
    REPEATS = auto()  # unknown, so it always sends a shift


class State(NamedTuple):
    case: Case
    last: Last
    habit: Habit


STATES = [State(*each) for each in product(Case, Last, Habit)]

# The chances that a letter, a digit, a sign, a space or a line's end is next: round numbers, for
# a mix of prose, call signs and reports.
_NEXT = {
    **dict.fromkeys((Last.LETTER, Last.R, Last.RY), (0.7, 0.04, 0.03, 0.21, 0.02)),
    **dict.fromkeys((Last.DIGIT, Last.FIVE, Last.FIVE_NINE), (0.2, 0.45, 0.06, 0.26, 0.03)),
    Last.SIGN: (0.15, 0.15, 0.2, 0.4, 0.1),
    Last.SPACE: (0.7, 0.2, 0.03, 0.05, 0.02),
    Last.RETURN: (0.3, 0.08, 0.02, 0.05, 0.55),
}
_DIGIT_AFTER_NUMBER = 0.5  # across a space: numbers come in groups
# In the wrong case, the test pattern RYRY is 4646 and the report 599 is TOO. These characters get
# extra odds, and lead on to these states.
_PHRASES = {
    (Last.R, "Y"): (0.1, Last.RY),
    (Last.RY, "R"): (1.0, Last.R),
    (Last.SHIFT, "5"): (0.1, Last.FIVE),
    (Last.FIVE, "9"): (0.4, Last.FIVE_NINE),
    (Last.FIVE_NINE, "9"): (2.0, Last.DIGIT),
}
_PHRASE_STARTS = {"R": Last.R, "5": Last.FIVE}
_LETTER_WEIGHTS = {"ETAOINSR": 6.5, "HLDCU": 3.7, "MWFGYPBK": 2.5, "VQXJZ": 1.5}
_DIGIT_WEIGHTS = {"0159": 2.0, "234678": 1.0}
_SIGN_WEIGHTS = {".,/-?": 6.0, ":()'": 2.0, '!"$&#;': 1.0}
_IDLING, _IDLING_ON = 0.01, 0.7  # the chances of a needless LTRS, and of another
_STRAY = 2e-4  # of any other code that has no purpose
_NEW_HABIT = 1e-3
_UNSEEN_SHIFT = 1e-9  # where no character was missed; any more turns 4646 into RYRY


def _kind(character: str) -> Last:
    return Last.LETTER if character.isalpha() else Last.DIGIT if character.isdigit() else Last.SIGN


def _shares(case: Case, kind: Last) -> Array:
    """Of each code, among the characters of a kind."""
    groups = {Last.LETTER: _LETTER_WEIGHTS, Last.DIGIT: _DIGIT_WEIGHTS, Last.SIGN: _SIGN_WEIGHTS}[
        kind
    ]
    weights = {character: weight for group, weight in groups.items() for character in group}
    shares = np.array([weights.get(character, 0) for character in PRINTED[case]], float)
    return _normalised(shares)


def _normalised(odds: Array) -> Array:
    return np.asarray(odds / odds.sum())


def _code_odds(state: State) -> Array:
    """The chance of each code."""
    case, last, habit = state
    letters = _shares(Case.LETTERS, Last.LETTER)
    digits, signs = _shares(Case.FIGURES, Last.DIGIT), _shares(Case.FIGURES, Last.SIGN)
    odds = _STRAY + np.array([_PHRASES.get((last, each), (0,))[0] for each in PRINTED[case]])
    odds[LTRS] += _IDLING_ON / (1 - _IDLING_ON) if last == Last.IDLE else _IDLING
    if last == Last.SHIFT:
        odds += letters if case == Case.LETTERS else 0.75 * digits + 0.25 * signs
        odds[[SPACE, CARRIAGE_RETURN, SHIFT_TO[case]]] += 0.03
        return _normalised(odds)

    letter, digit, sign, space, end = _NEXT.get(last, _NEXT[Last.SPACE])
    follows_number = case == Case.FIGURES and last == Last.SPACE
    if follows_number and habit == Habit.STAYS:
        letter, digit = letter + digit - _DIGIT_AFTER_NUMBER, _DIGIT_AFTER_NUMBER
    odds[SPACE] += space
    odds[[CARRIAGE_RETURN, LINE_FEED]] += end / 2
    if case == Case.LETTERS:
        odds += letter * letters
        odds[FIGS] += digit + sign
    elif follows_number and habit == Habit.REPEATS:
        odds[[LTRS, FIGS]] += letter, digit + sign
    else:
        odds += digit * digits + sign * signs
        odds[LTRS] += letter
        odds[FIGS] += digit * (last == Last.RETURN)
    return _normalised(odds)


def _after(state: State, code: int) -> State:
    case, last, habit = state
    if code in (LTRS, FIGS):
        is_idle = code == LTRS and case == Case.LETTERS
        shifted = Case.LETTERS if code == LTRS else Case.FIGURES
        return State(shifted, Last.IDLE if is_idle else Last.SHIFT, habit)
    if code == SPACE:
        return State(Case.LETTERS if habit == Habit.UNSHIFTS else case, Last.SPACE, habit)
    if code in (CARRIAGE_RETURN, LINE_FEED):
        return State(case, Last.RETURN, habit)
    if not (character := PRINTED[case][code]):
        return state
    if (last, character) in _PHRASES:
        return State(case, _PHRASES[last, character][1], habit)
    return State(case, _PHRASE_STARTS.get(character, _kind(character)), habit)


def _mixing(field: str, chance: float) -> Array:
    """The transitions by which one field of the state takes any value, with `chance`."""
    others = [state._asdict() | {field: None} for state in STATES]
    alike = np.array([[a == b for b in others] for a in others], float)
    return np.asarray((1 - chance) * np.eye(len(STATES)) + chance * alike / alike.sum(axis=1))


class Model(NamedTuple):
    odds: Array  # by state and code
    successors: Array  # by state and code: the index of the next state
    drift: Array  # transitions between two characters
    after_gap: Array  # the same, where some may be missing


@cache
def model() -> Model:
    index = {state: place for place, state in enumerate(STATES)}
    drift = _mixing("habit", _NEW_HABIT) @ _mixing("case", _UNSEEN_SHIFT)
    return Model(
        odds=np.array([_code_odds(state) for state in STATES]),
        successors=np.array([[index[_after(s, code)] for code in range(CODES)] for s in STATES]),
        drift=drift,
        after_gap=drift @ _mixing("case", 0.4) @ _mixing("last", 1),
    )


def first_odds(is_amateur: bool) -> Array:
    """Of the states, for a station not heard before."""
    unshifts = 0.6 if is_amateur else 0.1
    habits = {Habit.UNSHIFTS: unshifts, Habit.STAYS: 0.7 - unshifts, Habit.REPEATS: 0.3}
    return _normalised(np.array([habits[s.habit] * (0.1 if s.case else 0.9) for s in STATES]))
