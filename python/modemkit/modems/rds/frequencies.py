"""Lists of alternative frequencies, in kHz."""

from collections.abc import Sequence

from ...errors import RefusalError
from .groups import Fields

MOST_LISTED = 25
_FILLER, _NO_LIST, _LONG_OR_MEDIUM_WAVE = 205, 224, 250
_FM = {code: 87500 + 100 * code for code in range(1, 205)}
_AM = {code: (144 if code < 16 else 387) + 9 * code for code in range(1, 136)}


def kilohertz(code: int, is_fm: bool = True) -> int | None:
    return (_FM if is_fm else _AM).get(code)


def encode_list(hertz: Sequence[float]) -> list[int]:
    """The words of a list by method A."""
    if len(hertz) > MOST_LISTED:
        raise RefusalError(f"RDS lists up to {MOST_LISTED} frequencies, not {len(hertz)}.")
    fm, am = ({1e3 * value: code for code, value in band.items()} for band in (_FM, _AM))
    codes = [_NO_LIST + len(hertz)]
    for frequency in hertz:
        if (code := fm.get(round(frequency, 0))) is not None:
            codes.append(code)
        elif (code := am.get(round(frequency, 0))) is not None:
            codes += [_FILLER] * (len(codes) % 2) + [_LONG_OR_MEDIUM_WAVE, code]
        else:
            raise RefusalError(
                "An alternative frequency must be 87.6M to 107.9M in steps of 100k, or a long or "
                f"medium wave channel of the 9 kHz grid, not {frequency:.10g} Hz."
            )
    codes += [_FILLER] * (len(codes) % 2)
    return [high << 8 | low for high, low in zip(codes[::2], codes[1::2], strict=True)]


class FrequencyList:
    """Collects a list from its count to its last frequency."""

    def __init__(self) -> None:
        self._count = 0  # 0 between lists
        self._listed: list[int] = []
        self._is_fm = True
        self._may_have_gap = False
        self._unconfirmed: list[int] = []

    def miss(self) -> None:
        """A group was lost, which may have been part of the list."""
        self._may_have_gap = True

    def add(self, word: int | None) -> list[int] | None:
        """The list, if these two codes complete it."""
        if word is None:
            self._count = 0
            return None
        for code in divmod(word, 256):
            self._add_code(code)
        if not 0 < self._count <= len(self._listed):
            return None
        listed, self._count = self._listed[: self._count], 0
        if self._may_have_gap and not _is_method_b(listed):
            # Its end may be that of another list.
            earlier, self._unconfirmed = self._unconfirmed, listed
            return listed if listed == earlier and len(set(listed)) == len(listed) else None
        return listed

    def _add_code(self, code: int) -> None:
        is_fm, self._is_fm = self._is_fm, code != _LONG_OR_MEDIUM_WAVE
        if _NO_LIST <= code <= _NO_LIST + MOST_LISTED:
            self._count, self._listed, self._may_have_gap = code - _NO_LIST, [], False
        elif self._count and (frequency := kilohertz(code, is_fm)):
            self._listed.append(frequency)
        elif code not in (_FILLER, _LONG_OR_MEDIUM_WAVE):
            self._count = 0


def describe(listed: list[int]) -> Fields:
    """Nothing tells the method but that in B, every pair holds the transmitter's own frequency."""
    tuned, pairs = listed[0], _pairs(listed)
    if not _is_method_b(listed):
        is_broken_b = sum(tuned in pair for pair in pairs) > 1
        return {} if is_broken_b else {"alt_frequencies_a": listed}
    found: Fields = {"tuned_frequency": tuned}
    for first, second in pairs:
        kind = "same_programme" if first < second else "regional_variants"
        found.setdefault(kind, []).append(second if first == tuned else first)
    return {"alt_frequencies_b": found}


def _pairs(listed: list[int]) -> list[tuple[int, int]]:
    return list(zip(listed[1::2], listed[2::2], strict=False))


def _is_method_b(listed: list[int]) -> bool:
    pairs = _pairs(listed)
    is_whole = len(listed) % 2 == 1 and 0 < len(pairs) == len(set(pairs))
    return is_whole and all(listed[0] in pair for pair in pairs)
