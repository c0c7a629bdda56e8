"""Samples from an open file or pipe, as a column per channel with full scale at 1."""

import logging
import math
import os
from collections import deque
from collections.abc import Iterator
from typing import Protocol

from ..arrays import Reals
from ..errors import RefusalError, RunError
from .byte_input import ByteInput
from .encodings import Encoding

log = logging.getLogger(__name__)

# Each step moves a stream to where samples next lie, and gives their size in bytes: perhaps 0, or
# None for all the rest of a pipe.
Stretches = Iterator[int | None]


class Reader(Protocol):
    stream: ByteInput
    channels: int
    length: int | None  # in samples, where it is known

    def read(self, most: int) -> Reals | None:
        """Up to `most` samples, perhaps none yet. None at the end."""

    def skip(self, count: int) -> None:
        """Pass over the first samples, of a file whose length is known."""

    def close(self) -> None:
        """Let go of all but the stream."""


class PlainReader:
    """Uncompressed samples, from the stream's position for `size` bytes or else to its end.

    With `stretches`, they lie where those say, and `size` is their sum.
    """

    def __init__(
        self,
        stream: ByteInput,
        encoding: Encoding,
        size: int | None = None,
        stretches: Stretches | None = None,
    ) -> None:
        if size is None and stream.size is not None:
            size = stream.size - stream.position
        self.stream, self.channels = stream, encoding.channels
        self.length = None if size is None else size // encoding.frame_size
        self._encoding, self._stretches = encoding, stretches or iter([size])
        self._left: float = 0  # bytes of this stretch
        if self.length == 0 or len(stream.peek(encoding.frame_size)) < encoding.frame_size:
            raise RefusalError(f"There is nothing to read: {stream.name} holds no samples.")

    def read(self, most: int) -> Reals | None:
        room, pieces = most * self._encoding.frame_size, []
        while room and (piece := self._read_bytes(room)) is not None:
            if self.stream.size is None:
                return self._encoding.decode(piece)
            if piece:
                pieces.append(piece)
                room -= len(piece)
        return self._encoding.decode(b"".join(pieces)) if pieces else None

    def skip(self, count: int) -> None:
        unit = self._encoding.frame_size
        while count and self._find_samples():
            passed = int(min(count * unit, self._left)) // unit
            self.stream.skip(passed * unit)
            self._left, count = self._left - passed * unit, count - passed

    def close(self) -> None:
        pass

    def _find_samples(self) -> bool:
        """False at the end. Otherwise the stretch may still be empty, for now."""
        if self._left < self._encoding.frame_size:
            self.stream.skip(int(self._left))
            size = next(self._stretches, -1)
            self._left = math.inf if size is None else max(size, 0)
            return size != -1
        return True

    def _read_bytes(self, most: int) -> bytes | None:
        unit = self._encoding.frame_size
        if not self._find_samples():
            return None
        if self._left < unit:
            return b""
        if (stored := self.stream.read_available(int(min(most, self._left)), unit)) is None:
            self.stream.skip(unit)  # the part of a sample that is left
            self._left = 0
            next(self._stretches, None)  # so that they can report what is missing
            self._stretches = iter([])
            return None
        self._left -= len(stored)
        return stored


class LookAhead:
    """A reader whose first samples can be looked at before they are read."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._pieces: deque[Reals] = deque()
        self._failure: RunError | None = None

    def peek(self, most: int) -> Reals | None:
        """The next samples that have not been looked at."""
        try:
            if (samples := self._reader.read(most)) is not None:
                self._pieces.append(samples)
        except RunError as failure:  # which can wait until the samples before it have been used
            self._failure, samples = failure, None
        return samples

    def read(self, most: int) -> Reals | None:
        if self._pieces:
            piece = self._pieces.popleft()
            if len(piece) > most:
                self._pieces.appendleft(piece[most:])
            return piece[:most]
        if self._failure:
            raise self._failure
        return self._reader.read(most)


class CompressedReader:
    """FLAC, Ogg, MP3 and whatever else libsndfile reads."""

    _BLOCK = 8192  # samples; a read that fails loses all of them
    _LONGEST_TAIL = 4096  # bytes of tags after the sound
    _LEAST_SHARE = 0.95  # of the stated length, which for MP3 may be a guess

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
        self._samples_read, self._has_ended = 0, False
        if self.length == 0:
            raise RefusalError(f"There is nothing to read: {stream.name} holds no samples.")

    def read(self, most: int) -> Reals | None:
        import soundfile

        if self._has_ended:
            return None
        try:
            samples: Reals = self._file.read(min(most, self._BLOCK), "float32", always_2d=True)
        except soundfile.SoundFileError:
            self._report_damage()
            return None
        self._samples_read += len(samples)
        if not len(samples):
            self._check_the_end()
        return samples if len(samples) else None

    def skip(self, count: int) -> None:
        import soundfile

        try:
            self._samples_read = self._file.seek(count)
        except soundfile.SoundFileError:
            raise RefusalError(f"{self.stream.name} is damaged or cut short there.") from None

    def close(self) -> None:
        self._file.close()

    @property
    def _where(self) -> str:
        return f"{self._samples_read / self.rate:.1f} s"

    @property
    def _bytes_left(self) -> int:
        return (self.stream.size or 0) - os.lseek(self.stream.descriptor, 0, os.SEEK_CUR)

    def _report_damage(self) -> None:
        self._has_ended = True
        if self._bytes_left > 0:
            raise RunError(
                f"{self.stream.name} is damaged at {self._where}; the rest was not read."
            )
        log.warning(f"{self.stream.name} is cut short after {self._where}.")

    def _check_the_end(self) -> None:
        """libsndfile stops at the length that it guessed, or at the end of the first stream."""
        self._has_ended = True
        if self._file.format in ("MP3", "OGG") and self._bytes_left > self._LONGEST_TAIL:
            log.warning(
                f"Only the first {self._where} of {self.stream.name} could be read; "
                "convert it to WAV to have the rest."
            )
        elif self._samples_read < self._LEAST_SHARE * (self.length or 0):
            log.warning(f"{self.stream.name} seems to be cut short after {self._where}.")
