"""Samples from an open file or pipe, as a column per channel with full scale at 1."""

import logging
import os
from typing import Protocol

from ..arrays import Reals
from ..errors import RefusalError, RunError
from .byte_input import ByteInput
from .encodings import Encoding

log = logging.getLogger(__name__)


class Reader(Protocol):
    stream: ByteInput
    channels: int
    length: int | None  # in samples, where it is known

    def read(self, most: int) -> Reals | None:
        """Up to `most` samples, perhaps none yet. None at the end."""

    def skip(self, count: int) -> None:
        """Pass over the first samples, of a file whose length is known."""


class PlainReader:
    """Uncompressed samples, from the stream's position for `size` bytes or else to its end."""

    def __init__(self, stream: ByteInput, encoding: Encoding, size: int | None = None) -> None:
        if size is None and stream.size is not None:
            size = stream.size - stream.position
        self.stream, self.channels = stream, encoding.channels
        self.length = None if size is None else size // encoding.frame_size
        self._encoding, self._left = encoding, self.length
        if self.length == 0 or len(stream.peek(encoding.frame_size)) < encoding.frame_size:
            raise RefusalError(f"There is nothing to read: {stream.name} holds no samples.")

    def read(self, most: int) -> Reals | None:
        if self._left is not None:
            most = min(most, self._left)
        unit = self._encoding.frame_size
        if not most or (stored := self.stream.read_available(most * unit, unit)) is None:
            return None
        if self._left is not None:
            self._left -= len(stored) // unit
        return self._encoding.decode(stored)

    def skip(self, count: int) -> None:
        assert self._left is not None
        self._left -= count
        self.stream.skip(count * self._encoding.frame_size)


class CompressedReader:
    """FLAC, Ogg, MP3 and whatever else libsndfile reads."""

    _BLOCK = 8192  # samples; a read that fails loses all of them

    def __init__(self, stream: ByteInput) -> None:
        import soundfile

        self.stream = stream
        os.lseek(stream.descriptor, 0, os.SEEK_SET)
        try:
            self._file = soundfile.SoundFile(os.dup(stream.descriptor))
        except soundfile.SoundFileError:
            raise RefusalError(
                f"{stream.name} is not a WAV, FLAC, Ogg or MP3 file that can be read; "
                "if it holds bare samples, give --format and --rate."
            ) from None
        self.rate: int = self._file.samplerate
        self.channels: int = self._file.channels
        # A file that was never closed has the largest length there is.
        self.length: int | None = self._file.frames if self._file.frames < 1 << 62 else None
        # soundfile seeks after every read where it can, which makes an MP3 decoder drop frames.
        self._file.seekable = lambda: False
        self._samples_read = 0
        if self.length == 0:
            raise RefusalError(f"There is nothing to read: {stream.name} holds no samples.")

    def read(self, most: int) -> Reals | None:
        import soundfile

        try:
            samples: Reals = self._file.read(min(most, self._BLOCK), "float32", always_2d=True)
        except soundfile.SoundFileError:
            self._report_damage()
            return None
        self._samples_read += len(samples)
        return samples if len(samples) else None

    def skip(self, count: int) -> None:
        import soundfile

        try:
            self._samples_read = self._file.seek(count)
        except soundfile.SoundFileError:
            raise RefusalError(f"{self.stream.name} is damaged or cut short there.") from None

    def _report_damage(self) -> None:
        where = f"{self._samples_read / self.rate:.1f} s"
        if os.lseek(self.stream.descriptor, 0, os.SEEK_CUR) < (self.stream.size or 0):
            raise RunError(f"{self.stream.name} is damaged at {where}; the rest was not read.")
        log.warning(f"{self.stream.name} is cut short after {where}.")
