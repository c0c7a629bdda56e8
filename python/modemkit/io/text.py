"""Text as people save it: UTF-8 or UTF-16, marked or not, or Windows-1252, with any line ends."""

import codecs
import io
import unicodedata

from ..errors import RefusalError
from .byte_input import ByteInput

_CHUNK = 1 << 16
_MARKS = {  # the longer of two that start alike comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("modemkit-windows-1252", _as_windows_1252)


def _decoder_for(start: bytes) -> io.IncrementalNewlineDecoder:
    encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "utf-8")
    # With no mark, UTF-16 shows by the zero half of each Latin letter.
    even, odd = (start[phase:256:2].count(0) for phase in (0, 1))
    if encoding == "utf-8" and abs(odd - even) > len(start[:256]) / 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    errors = "modemkit-windows-1252" if encoding.startswith("utf-8") else "replace"
    return io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)


def decode_text(stored: bytes) -> str:
    """The whole of a text, with a line feed for every line end."""
    return unicodedata.normalize("NFC", _decoder_for(stored).decode(stored, final=True))


class TextReader:
    """The text of a file or pipe as it arrives, with a line feed for every line end."""

    def __init__(self, stream: ByteInput) -> None:
        self.stream = stream
        self._decoder: io.IncrementalNewlineDecoder | None = None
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
            self._decoder = _decoder_for(stored)
        text = self._decoder.decode(stored or b"", self._has_ended) if self._decoder else ""
        return unicodedata.normalize("NFC", text)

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
