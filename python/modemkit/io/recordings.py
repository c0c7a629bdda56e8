"""Finding out what a file or pipe holds: from the user, then its header, then its name."""

import logging
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Array, Reals
from ..dsp.faults import without_faults
from ..errors import NotIqError, RefusalError
from . import sigmf, wav
from .byte_input import ByteInput
from .encodings import FORMATS
from .names import BARE_AUDIO_SUFFIXES, read_name
from .readers import CompressedReader, PlainReader, Reader
from .signals import Hints, Signal

log = logging.getLogger(__name__)

_COMPRESSED_STARTS = (b"fLaC", b"OggS", b"ID3\x02", b"ID3\x03", b"ID3\x04")


@dataclass(frozen=True)
class _Contents:
    reader: Reader
    rate: float | None
    centre: float | None = None
    is_iq: bool | None = None  # None where two channels could be either


class Recording:
    """A file or pipe of audio or I/Q, open for reading."""

    def __init__(self, path: str, hints: Hints) -> None:
        contents = _open(path, hints)
        self._reader, self.stream = contents.reader, contents.reader.stream
        self.length = self._reader.length
        try:
            self.signal = self._identify(contents, hints)
            if hints.start and self.length:
                self._reader.skip(min(round(hints.start * self.signal.rate), self.length - 1))
        except RefusalError:
            self.close()
            raise
        self._channel = hints.channel if self._reader.channels > 1 else "left"
        self._sum_power = self._difference_power = 0.0

    def _identify(self, contents: _Contents, hints: Hints) -> Signal:
        name, channels = self.stream.name, self._reader.channels
        rate = hints.rate or contents.rate or hints.usual_rate
        if rate is None:
            raise RefusalError(f"Nothing tells the sample rate of {name}; give it with --rate.")
        if hints.is_iq and channels != 2:
            raise NotIqError(
                f"I/Q is wanted, which has two channels, and {name} has {channels}; "
                "name an I/Q file, or give the --format of bare I/Q."
            )
        tuning_was_asked = hints.asks_for_tuning or hints.freq is not None
        is_iq = next(x for x in (hints.is_iq, contents.is_iq, tuning_was_asked) if x is not None)
        return Signal.tuned(rate, is_iq and channels == 2, contents.centre, hints)

    def read(self, most: int) -> Array | None:
        """Up to `most` samples, perhaps none yet: complex for I/Q, else mono. None at the end."""
        if (samples := self._reader.read(most)) is None:
            return None
        if self.signal.is_iq:
            return samples.view(np.complex64)[:, 0]
        if self.signal.is_stereo:
            left_and_right = samples.take([0, 1], axis=1, mode="clip")
            return left_and_right.view(np.complex64)[:, 0]
        if self._channel:
            return samples[:, 1 if self._channel == "right" else 0]
        return self._mix(without_faults(samples))

    def _mix(self, samples: Reals) -> Array:
        # A balanced output wired to a stereo input arrives in opposite phase, and would cancel.
        others = samples[:, 1:].sum(axis=1)
        total, difference = samples[:, 0] + others, samples[:, 0] - others
        self._sum_power += float(total @ total)
        self._difference_power += float(difference @ difference)
        opposed = self._difference_power > 100 * self._sum_power
        return np.asarray((difference if opposed else total) / samples.shape[1])

    @property
    def is_mixed_from_two_channels(self) -> bool:
        return self._reader.channels == 2 and not self.signal.is_iq

    def close(self) -> None:
        self.stream.close()


def _open(path: str, hints: Hints) -> _Contents:
    if path.endswith(".sigmf"):
        raise RefusalError(
            f"{path} is an archive; unpack it with tar and name the .sigmf-meta file."
        )
    has_metadata = sigmf.is_sigmf(path) and not (hints.format and path == sigmf.paths(path)[1])
    metadata = sigmf.read(path) if has_metadata else None
    stream = ByteInput(metadata.data_path if metadata else path)
    try:
        return _open_sigmf(stream, metadata) if metadata else _open_by_content(stream, path, hints)
    except RefusalError:
        stream.close()
        raise


def _open_sigmf(stream: ByteInput, metadata: sigmf.Metadata) -> _Contents:
    if metadata.is_retuned:
        log.warning(f"The radio was retuned during {stream.name}; its first frequency is assumed.")
    if stream.size:
        stream.skip(min(metadata.header_bytes, stream.size))
    reader = PlainReader(stream, metadata.encoding)
    return _Contents(reader, metadata.rate, metadata.centre, is_iq=reader.channels == 2)


def _open_by_content(stream: ByteInput, path: str, hints: Hints) -> _Contents:
    named, start = read_name(path), stream.peek(12)
    named_iq = named.says_iq or None
    if wav.is_wav(start) and not hints.format:
        header = wav.read_header(stream)
        if header.encoding:
            reader = PlainReader(stream, header.encoding, header.data_size)
            is_iq = True if header.centre else named_iq
            return _Contents(reader, header.rate, header.centre or named.centre, is_iq)
    elif name := hints.format or named.format or _assumed_format(stream, path, start):
        reader = PlainReader(stream, FORMATS[name])
        return _Contents(reader, named.rate, named.centre, is_iq=reader.channels == 2)
    if stream.size is None:
        raise RefusalError(
            f"Compressed audio cannot be read from {stream.name}, which is a pipe; "
            "name the file, or pipe uncompressed WAV."
        )
    compressed = CompressedReader(stream)
    return _Contents(compressed, compressed.rate, named.centre, named_iq)


def _assumed_format(stream: ByteInput, path: str, start: bytes) -> str | None:
    is_bare = path == "-" or stream.size is None or Path(path).suffix.lower() in BARE_AUDIO_SUFFIXES
    return "s16" if is_bare and not start.startswith(_COMPRESSED_STARTS) else None
