"""Files of bits, one per byte."""

import numpy as np

from ..arrays import Bits
from ..errors import RefusalError
from .byte_input import ByteInput

_CHUNK = 1 << 20


class BitFile:
    def __init__(self, path: str) -> None:
        self.stream = ByteInput(path)
        self.length = self.stream.size
        # A whole file is checked now, so that nothing is sent from a wrong one.
        try:
            self._checked(self.stream.peek(1), 0)
            for position in range(0, self.length or 0, _CHUNK):
                self._checked(self.stream.at(position, _CHUNK), position)
        except RefusalError:
            self.stream.close()
            raise

    def read(self, most: int) -> Bits | None:
        """Up to `most` bits, perhaps none yet. None at the end."""
        position = self.stream.position
        stored = self.stream.read_available(most)
        return None if stored is None else self._checked(stored, position)

    def _checked(self, stored: bytes, position: int) -> Bits:
        bits = np.frombuffer(stored, np.uint8)
        if len(wrong := np.flatnonzero(bits > 1)):
            raise RefusalError(
                f"Byte {position + wrong[0]} of {self.stream.name} is {bits[wrong[0]]}; "
                "store one bit per byte, as the value 0 or 1."
            )
        return bits
