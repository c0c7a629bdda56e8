"""The lines that a telnet client types (RFC 854)."""

import re

from ..errors import RefusalError

LONGEST_LINE = 256  # bytes, with any of telnet's own commands that is not yet whole
END_OF_INPUT = "\x04"  # Ctrl-D, which is a line by itself

# After IAC: a subnegotiation up to IAC SE, WILL, WONT, DO or DONT and an option, or one byte.
_COMMAND = re.compile(
    rb"\xff(?:\xfa(?:[^\xff]|\xff[^\xf0])*\xff\xf0|[\xfb-\xfe].|[^\xfa-\xfe])", re.S
)
_IAC, _CR, _LF = 0xFF, 0x0D, 0x0A
_ERASERS = b"\b\x7f"


class LineReader:
    """A line ends in CR LF, CR NUL, or either CR or LF alone. Only printable ASCII is kept."""

    def __init__(self) -> None:
        self._line, self._command = bytearray(), bytearray()
        self._follows_cr = False

    def read(self, received: bytes) -> list[str]:
        """The lines that `received` completes."""
        lines = []
        for byte in received:
            if self._command or byte == _IAC:
                self._command.append(byte)
                if _COMMAND.fullmatch(self._command):
                    self._command.clear()
                    continue
            elif (line := self._type(byte)) is not None:
                lines.append(line)
            if len(self._line) + len(self._command) > LONGEST_LINE:
                raise RefusalError(f"its line is over {LONGEST_LINE} bytes long")
        return lines

    def _type(self, byte: int) -> str | None:
        followed_cr, self._follows_cr = self._follows_cr, byte == _CR
        if byte == _CR or (byte == _LF and not followed_cr):
            line, self._line = self._line.decode(), bytearray()
            return line
        if byte in _ERASERS:
            del self._line[-1:]
        elif ord(" ") <= byte <= ord("~"):
            self._line.append(byte)
        return END_OF_INPUT if byte == ord(END_OF_INPUT) else None
