"""The five-bit alphabet: ITA2, with the figures of American teleprinters, as amateurs use it."""

from enum import IntEnum

from ...errors import RefusalError

CODES = 32
NUL, LINE_FEED, SPACE, CARRIAGE_RETURN, FIGS, LTRS = 0, 2, 4, 8, 27, 31


class Case(IntEnum):
    LETTERS = 0
    FIGURES = 1


SHIFT_TO = {Case.LETTERS: LTRS, Case.FIGURES: FIGS}

# By case and code. A tilde prints nothing: NUL, the shifts and the bell.
_TABLES = "~E\nA SIU\rDRJNFCKTZLWHYPQOBG~MXV~", "~3\n- ~87\r$4',!:(5\")2#6019?&~./;~"
PRINTED = [[character.strip("~") for character in table] for table in _TABLES]

_PLACES = {
    character: (case, code)
    for case in Case
    for code, character in enumerate(PRINTED[case])
    if character
}
_SIGNS = " ".join(sorted(each for each in _PLACES if not (each.isalnum() or each.isspace())))


def sendable(message: bytes) -> str:
    """A text in capitals. Raises RefusalError if Baudot lacks any of it."""
    try:
        text = message.decode()
    except UnicodeDecodeError:
        raise RefusalError("The text is not UTF-8.") from None
    capitals = "".join(each.upper() if each.isascii() else each for each in text.replace("\t", " "))
    if lacking := dict.fromkeys(each for each in capitals if each not in _PLACES):
        named = ", ".join(map(repr, list(lacking)[:8]))
        raise RefusalError(f"RTTY has no code for {named}; it has letters, digits and {_SIGNS}.")
    return capitals


class Encoder:
    """Repeats the shift after a space that follows figures, so that the text reads the same on a
    receiver that unshifts on space and on one that does not.
    """

    def __init__(self) -> None:
        self._case: Case | None = None  # that every receiver is in

    def idle(self) -> int:
        self._case = Case.LETTERS
        return LTRS

    def encode(self, character: str) -> list[int]:
        case, code = _PLACES[character]
        if character.isspace():
            # Some receivers unshift at the end of a line too.
            self._case = None if self._case == Case.FIGURES else self._case
            return [code]
        is_shifted, self._case = case == self._case, case
        return [code] if is_shifted else [SHIFT_TO[case], code]
