"""The messages that `modemkit tx` sends, from an argument, a file or a pipe."""

import logging
import os
from collections import deque
from collections.abc import Callable

from .byte_input import ByteInput
from .text import LONGEST_LINE, TextReader, decode_text

log = logging.getLogger(__name__)

LONGEST_TEXT = 1 << 24  # characters that are read ahead to be checked
_CHUNK = 4096

Check = Callable[[bytes], object]  # raises ValueError for a message that cannot be sent


class ByteMessages:
    """Bytes, unchanged."""

    def __init__(self, source: ByteInput | str) -> None:
        self._stream = None if isinstance(source, str) else source
        self._argument = os.fsencode(source) if isinstance(source, str) else None

    def read(self) -> bytes | None:
        if self._stream:
            return self._stream.read_available(_CHUNK)
        message, self._argument = self._argument, None
        return message


class TextMessages:
    """UTF-8, up to a line at a time. With `whole_lines`, each line that is not blank, less its end.

    A line that `check` refuses is left out with a warning, unless it is found by `read_ahead`.
    """

    def __init__(self, source: ByteInput | str, whole_lines: bool, check: Check) -> None:
        self._whole_lines, self._check = whole_lines, check
        self._ready: deque[bytes] = deque()
        self._unfinished, self._line_number = "", 1
        self._reader = None if isinstance(source, str) else TextReader(source)
        self._name = "the text" if isinstance(source, str) else source.name
        if isinstance(source, str):
            self._add(decode_text(os.fsencode(source)), is_last=True, strict=True)

    def read_ahead(self) -> None:
        """Read and check everything now, so that nothing is sent if any of it is wrong."""
        length = 0
        while self._reader:
            if (length := length + self._read_more(strict=True)) > LONGEST_TEXT:
                raise ValueError(f"{self._name} has over {LONGEST_TEXT} characters; split it up.")
        if not self._ready:
            raise ValueError(f"There is nothing to send: {self._name} is blank.")

    def read(self) -> bytes | None:
        if not self._ready and self._reader:
            self._read_more(strict=False)
        if self._ready:
            return self._ready.popleft()
        return b"" if self._reader else None

    def _read_more(self, strict: bool) -> int:
        assert self._reader
        text = self._reader.read()
        if text is None:
            self._reader = None
        self._add(text or "", text is None, strict)
        return len(text or "")

    def _add(self, text: str, is_last: bool, strict: bool) -> None:
        *lines, self._unfinished = (self._unfinished + text).split("\n")
        for line in lines:
            self._accept(line if self._whole_lines else line + "\n", strict)
            self._line_number += 1
        if is_last or not (self._whole_lines or strict):
            self._accept(self._unfinished, strict)
            self._unfinished = ""
        elif self._whole_lines and len(self._unfinished) > LONGEST_LINE:
            raise ValueError(f"Line {self._line_number} of {self._name} has no end; is it text?")

    def _accept(self, text: str, strict: bool) -> None:
        if not (text.strip() if self._whole_lines else text):
            return
        try:
            self._check(message := text.encode())
        except ValueError as refusal:
            problem = f"Line {self._line_number} of {self._name} cannot be sent: {refusal}"
            if strict:
                raise ValueError(problem) from None
            log.warning(problem)
        else:
            self._ready.append(message)
