"""The bytes that stations send, as text that is safe to show."""

import codecs
import unicodedata

_BACKSPACE = "\b"
_STRAY_BYTES = 0xDC00  # where the surrogateescape handler puts them


class TextDecoder:
    """UTF-8, with Windows-1252 for any byte that is not; and CR, LF or CR LF for a line's end."""

    def __init__(self) -> None:
        self._utf8 = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._previous = ""

    @property
    def is_in_mid_character(self) -> bool:
        return bool(self._utf8.getstate()[0])

    def decode(self, data: bytes, final: bool = False) -> tuple[int, str]:
        """How many characters of the earlier text are taken back, and the text that follows."""
        erase, kept = 0, []
        for character in self._utf8.decode(data, final):
            if 0x80 <= (byte := ord(character) - _STRAY_BYTES) <= 0xFF:
                character = bytes([byte]).decode("cp1252", "replace")
            if character in "\r\n":
                if self._previous + character != "\r\n":
                    kept.append("\n")
            elif character == "\t" or unicodedata.category(character) != "Cc":
                kept.append(character)
            elif character == _BACKSPACE and kept:
                kept.pop()
            elif character == _BACKSPACE:
                erase += 1
            self._previous = character
        return erase, "".join(kept)
