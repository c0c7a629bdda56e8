"""Standard error: messages and, on a terminal, a status line that stays below the decoded text."""

import logging
import os
import re
import sys
import threading
import unicodedata
from typing import Self

_ERASE_BELOW = "\x1b[J"
_SCROLL, _REMEMBER, _BACK = "\x1bD", "\x1b7", "\x1b8"
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")  # a file's name can hold anything
_PACKAGE = __name__.rsplit(".", 2)[0]


def columns_of(character: str) -> int:
    """That a printable character takes on a terminal."""
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


class Console(logging.Handler):
    """Shows what the package logs, for as long as it is entered."""

    def __init__(self, quiet: bool = False) -> None:
        super().__init__(logging.WARNING if quiet else logging.INFO)
        self.is_live = not quiet and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._column = 0  # of the cursor, after decoded text
        self._status = ""
        self._drawing = threading.RLock()

    def __enter__(self) -> Self:
        logging.getLogger(_PACKAGE).setLevel(logging.INFO)
        logging.getLogger(_PACKAGE).addHandler(self)
        return self

    def __exit__(self, *exception: object) -> None:
        self.show_status("")
        logging.getLogger(_PACKAGE).removeHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        with self._drawing:
            self._erase_status()
            start, self._column = "\n" if self._column else "", 0
            self._write(f"{start}modemkit: {_CONTROL.sub('?', record.getMessage())}\n")

    def show_status(self, status: str) -> None:
        with self._drawing:
            if self.is_live and status != self._status:
                self._erase_status()
                self._status = status
                if status:
                    lines = [line[: self._width()] for line in status.split("\n")]
                    make_room = f"{_SCROLL * len(lines)}\x1b[{len(lines)}A"
                    below = "".join(f"\x1b[B\r{line}" for line in lines)
                    self._write(make_room + _REMEMBER + below + _BACK)

    @property
    def shares_screen(self) -> bool:
        """Whether standard output goes to the terminal that has the status line."""
        return self.is_live and sys.stdout.isatty()

    def print_text(self, text: bytes) -> None:
        """Write decoded text to standard output, when that `shares_screen`."""
        with self._drawing:
            self._erase_status()
            sys.stdout.buffer.write(self._wrapped(text.decode()).encode())
            sys.stdout.flush()

    def echo(self, typed: str) -> None:
        """Show what was typed, in the place of the terminal's own echo."""
        with self._drawing:
            if sys.stderr.isatty():
                self._erase_status()
                self._write(self._wrapped(typed))

    def end_line(self) -> None:
        self.echo("\n" * bool(self._column))

    def _wrapped(self, text: str) -> str:
        """The status line cannot be drawn from a cursor that waits at the right edge."""
        if text.endswith("\n"):
            self._column = 0
            return text
        pieces, width = [], self._width()
        for character in text:
            size = self._columns_taken(character)
            if character != "\n" and self._column + size > width:
                pieces.append("\n")
                self._column = 0
            self._column = 0 if character == "\n" else self._column + size
            pieces.append(character)
        return "".join(pieces)

    def _columns_taken(self, character: str) -> int:
        if character == "\t":
            return 8 - self._column % 8
        if character == "\b":
            return -1 if self._column else 0
        return columns_of(character)

    def _erase_status(self) -> None:
        if self._status:
            self._write(_ERASE_BELOW)
            self._status = ""

    def _width(self) -> int:
        return (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1

    def _write(self, text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except OSError:  # a closed terminal must not keep the outputs from being closed
            self.is_live = False
