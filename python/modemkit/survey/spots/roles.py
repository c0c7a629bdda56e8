"""What the words around a call sign say of it: whether its station runs the frequency, names
itself, or is only being called."""

import re
from functools import lru_cache
from typing import NamedTuple

from .calls import REPORT, are_alike, is_call

CUE = 3.0  # the weight of one plain call of CQ, which is enough for a spot
HINT = CUE / 2


def _one_of(words: str) -> re.Pattern[str]:
    return re.compile("|".join(words.split()))


# Words that stand for CQ before or after a call sign: TEST, and the short names of contests.
_CONTEST = _one_of("TEST CWT MST SST FD WFD SS WW WPX WAE IARU NAQP [A-Z]{1,3}QP CONTEST")
# Those that can come between CQ and the call sign, beside the contests.
_AUDIENCE = _one_of(
    r"DX CW NA SA EU AS AF OC JA VK AA POTA SOTA IOTA BOTA WWFF FF SKCC FISTS NAQCC AGCW FOC QRP "
    r"QRS SAT YOTA WAG SAC RDA UBA PACC \d{1,3}M? \? ,"
)
# The Sprint's NA, which is a word elsewhere; and what one slip makes of CQ and TEST.
_GARBLED = _one_of("NA [KNTRFYG]?Q C[GMKYZ]A?T? [NKT][NRE]Q .?TES.? .?EST T.ST TE.T NST")
_ENGLISH = _one_of("[BRWNP]EST TE[XN]T")
_LISTENING = _one_of(r"UP\d* QRZ CQ")  # after the call sign of a station that awaits callers
_EXCHANGE = _one_of(rf"{REPORT} NN T*\d[\dTN]* NR UR RST G[MAE] AGN")
_CLOSING = _one_of(r"K KN KK BK SK AR CL PSE PLS <[A-Z]+> [+(=]")
_OPENING = _one_of(r"R+ 7[23] TU TNX GL AGN HI QST QRL VVV+ V OM \?")
_BEACON = _one_of("BEACON BCN VVV+")
# The International Beacon Project's, which send nothing but their call signs and four dashes.
_NCDXF = _one_of(
    "4U1UN VE8AT W6WX KH6RS ZL6B VK6RBP JA2IGY RR9O VR2B 4S7B ZS6DN 5Z4B 4X6TU OH2B CS3B LU4AA "
    "OA4B YV5B"
)
# Locators, and the rigs and aerials whose names look like call signs.
_THINGS = _one_of(r"[A-R]{2}\d\d[A-X]{2} (FT|IC|TS|TM|DX|TR)\d{3,4}[A-Z]+ G5RV W3DZZ HB9CV ZS6BKW")
_PROCEDURE = re.compile(
    "|".join(
        words.pattern
        for words in (
            _CONTEST,
            _AUDIENCE,
            _LISTENING,
            _EXCHANGE,
            _CLOSING,
            _OPENING,
            _BEACON,
        )
    )
    + "|DE"
)
_MOST_BETWEEN = 2  # other words, between CQ and the call sign


class Role(NamedTuple):
    running: float  # how much speaks for its running the frequency, or if negative against
    is_signature: bool  # the station names itself


@lru_cache(maxsize=1024)
def is_procedure(word: str) -> bool:
    """Whether it is one of the words that operators send around call signs."""
    return bool(_PROCEDURE.fullmatch(word))


def role_of(call: str, before: list[str], after: list[str]) -> Role:
    """`before` and `after` are the other words of its over, each with the nearest first."""
    # Of a call sign that is sent several times, the first has one cue and the last has the other.
    is_first, is_last = (not (words and are_alike(call, words[0])) for words in (before, after))
    ends_call = is_last and (not after or bool(_LISTENING.fullmatch(after[0])))
    before, after = (_beyond_repeats(call, words) for words in (before, after))
    following = after[0] if after else ""
    is_signature = _is_signature(call, before, following, not (is_first and is_last))
    leading = _leading_cue(call, before, ends_call)
    is_worked = _EXCHANGE.fullmatch(following) and not (leading == CUE and "CQ" in before)
    opens_with_cq = leading == CUE and before[-1] == "CQ"
    if is_worked or (following == "DE" and not opens_with_cq):
        is_sure = following == "DE" or bool(re.fullmatch(REPORT, following))  # noise can make a GE
        return Role(-CUE * (is_last and is_sure), is_signature)
    return Role(max(leading * is_first, _trailing_cue(call, after) * is_last), is_signature)


def _beyond_repeats(call: str, words: list[str]) -> list[str]:
    return next((words[i:] for i, word in enumerate(words) if not are_alike(call, word)), [])


def _leading_cue(call: str, before: list[str], ends_call: bool) -> float:
    """As in `CQ POTA DE CALL`, `TEST CALL` and `TU CALL`."""
    if before[:1] == ["TU"]:
        # If more follows, it may be the next caller, who has come in right after the thanks.
        return CUE if ends_call else HINT
    strangers = 0
    for index, word in enumerate(before):
        if word == "CQ":
            return HINT if strangers and before[0] != "DE" else CUE
        if word == "QRZ" or _CONTEST.fullmatch(word):
            is_answer = before[0] != "DE" and _is_beside_another(call, before[index + 1 :])
            if not strangers:
                return 0 if is_answer else CUE
        elif _is_garbled_cue(word) and not index and "CQ" not in before[1:2]:
            return 0 if _is_beside_another(call, before[1:]) else HINT
        elif word != "DE" and not _AUDIENCE.fullmatch(word):
            strangers += 1
            if strangers > _MOST_BETWEEN or is_call(word) or _CLOSING.fullmatch(word):
                break
    return 0


def _trailing_cue(call: str, after: list[str]) -> float:
    """As in `CALL CALL TEST` and `CALL UP`."""
    if not after or _is_beside_another(call, after[1:]):
        return 0
    if _CONTEST.fullmatch(after[0]) or (after[0] != "CQ" and _LISTENING.fullmatch(after[0])):
        return CUE
    return HINT if after == ["CQ"] or _is_garbled_cue(after[0]) else 0


def _is_beside_another(call: str, beyond: list[str]) -> bool:
    """A TEST between two call signs is one station's, and the other is answering it."""
    word = beyond[0] if beyond else ""
    return bool(re.search(r"\d", word)) and not (is_procedure(word) or are_alike(call, word))


def _is_garbled_cue(word: str) -> bool:
    return bool(_GARBLED.fullmatch(word)) and not _ENGLISH.fullmatch(word)


def _is_signature(call: str, before: list[str], following: str, is_repeated: bool) -> bool:
    """DE is also a word of Spanish, French and Dutch, so it counts only where procedure has it."""
    previous = before[0] if before else ""
    if call.endswith(("/B", "/BCN")) or _BEACON.fullmatch(previous) or _BEACON.fullmatch(following):
        return not _THINGS.fullmatch(call)
    if previous != "DE":
        return not before and bool(_NCDXF.fullmatch(call))
    addressee = before[1] if before[1:] else ""
    if _THINGS.fullmatch(call):
        return is_call(addressee) and (is_repeated or bool(_CLOSING.fullmatch(following)))
    is_opened = not addressee or is_call(addressee) or is_procedure(addressee)
    return (is_opened and addressee != ",") or is_repeated or bool(_CLOSING.fullmatch(following))
