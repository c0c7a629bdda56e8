"""Text as people save it, with any line ends: Unicode, Windows-1252 or a given encoding."""

import codecs
import io
import logging
import re
import unicodedata

from ..errors import RefusalError
from .byte_input import ByteInput

log = logging.getLogger(__name__)

_CHUNK = 1 << 16
_MARKS = {  # the longer of two that start alike comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Bytes that are not UTF-8 are decoded to these surrogates at first.
_WINDOWS_1252 = {
    0xDC00 + code: bytes([code]).decode("cp1252", "replace") for code in range(0x80, 0x100)
}
# What other code pages look like as Windows-1252: whole words of its upper half, or such signs as
# ¹, ³ and ¿ after a letter and before another.
_MISREAD = re.compile(
    "[\udca1-\udcff]{3}|[\udc80-\udcff]{4}"
    "|[A-Za-z][\udca1-\udcac\udcaf-\udcb3\udcb5\udcb6\udcb8-\udcbf][A-Za-z\udcc0-\udcff]"
)
_SHOWN = 12  # characters of it


def _guess_encoding(start: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "utf-8")
    # With no mark, UTF-16 shows by the zero half of each Latin letter.
    even, odd = (start[phase:256:2].count(0) for phase in (0, 1))
    if encoding == "utf-8" and abs(odd - even) > len(start[:256]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return encoding


def require_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding).decode(encoding)
    except (LookupError, ValueError):
        raise RefusalError(
            f"There is no encoding {encoding!r}; give one such as cp1251, gbk or shift_jis."
        ) from None


class _Decoder:
    """For the text that has this `start`. If it has a `name`, a doubtful guess gets a warning."""

    def __init__(self, start: bytes, encoding: str | None, name: str | None) -> None:
        self._given, self._name, self._is_doubted = encoding, name, False
        used = encoding or _guess_encoding(start)
        errors = "surrogateescape" if used.startswith("utf-8") else "replace"
        inner = codecs.getincrementaldecoder(used)("strict" if encoding else errors)
        self._decoder, self._line = io.IncrementalNewlineDecoder(inner, True), 1

    def decode(self, stored: bytes, is_last: bool) -> str:
        text = self._as_given(stored, is_last) if self._given else self._as_guessed(stored, is_last)
        self._line += text.count("\n")
        return unicodedata.normalize("NFC", text.replace("\N{BYTE ORDER MARK}", ""))

    def _as_given(self, stored: bytes, is_last: bool) -> str:
        try:
            return self._decoder.decode(stored, is_last).encode().decode()  # no half characters
        except UnicodeError as error:
            line = self._line + stored[: getattr(error, "start", 0)].count(b"\n")
            raise RefusalError(
                f"Line {line} of {self._name or 'the text'} is not {self._given}; check --encoding."
            ) from None

    def _as_guessed(self, stored: bytes, is_last: bool) -> str:
        text = self._decoder.decode(stored, is_last)
        if self._name and not self._is_doubted and (match := _MISREAD.search(text)):
            line, self._is_doubted = self._line + text.count("\n", 0, match.start()), True
            shown = text[match.start() :][:_SHOWN].partition("\n")[0].translate(_WINDOWS_1252)
            log.warning(
                f"Line {line} of {self._name} reads {shown!r} as Windows-1252; if that is wrong, "
                "give its --encoding, such as cp1251 or gbk."
            )
        return text.translate(_WINDOWS_1252)


def decode_text(stored: bytes, encoding: str | None = None, name: str | None = None) -> str:
    """The whole of a text, with a line feed for every line end."""
    return _Decoder(stored, encoding, name).decode(stored, is_last=True)


class TextReader:
    """The text of a file or pipe as it arrives, with a line feed for every line end."""

    def __init__(self, stream: ByteInput, encoding: str | None = None, warns: bool = True) -> None:
        self.stream, self._encoding, self._warns = stream, encoding, warns
        self._decoder: _Decoder | None = None
        self._has_ended = False

    def read(self) -> str | None:
        """What has arrived, perhaps nothing. None at the end."""
        if self._has_ended:
            return None
        stored = self.stream.read_available(_CHUNK)
        self._has_ended = stored is None
        if stored and not self._decoder:
            if stored[:1] in b"\xef\xfe\xff" and len(stored) < 4:
                stored += self.stream.take(4 - len(stored))  # the rest of a mark
            name = self.stream.name if self._warns else None
            self._decoder = _Decoder(stored, self._encoding, name)
        return self._decoder.decode(stored or b"", self._has_ended) if self._decoder else ""

    def read_all(self, longest: int) -> str:
        """Waits for the end. Raises RefusalError after more than `longest` characters."""
        pieces, length = [], 0
        while (piece := self.read()) is not None:
            if (length := length + len(piece)) > longest:
                raise RefusalError(
                    f"{self.stream.name} has over {longest} characters; split it up."
                )
            pieces.append(piece)
        return unicodedata.normalize("NFC", "".join(pieces))  # an accent may begin a piece
