"""WAV files.

libsndfile believes a header's length, stops after the first chunk of samples, skips the chunk with
the centre frequency and reads a pipe in blocks, so this reads the chunks itself.
"""

import itertools
import logging
import re
import struct
from collections.abc import Generator
from dataclasses import dataclass

from ..errors import RefusalError
from .byte_input import ByteInput
from .encodings import Encoding
from .readers import Stretches

log = logging.getLogger(__name__)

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
_MOST_CHUNKS = 1000  # in a row without samples; zeros read as empty ones without end
_CHUNK_NAME = re.compile(rb"[A-Za-z_][A-Za-z0-9_ ]{3}")
_CHUNK_HEADER = struct.Struct("<4sI")
# What programs state that cannot know the length, as when they write to a pipe.
_UNKNOWN_SIZES = range(0x7FFF0000, 0x80000001), range(0xFFFF0000, 1 << 32), range(1 << 62, 1 << 64)
_LARGEST_AUXI = 1 << 16  # bytes that are looked at
_XML_CENTRE = re.compile(rb'RadioCenterFreq="([0-9]{1,12})')


@dataclass(frozen=True)
class WavHeader:
    rate: int
    encoding: Encoding | None  # None for a compressed one
    centre: float | None
    is_iq: bool  # as a chunk that only radios write shows
    data_size: int | None  # in bytes, and an estimate if they lie in many chunks; None for a pipe
    stretches: Stretches


def is_wav(start: bytes) -> bool:
    return start[:4] in (b"RIFF", b"RF64", b"BW64") and start[8:12] == b"WAVE"


def read_header(stream: ByteInput) -> WavHeader:
    """Read up to the first sample."""
    stream.take(12)
    chunks: dict[bytes, bytes] = {}
    try:
        for count in itertools.count(1):
            name, size = _CHUNK_HEADER.unpack(stream.take(_CHUNK_HEADER.size))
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

    # A KiwiSDR puts a time stamp before every 512 samples.
    is_stamped, later = b"kiwi" in chunks, _chunks_after(stream, size)
    if b"auxi" in later:
        chunks.setdefault(b"auxi", stream.at(later[b"auxi"], _LARGEST_AUXI))
    centre = _centre(chunks.get(b"auxi", b""))
    data_size = None if stream.size is None else stream.size - stream.position
    if later or is_stamped:
        stretches = _chunked(stream, size, chunks[b"fmt "])
        if data_size is not None:
            data_size = _total_size(stream, size, later.get(b"data"))
    else:
        stretches = _to_the_end(stream, size, data_size)
    return WavHeader(rate, encoding, centre, is_stamped or bool(centre), data_size, stretches)


def _read_format(chunk: bytes) -> tuple[int, Encoding | None]:
    tag, channels, rate, _, frame_size = struct.unpack_from("<HHIIH", chunk)
    if tag == _EXTENSIBLE:
        (tag,) = struct.unpack_from("<H", chunk, 24)
    sample_type = _TYPES.get((tag, frame_size // channels))
    return rate, Encoding(sample_type, channels) if sample_type else None


def _centre(auxi: bytes) -> float | None:
    """From the chunk that HDSDR, SDRuno and SDRangel write. SDR Console fills it with XML."""
    if (text := auxi.replace(b"\0", b"").lstrip(b"\xff\xfe\xef\xbb\xbf")).startswith(b"<"):
        match = _XML_CENTRE.search(text)
        return (float(match[1]) or None) if match else None
    return (float(struct.unpack_from("<I", auxi, 32)[0]) or None) if len(auxi) >= 36 else None


def _chunks_after(stream: ByteInput, data_size: int) -> dict[bytes, int]:
    """Where the contents of a file's later chunks begin, up to the next one with samples."""
    found: dict[bytes, int] = {}
    position = stream.position + data_size + data_size % 2
    for _ in range(_MOST_CHUNKS):
        if b"data" in found or position + _CHUNK_HEADER.size > (stream.size or 0):
            break
        name, size = _chunk(stream.at(position, _CHUNK_HEADER.size))
        position += _CHUNK_HEADER.size
        if not name or (name != b"data" and position + size - 1 > (stream.size or 0)):
            break
        found[name], position = position, position + size
    return found


def _chunk(header: bytes) -> tuple[bytes | None, int]:
    """Its name, if it is a chunk, and the distance to the next."""
    name, size = _CHUNK_HEADER.unpack(header)
    if name == b"RIFF":  # files that were joined end to end
        size = len(b"WAVE")
    return name if _CHUNK_NAME.fullmatch(name) else None, size + size % 2


def _total_size(stream: ByteInput, first_size: int, second_start: int | None) -> int:
    """If all of the chunks are spaced as the first two are."""
    in_file = (stream.size or 0) - stream.position
    if second_start is None:
        return min(first_size, in_file)
    spacing = second_start - stream.position
    if first_size < spacing / 2 or spacing > _LARGEST_AUXI:
        return in_file - (spacing - first_size)
    whole, rest = divmod(in_file, spacing)
    return whole * first_size + min(rest, first_size)


def _to_the_end(stream: ByteInput, stated: int, in_file: int | None) -> Stretches:
    """With no chunk after the samples, their size is not believed: a killed recorder leaves it."""
    start = stream.position
    is_all_stated = in_file is not None and 0 <= in_file - stated < _CHUNK_HEADER.size
    yield stated if is_all_stated else in_file
    if not any(stated in sizes for sizes in _UNKNOWN_SIZES):
        _warn_if_cut_short(stream, start + stated)


def _chunked(stream: ByteInput, size: int, layout: bytes) -> Stretches:
    found: int | None = size
    while found is not None:
        end = stream.position + found
        yield found
        if _warn_if_cut_short(stream, end):
            return
        stream.skip(found % 2)
        found = yield from _find_samples(stream, layout)


def _find_samples(stream: ByteInput, layout: bytes) -> Generator[int, None, int | None]:
    """Moves to the next chunk of samples and returns its size. Yields 0 while a pipe is silent."""
    for _ in range(_MOST_CHUNKS):
        while (header := stream.read_available(_CHUNK_HEADER.size, _CHUNK_HEADER.size)) == b"":
            yield 0
        if header is None:
            return None
        name, size = _chunk(header)
        if name == b"data":
            return int(_CHUNK_HEADER.unpack(header)[1])
        if not name or (name == b"fmt " and stream.peek(len(layout)) != layout):
            break
        stream.skip(size)
    log.warning(
        f"{stream.name} goes on in another form after byte {stream.position - _CHUNK_HEADER.size}; "
        "the rest was not read."
    )
    return None


def _warn_if_cut_short(stream: ByteInput, end: int) -> bool:
    if is_short := stream.position < end:
        log.warning(f"{stream.name} is cut short: it lacks at least {end - stream.position} bytes.")
    return is_short
