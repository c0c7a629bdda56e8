"""What a call sign looks like."""

import re

# A prefix, a digit and a suffix (ITU Radio Regulations, 19.68); and perhaps where it is now.
_HOME = r"(?:[A-Z]{1,2}|[A-Z][0-9]|[0-9][A-Z]|3DA)[0-9]{1,4}[A-Z]{1,4}?"
CALL = rf"(?:[A-Z0-9]{{1,4}}/)?{_HOME}(?:/[A-Z0-9]{{1,4}}?){{0,2}}"
REPORT = r"(?:[5E]NN|5[3-9]9|5[3-8]N)\w*"  # N stands for 9, and E for 5

# Few countries have a whole letter, none has a Q, and only special events have four letters.
_REGULAR = re.compile(r"([BFGIKMNRW]|[A-PR-Z][A-Z0-9]|[2-9][A-Z])[0-9][A-Z]{1,3}")
_IS_CALL, _IS_HOME = re.compile(rf"(?!{REPORT}){CALL}"), re.compile(_HOME)
_MOST_DIFFERENT, _LEAST_SHARED = 2, 3  # characters, of two readings of one call sign


def is_call(word: str) -> bool:
    return bool(_IS_CALL.fullmatch(word))


def is_regular(call: str) -> bool:
    return bool(_REGULAR.fullmatch(home_call(call)))


def home_call(call: str) -> str:
    """`N0CALL` of `EA8/N0CALL/P`."""
    return max(call.split("/"), key=lambda part: (bool(_IS_HOME.fullmatch(part)), len(part)))


def shared_ends(one: str, other: str) -> tuple[int, int]:
    """How many characters they start with alike, and how many more they end with alike."""
    start, end, most = 0, 0, min(len(one), len(other))
    if one[-most:] == other[-most:]:  # though they may start alike too, as KK4 and K4 do
        return 0, most
    while start < most and one[start] == other[start]:
        start += 1
    while start + end < most and one[~end] == other[~end]:
        end += 1
    return start, end


def are_alike(one: str, other: str) -> bool:
    """Whether one slip could make one of the other: a fade, a crash, or a space out of place."""
    if one[0] != other[0] and one[-1] != other[-1]:
        return False
    shared, (shorter, longer) = sum(shared_ends(one, other)), sorted((len(one), len(other)))
    if shared < _LEAST_SHARED:
        return shared + 1 == longer == _LEAST_SHARED
    return shared == shorter or longer - shared <= _MOST_DIFFERENT
