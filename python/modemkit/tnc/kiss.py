"""KISS: the framing between a TNC and its programs, as Chepponis and Karn defined it."""

from collections.abc import Iterator
from enum import IntEnum

from ..errors import RefusalError

_END, _ESCAPE = b"\xc0", b"\xdb"
_ESCAPED_END, _ESCAPED_ESCAPE = b"\xdb\xdc", b"\xdb\xdd"


class Command(IntEnum):
    """The first byte of a message, for port 0. Times are in hundredths of a second."""

    DATA = 0
    TX_DELAY = 1
    PERSISTENCE = 2
    SLOT_TIME = 3
    TX_TAIL = 4
    FULL_DUPLEX = 5


def encode(message: bytes) -> bytes:
    return _END + message.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(_END, _ESCAPED_END) + _END


class Splitter:
    """Finds the messages in a stream of bytes, wherever that is cut.

    A message of over `longest` bytes, or with a broken escape, comes out as the reason for that.
    """

    def __init__(self, longest: int) -> None:
        self._longest, self._unfinished = longest, b""

    def split(self, received: bytes) -> Iterator[bytes | RefusalError]:
        *whole, rest = (self._unfinished + received).split(_END)
        self._unfinished = rest[: 2 * self._longest + 1]  # enough to be too long still
        return map(self._unescape, filter(None, whole))

    def _unescape(self, escaped: bytes) -> bytes | RefusalError:
        message = escaped.replace(_ESCAPED_END, _END).replace(_ESCAPED_ESCAPE, _ESCAPE)
        if len(message) > self._longest:
            return RefusalError(f"it is over {self._longest - 1} bytes long.")
        if escaped.count(_ESCAPE) != len(escaped) - len(message):
            return RefusalError("it has a broken escape.")
        return message
