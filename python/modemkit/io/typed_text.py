"""Text that goes out as it is typed."""

import logging
import re
import threading
from collections.abc import Callable

from ..errors import RefusalError
from .messages import Check

log = logging.getLogger(__name__)

BACKSPACE = "\b"
_AHEAD = 3  # characters, which keep a transmitter going until its typist is next asked


class TypedText:
    """A typist adds to it in one thread, and a transmitter reads it in another.

    What `check` refuses is left out, with a warning. What matches `ligature` is read as one. If
    the mode `can_erase`, a backspace is sent for what has gone out already. `on_read` gets each
    piece that goes out, in the reader's thread.
    """

    def __init__(
        self,
        check: Check,
        ligature: str = "",
        can_erase: bool = False,
        on_read: Callable[[str], None] = lambda piece: None,
    ) -> None:
        self._check, self._can_erase, self._on_read = check, can_erase, on_read
        self._piece = re.compile(f"{ligature}|." if ligature else ".", re.DOTALL)
        self._ligature = re.compile(ligature)
        self._lock = threading.Lock()
        self._erasable = 0  # characters of the present line that have gone out
        self.unsent, self.is_closed = "", False

    @property
    def wants_more(self) -> bool:
        """Whether the transmitter may soon have to wait."""
        unsent = self.unsent
        return len(unsent) < _AHEAD or bool(self._ligature.fullmatch(unsent))

    def add(self, text: str) -> None:
        with self._lock:
            self.unsent += text

    def take_back(self) -> bool:
        """The last character. Returns whether that could be done."""
        with self._lock:
            if self.unsent and not self.unsent.endswith(BACKSPACE):
                self.unsent = self.unsent[:-1]
            elif self._can_erase and self._erasable_at_end() > 0:
                self.unsent += BACKSPACE
            else:
                return False
        return True

    def close(self) -> None:
        """What has been typed is still read."""
        self.is_closed = True

    def read(self) -> bytes | None:
        """The next piece in UTF-8, b"" if there is none yet, or None at the end."""
        with self._lock:
            while piece := self._next_piece():
                if self._can_send(piece):
                    step = -1 if piece == BACKSPACE else len(piece)
                    self._erasable = 0 if piece == "\n" else self._erasable + step
                    break
            else:
                return None if self.is_closed and not self.unsent else b""
        self._on_read(piece)
        return piece.encode(errors="replace")

    def _erasable_at_end(self) -> int:
        return self._erasable + len(self.unsent) - 2 * self.unsent.count(BACKSPACE)

    def _next_piece(self) -> str:
        match = self._piece.match(self.unsent)
        if not match or (self._is_unfinished() and not self.is_closed):
            return ""
        self.unsent = self.unsent[match.end() :]
        return match[0]

    def _is_unfinished(self) -> bool:
        """Whether all that there is could be the start of a ligature."""
        return bool(self._ligature.fullmatch(self.unsent) and self._refusal_of(self.unsent))

    def _can_send(self, piece: str) -> bool:
        if refusal := self._refusal_of(piece):
            log.warning(f"{refusal} It is left out.")
        return not refusal

    def _refusal_of(self, text: str) -> RefusalError | None:
        try:
            self._check(text.encode(errors="replace"))
        except RefusalError as refusal:
            return refusal
        return None
