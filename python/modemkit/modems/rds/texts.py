"""Putting a name or a text together from its segments, and never from those of two."""

from collections.abc import Iterable, Sequence

from .characters import END

_ROUNDS = 3  # two would do, but for a name that changes and changes back unseen


class Text:
    """One of a station's texts, of at most `words` 16-bit words.

    It is whole after an unbroken pass from its first segment to its last. A name is also whole
    after several rounds with no sign of a change, where a round lasts until every word has come. A
    `long` text may end early, and is also whole once every word has come twice with no such sign.
    """

    def __init__(self, words: int, long: bool = False) -> None:
        self._room, self._is_long = words, long
        self.is_wide = False  # two bytes to a character
        self.current: bytes | None = None  # the last whole text, until another begins
        self._version: object = None
        self._words: dict[int, int] = {}
        self._repeated: set[int] = set()
        self._round: set[int] = set()
        self._rounds = 0
        self._pass: int | None = None  # words in the unbroken pass so far
        self._missed = 0  # groups of unknown type since the last segment
        self._stopped_short: bytes | None = None

    def miss(self, groups: int = 1) -> None:
        """Groups were lost, which may have been segments."""
        self._missed += groups

    def add(
        self, segment: int, words: Sequence[int | None], version: object = None
    ) -> bytes | None:
        """The text, if this completes it. A new `version`, such as the A/B flag, clears it."""
        start, end = segment * len(words), (segment + 1) * len(words)
        finished = self._restart() if start == 0 else None
        arrived = {start + i: word for i, word in enumerate(words) if word is not None}
        has_changed = any(self._words.get(place, word) != word for place, word in arrived.items())
        if has_changed or version != self._version:
            # In mid-pass, the words so far may have been the old text's.
            self._words, self._repeated, self._version = {}, set(), version
            self._round, self._rounds = set(), 0
            self.current = self._pass = None
        elif finished is not None:
            self.current = finished

        is_echo = end == self._pass and not self._missed  # some stations send each group twice
        if not is_echo:
            self._repeated.update(arrived.keys() & self._words.keys())
        self._words.update(arrived)
        # A whole pass may hide in a gap, so that the next segment belongs to another text.
        is_next = start == self._pass and self._missed < self._shortest_pass(len(words))
        is_unbroken = len(arrived) == len(words) and (start == 0 or is_next)
        self._pass, self._missed = end if is_unbroken or is_echo else None, 0

        is_steady = not self._is_long and self._ends_a_round(arrived) and self._rounds >= _ROUNDS
        if (whole := self._join(self._room)[0] if is_steady else self._whole(start, end)) is None:
            return finished
        self.current = whole
        return whole

    def _ends_a_round(self, arrived: Iterable[int]) -> bool:
        self._round.update(arrived)
        if len(self._round) < self._room:
            return False
        self._round, self._rounds = set(), self._rounds + 1
        return True

    def _shortest_pass(self, segment_words: int) -> int:
        if not self._is_long:
            return self._room // segment_words
        return max(self._words, default=0) // segment_words + 1

    def _restart(self) -> bytes | None:
        """Some stations just stop and begin again. Such a text counts once it has done so twice."""
        if not (self._is_long and self._pass == len(self._words) and not self._missed):
            return None
        text, is_ended = self._join(len(self._words))
        earlier, self._stopped_short = self._stopped_short, text
        is_one_segment_echoed = len(self._words) <= 2 and not self._repeated
        return text if text == earlier and not is_ended and not is_one_segment_echoed else None

    def _whole(self, start: int, end: int) -> bytes | None:
        """The text, if it ends between these words."""
        if self._pass is None and not (self._is_long and self._repeated.issuperset(range(end))):
            return None
        text, is_ended = self._join(end)
        return text if is_ended and len(text) >= 2 * start else None

    def _join(self, count: int) -> tuple[bytes, bool]:
        pairs = [self._words[place].to_bytes(2, "big") for place in range(count)]
        text = b"".join(pairs)
        if self._is_long and self.is_wide and b"\0" + END in pairs:
            return text[: 2 * pairs.index(b"\0" + END)], True
        if self._is_long and not self.is_wide and END in text:
            return text.partition(END)[0], True
        return text, count == self._room
