"""Typing on a terminal, straight to a transmitter."""

import re
from collections.abc import Callable

from ..io.byte_input import ByteInput
from ..io.text import TextReader, require_encoding
from ..io.typed_text import TypedText
from .console import Console, columns_of
from .keyboard import END_OF_INPUT

_ESCAPE, _BACKSPACES = "\x1b", ("\b", "\x7f")
_EARLY_END = "\0"  # what Linux makes of a Ctrl-D that was typed before keys came singly
# Arrows, function keys and Alt give a sequence that starts as Esc does (ECMA-48, 5.4).
_KEYS = re.compile(r"\x1b(?:\[\[?[0-?]*[ -/]*[@-~]|O.|[^\x1b])|.", re.DOTALL)


class Typist:
    """Call `read_keys` often. Ctrl-D closes `typed`, and Esc calls `stop`."""

    def __init__(
        self,
        keys: ByteInput,
        encoding: str | None,
        typed: TypedText,
        console: Console,
        stop: Callable[[], None],
    ) -> None:
        if encoding is not None:
            require_encoding(encoding)
        keys.patience = 0
        self._reader = TextReader(keys, encoding)
        self._typed, self._console, self._stop = typed, console, stop
        self._line = ""  # as it is shown

    def read_keys(self) -> None:
        text = self._reader.read()
        for key in _KEYS.findall(END_OF_INPUT if text is None else text):
            if key == _ESCAPE:
                self._stop()
            elif key in (END_OF_INPUT, _EARLY_END):
                self._typed.close()
            elif not self._typed.is_closed:
                self._press(key)

    def _press(self, key: str) -> None:
        if key in _BACKSPACES:
            if self._line and self._typed.take_back():
                self._console.echo("\b \b" * columns_of(self._line[-1]))
                self._line = self._line[:-1]
        elif key.isprintable() or key in ("\n", "\t"):
            key = key.replace("\t", " ")
            self._typed.add(key)
            self._console.echo(key)
            self._line = "" if key == "\n" else self._line + key
