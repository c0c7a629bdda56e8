"""The messages that `modemkit tx` sends, from an argument, a file or a pipe."""

import logging
import os
import re
from collections import deque
from collections.abc import Callable

from ..errors import RefusalError
from .byte_input import ByteInput
from .text import TextReader, decode_text, require_encoding

log = logging.getLogger(__name__)

LONGEST_TEXT = 1 << 24  # characters that are read ahead to be checked
_LONGEST_LINE = 1 << 16  # characters that are kept while a stream has not ended its line
_CHUNK = 4096
# Control codes that neither editors nor keyboards give, and bytes that are in no encoding.
_NOT_TEXT = re.compile("[\x00-\x06\x0e-\x19\x1c-\x1f\x7f-\x9f\ufffd]")
_MOST_STRAY_CODES, _MOST_STRAY_SHARE = 3, 0.02  # random bytes have 11 %
_STRAY_BYTE = re.compile("[\udc80-\udcff]")

Check = Callable[[bytes], object]  # raises RefusalError for a message that cannot be sent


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

    def __init__(
        self, source: ByteInput | str, whole_lines: bool, check: Check, encoding: str | None = None
    ) -> None:
        if encoding is not None:
            require_encoding(encoding)
        self._whole_lines, self._check, self._encoding = whole_lines, check, encoding
        self._ready: deque[bytes] = deque()
        self._unfinished, self._line_number = "", 1
        self._reader = None if isinstance(source, str) else TextReader(source, encoding)
        self._name = "the text" if isinstance(source, str) else source.name
        if isinstance(source, str):
            # An argument comes decoded already, unless the terminal has another encoding.
            text = decode_text(
                os.fsencode(source), encoding if _STRAY_BYTE.search(source) else None, self._name
            )
            self._add(text, is_last=True, strict=True)

    def read_ahead(self) -> None:
        """Read and check everything now, so that nothing is sent if any of it is wrong."""
        if self._reader:
            if not self._encoding:
                self._require_text(decode_text(self._reader.stream.peek(_CHUNK)))  # it may be huge
            text, self._reader = self._reader.read_all(LONGEST_TEXT), None
            self._require_text(text)
            self._add(text, is_last=True, strict=True)
        if not self._ready:
            raise RefusalError(f"There is nothing to send: {self._name} is blank.")

    def read(self) -> bytes | None:
        if not self._ready and self._reader:
            if (text := self._reader.read()) is None:
                self._reader = None
            self._require_text(text or "")
            self._add(text or "", is_last=text is None, strict=False)
        if self._ready:
            return self._ready.popleft()
        return b"" if self._reader else None

    def _require_text(self, text: str) -> None:
        strays = len(text) - len(_NOT_TEXT.sub("", text))
        if strays > max(_MOST_STRAY_CODES, _MOST_STRAY_SHARE * len(text)):
            raise RefusalError(
                f"This mode sends text, and {self._name} is not text; "
                "name another, or give its --encoding."
            )

    def _add(self, text: str, is_last: bool, strict: bool) -> None:
        *lines, self._unfinished = (self._unfinished + text).split("\n")
        for line in lines:
            self._accept(line if self._whole_lines else line + "\n", strict)
            self._line_number += 1
        if is_last or not self._whole_lines:
            self._accept(self._unfinished, strict)
            self._unfinished = ""
        elif len(self._unfinished) > _LONGEST_LINE:
            raise RefusalError(f"Line {self._line_number} of {self._name} has no end; is it text?")

    def _accept(self, text: str, strict: bool) -> None:
        if not (text.strip() if self._whole_lines else text):
            return
        try:
            self._check(message := text.encode())
        except RefusalError as refusal:
            problem = f"Line {self._line_number} of {self._name} cannot be sent: {refusal}"
            if strict:
                raise RefusalError(problem) from None
            log.warning(problem)
        else:
            self._ready.append(message)
