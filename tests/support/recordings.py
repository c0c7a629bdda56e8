"""Files laid out as recorders lay them out, and a way to read one whole."""

import io
import json
import struct
import tarfile
import zlib

import numpy as np
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints

RATE, CENTRE = 48000, 7_100_000
IQ = 0.5 * np.exp(0.3j * np.arange(20_000))
AUDIO, PAIRS = IQ.real, np.column_stack([IQ.real, IQ.imag])
XML = f'<?xml version="1.0"?><Definition RadioCenterFreq="{CENTRE}"/>'.encode("utf-16-le")


def read(path, **hints):
    recording, pieces = Recording(str(path), Hints(**hints)), []
    while (piece := recording.read(3001)) is not None:
        pieces.append(piece)
    recording.close()
    return recording.signal, np.concatenate(pieces)


def cs16(samples):
    return np.round(samples.view(float) * 32768).astype("<i2").tobytes()


def chunk(name, contents):
    return name + struct.pack("<I", len(contents)) + contents + bytes(len(contents) % 2)


def wav(*chunks, rate=RATE):
    layout = chunk(b"fmt ", struct.pack("<HHIIHH", 1, 2, rate, 4 * rate, 4, 16))
    return chunk(b"RIFF", b"WAVE" + layout + b"".join(chunks))


def stamped(stored, size=2048):
    """A KiwiSDR's chunks."""
    pieces = (stored[start : start + size] for start in range(0, len(stored), size))
    return b"".join(chunk(b"kiwi", bytes(10)) + chunk(b"data", piece) for piece in pieces)


def sdrangel(bits):
    header = struct.pack("<IQQII", RATE, CENTRE, 0, bits, 0)
    return header + struct.pack("<I", zlib.crc32(header))


def sigmf(*captures, **overall):
    """Each capture is its first sample, its centre and perhaps the size of its header."""
    keys = "core:sample_start", "core:frequency", "core:header_bytes"
    overall |= {"datatype": "ci16_le", "sample_rate": RATE}
    document = {
        "global": {f"core:{key}": value for key, value in overall.items()},
        "captures": [dict(zip(keys, capture, strict=False)) for capture in captures],
    }
    return json.dumps(document).encode()


def archive(members):
    with tarfile.open(fileobj=(stored := io.BytesIO()), mode="w") as tar:
        for name, contents in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(contents)
            tar.addfile(member, io.BytesIO(contents))
    return stored.getvalue()
