"""What a simulated station says to an operator who is practising."""

from .exchange import WORD, meaning_of

STATION_CALL = "N0CALL"  # as in its call for anyone
LEARNER_CALL = "N1CALL"  # for an operator who has given none


class Dialogue:
    """One contact after another: call signs, reports, and goodbye."""

    def __init__(self) -> None:
        self._call = self._last = ""
        self._is_finished = False

    @property
    def is_under_way(self) -> bool:
        return bool(self._last) and not self._is_finished

    def answer(self, heard: str) -> str:
        """To one over. After the last one of a contact, it may have nothing to say."""
        words = WORD.findall(heard.upper())
        caller, report = _caller(words), _first("received", words)
        if "AGN" in words and self._last:
            return self._last
        if self._is_finished and caller in ("", self._call) and {"73", "SK"} & set(words):
            return ""
        is_new = self._is_finished or not self._call or caller not in ("", self._call)
        if is_new:
            self._call, self._is_finished = caller, False
        self._last = self._over(is_new, report)
        return self._last

    def _over(self, is_new: bool, report: str) -> str:
        if not self._call:
            return f"QRZ? PSE UR CALL DE {STATION_CALL} K"
        both = f"{self._call} DE {STATION_CALL}"
        if is_new:
            return f"{both} UR RST 579 579 NAME ROBOT QTH SIMULATED HW? {both} K"
        if not report:
            return f"{both} PSE MY RST? K"
        self._is_finished = True
        return f"{both} R TNX FER {report} 73 SK"


def _caller(words: list[str]) -> str:
    """The call sign after the last DE or, with none, the first that is not the station's own."""
    after = [words[place + 1 :][:1] for place, word in enumerate(words) if word == "DE"]
    others = [word for word in words if word != STATION_CALL]
    return _first("call", after[-1] if after else []) or _first("call", others)


def _first(field: str, words: list[str]) -> str:
    meanings = filter(None, (meaning_of(word, "DE") for word in words))
    return next((value for name, value in meanings if name == field), "")
