"""Call signs in running text."""

import re

# A prefix, a digit and a suffix, as in the ITU's Radio Regulations; and perhaps where it is now.
_CALL = re.compile(
    r"([A-Z\d]{1,4}/)?([A-Z]{1,2}|[A-Z]\d|\d[A-Z]{1,2})\d{1,4}[A-Z]{1,4}(/[A-Z\d]{1,4}){0,2}"
)
_SEPARATORS = re.compile(r"[^\w/]+")
_WORDS_BETWEEN = {"CQ": 2, "DE": 0}  # and the call sign, as in CQ DX TEST
_LONGEST_WORD = 24


class CallFinder:
    def __init__(self) -> None:
        self._open_word = ""
        self._cue, self._patience = "", -1

    def add(self, text: str, erase: int = 0) -> list[tuple[str, str]]:
        """The call signs that `text` completes, each with the CQ or DE that led to it."""
        kept = self._open_word[: max(0, len(self._open_word) - erase)]
        *words, rest = _SEPARATORS.split(kept + text.upper())
        self._open_word = rest[:_LONGEST_WORD]
        calls = []
        for word in filter(None, words):
            if word in _WORDS_BETWEEN:
                is_cq = word == "CQ" or (self._cue == "CQ" and self._patience >= 0)
                self._cue, self._patience = "CQ" if is_cq else "DE", _WORDS_BETWEEN[word]
            elif self._patience >= 0 and word.isascii() and _CALL.fullmatch(word):
                calls.append((word, self._cue))
                self._patience = -1
            else:
                self._patience = max(self._patience - 1, -1)
        return calls
