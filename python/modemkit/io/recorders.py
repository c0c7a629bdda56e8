"""The centre and the rate, where a recorder keeps them in a header or a file of its own."""

import re
import struct
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import RefusalError
from .byte_input import ByteInput
from .encodings import Encoding
from .text import decode_text

SDRANGEL_SUFFIX = ".sdriq"
_SDRANGEL_HEADER = struct.Struct("<IQ8xI4xI")  # rate, centre, start time, bits, filler, CRC-32
_SDRANGEL_ENCODINGS = {16: Encoding("<i2", 2), 24: Encoding("<i4", 2, bits=24)}
_PORTAPACK_SUFFIXES = (".c16", ".c8")
_LONGEST_NOTE = 4096  # bytes that are looked at


class Note(NamedTuple):
    path: Path
    rate: float | None
    centre: float | None


def read_sdrangel_header(stream: ByteInput) -> tuple[Encoding, float | None, float | None]:
    """The encoding, the rate and the centre."""
    header = stream.take(_SDRANGEL_HEADER.size)
    rate, centre, bits, checksum = _SDRANGEL_HEADER.unpack(header.ljust(_SDRANGEL_HEADER.size))
    if checksum != zlib.crc32(header[:-4]) or bits not in _SDRANGEL_ENCODINGS:
        raise RefusalError(
            f"The SDRangel header of {stream.name} is damaged, or from an early version; "
            "to read past it, give --format and --rate."
        )
    return _SDRANGEL_ENCODINGS[bits], float(rate) or None, float(centre) or None


def read_portapack_note(path: str) -> Note | None:
    """From the .TXT beside a capture."""
    if Path(path).suffix.lower() not in _PORTAPACK_SUFFIXES:
        return None
    for note in filter(Path.is_file, map(Path(path).with_suffix, (".TXT", ".txt"))):
        with suppress(OSError), note.open("rb") as file:
            text = decode_text(file.read(_LONGEST_NOTE))
            return Note(note, _value("sample_rate", text), _value("center_frequency", text))
    return None


def _value(key: str, text: str) -> float | None:
    match = re.search(rf"^\s*{key}\s*=\s*([0-9]{{1,12}})\s*$", text, re.M)
    return (float(match[1]) or None) if match else None
