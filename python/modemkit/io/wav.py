"""WAV headers.

libsndfile believes a header's length, skips the chunk with the centre frequency and reads a pipe
in blocks, so this reads the header itself.
"""

import itertools
import re
import struct
from dataclasses import dataclass

from ..errors import RefusalError
from .byte_input import ByteInput
from .encodings import Encoding

_PCM, _FLOAT, _A_LAW, _MU_LAW, _EXTENSIBLE = 1, 3, 6, 7, 0xFFFE
_TYPES = {  # by format tag and bytes a sample
    (_PCM, 1): "PCM_U8",
    (_PCM, 2): "<i2",
    (_PCM, 3): "PCM_24",
    (_PCM, 4): "<i4",
    (_FLOAT, 4): "<f4",
    (_FLOAT, 8): "<f8",
    (_A_LAW, 1): "ALAW",
    (_MU_LAW, 1): "ULAW",
}
_LARGEST_HEADER = 64 << 20  # bytes, with room for cover art
_MOST_CHUNKS = 1000  # before the samples; zeros read as empty ones without end
_CHUNK_NAME = re.compile(rb"[A-Za-z_][A-Za-z0-9_ ]{3}")


@dataclass(frozen=True)
class WavHeader:
    rate: int
    encoding: Encoding | None  # None for a compressed one
    centre: float | None
    data_size: int | None  # in bytes; None when the samples run to the end of a pipe


def is_wav(start: bytes) -> bool:
    return start[:4] in (b"RIFF", b"RF64", b"BW64") and start[8:12] == b"WAVE"


def read_header(stream: ByteInput) -> WavHeader:
    """Read up to the first sample."""
    stream.take(12)
    chunks: dict[bytes, bytes] = {}
    try:
        for count in itertools.count(1):
            name, size = struct.unpack("<4sI", stream.take(8))
            if name == b"data":
                break
            if stream.position + size > _LARGEST_HEADER or count > _MOST_CHUNKS:
                raise struct.error
            chunks[name] = stream.take(size + size % 2)
        rate, encoding = _read_format(chunks[b"fmt "])
        if b"ds64" in chunks:
            (size,) = struct.unpack_from("<Q", chunks[b"ds64"], 8)
    except (struct.error, KeyError, ZeroDivisionError):
        raise RefusalError(
            f"The WAV header of {stream.name} is damaged or cut short; "
            "to read past it, give --format and --rate."
        ) from None
    return WavHeader(rate, encoding, _centre(chunks.get(b"auxi", b"")), _data_size(stream, size))


def _read_format(chunk: bytes) -> tuple[int, Encoding | None]:
    tag, channels, rate, _, frame_size = struct.unpack_from("<HHIIH", chunk)
    if tag == _EXTENSIBLE:
        (tag,) = struct.unpack_from("<H", chunk, 24)
    sample_type = _TYPES.get((tag, frame_size // channels))
    return rate, Encoding(sample_type, channels) if sample_type else None


def _centre(auxi: bytes) -> float | None:
    """From the chunk that HDSDR, SDRuno and SDRangel write. SDR Console fills it with XML."""
    if len(auxi) < 36 or auxi.lstrip(b"\xff\xfe").startswith(b"<"):
        return None
    return float(struct.unpack_from("<I", auxi, 32)[0]) or None


def _data_size(stream: ByteInput, stated: int) -> int | None:
    """The stated size only where another chunk follows it: a killed recorder leaves it wrong."""
    if stream.size is None:
        return None
    in_file = stream.size - stream.position
    if stated < in_file:
        following = stream.at(stream.position + stated + stated % 2, 8)
        if len(following) < 8:
            return stated
        name, size = struct.unpack("<4sI", following)
        if _CHUNK_NAME.fullmatch(name) and stated + size <= in_file:
            return stated
    return in_file
