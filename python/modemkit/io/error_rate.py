"""A running character error rate, from what was sent and what was received."""

from collections import deque
from itertools import pairwise

import numpy as np

_WINDOW_SECONDS = 20
_LAG_SECONDS = 2  # that a receiver may take over a message's last character
_MOST_CHARACTERS = 800  # of sent text that are compared
_LEAST_MESSAGES = 3  # that are kept however old, so that one is always over


class ErrorRate:
    """Of the last 20 s. Wrong, missing and invented characters each count as one error."""

    def __init__(self) -> None:
        self._sent: deque[tuple[float, str]] = deque()
        self._received: deque[tuple[float, str]] = deque(maxlen=4 * _MOST_CHARACTERS)

    def note_sent(self, text: str, time: float) -> None:
        self._sent.append((time, text[:_MOST_CHARACTERS]))
        while len(self._sent) > _LEAST_MESSAGES and (
            self._sent[0][0] < time - _WINDOW_SECONDS
            or sum(len(text) for _, text in self._sent) > _MOST_CHARACTERS
        ):
            self._sent.popleft()

    def note_received(self, text: str, time: float) -> None:
        self._received.extend((time, character) for character in text)

    def at(self, time: float) -> tuple[int, int]:
        """The errors, and the characters that are due by now: a message is, once the next began."""
        due = [
            text
            for (_, text), (next_began, _) in pairwise(self._sent)
            if next_began + _LAG_SECONDS <= time
        ]
        if not (sent := " ".join(due).split()):
            return 0, 0
        received = "".join(each for heard, each in self._received if heard >= self._sent[0][0])
        reference = " ".join(sent).upper()
        return _distance_within(reference, " ".join(received.split()).upper()), len(reference)


def _distance_within(wanted: str, text: str) -> int:
    """The Levenshtein distance from `wanted` to the part of `text` that is most like it."""
    codes, places = np.array([ord(character) for character in text]), np.arange(len(text) + 1)
    costs = np.zeros(len(text) + 1, int)  # of the best match so far that ends at each place
    for character in wanted:
        paired, costs = costs[:-1] + (codes != ord(character)), costs + 1
        costs[1:] = np.minimum(costs[1:], paired)
        costs = np.minimum.accumulate(costs - places) + places  # with invented characters
    return int(costs.min())
