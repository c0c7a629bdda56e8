"""SigMF: x.sigmf-meta describes the samples in x.sigmf-data, and x.sigmf is a tar of both."""

import json
import logging
import re
import tarfile
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import RefusalError
from ..parsing import parse_with
from .byte_input import ByteInput
from .documents import could_name_a_file, is_number, load_json, read_json
from .encodings import Encoding
from .readers import PlainReader, Stretches
from .retunes import Tuning
from .signals import Signal

log = logging.getLogger(__name__)

_DATATYPE = re.compile(r"([cr])(f(?:32|64)|[iu](?:8|16|32))(_le|_be)?")
_META, _DATA = ".sigmf-meta", ".sigmf-data"
ARCHIVE_SUFFIX = ".sigmf"
_MOST_MEMBERS = 1000  # of an archive that are looked at
_MISSHAPEN = "it is not laid out as SigMF"


@dataclass(frozen=True)
class Metadata:
    data_path: str
    encoding: Encoding
    rate: float | None
    tunings: list[Tuning]  # each with a new centre; none if that is unknown
    headers: list[tuple[int, int]]  # a sample, and how many bytes to pass over before it
    trailing_bytes: int
    extent: tuple[int, int] | None = None  # in an archive, the samples' first byte and their size


def is_sigmf(path: str) -> bool:
    return path.endswith((_META, _DATA))


def paths(either: str) -> tuple[str, str]:
    """The metadata's path and the samples' path."""
    stem = either[: -len(_META)]
    return stem + _META, stem + _DATA


def read(path: str) -> Metadata:
    meta_path, data_path = paths(path)
    try:
        return _interpret(read_json(Path(meta_path)), data_path)
    except RefusalError as problem:
        remedy = f"mend it, or name {data_path} with --format and --rate"
        raise RefusalError(f"Cannot use {meta_path}: {problem}; {remedy}.") from None


def read_archive(path: str) -> Metadata:
    """Of its first recording."""
    try:
        with tarfile.open(path, "r:") as archive:
            return _interpret_archive(archive, path)
    except RefusalError as problem:
        raise RefusalError(f"Cannot use {path}: {problem}.") from None
    except (tarfile.TarError, OSError, MemoryError, OverflowError):
        raise RefusalError(
            f"{path} is not a plain tar file, or is damaged; unpack it and name the {_META} file."
        ) from None


def _interpret_archive(archive: tarfile.TarFile, name: str) -> Metadata:
    members: dict[str, tarfile.TarInfo] = {}
    with suppress(tarfile.ReadError):  # it is cut short, which matters only if the samples are
        for member in islice(archive, _MOST_MEMBERS):
            if member.isfile() and not Path(member.name).name.startswith("._"):  # macOS's extras
                members[str(Path(member.name))] = member
    if not (recordings := [each for each in members if each.endswith(_META)]):
        raise RefusalError(f"it holds no {_META} file")
    if len(recordings) > 1:
        log.warning(f"Of the {len(recordings)} recordings in {name}, only the first is read.")
    text = archive.extractfile(members[recordings[0]])
    assert text
    metadata = _interpret(load_json(text), paths(recordings[0])[1])
    if not (data := members.get(metadata.data_path)) or data.issparse():
        raise RefusalError("its samples are missing, or stored with holes")
    return replace(metadata, extent=(data.offset_data, data.size))


def open_samples(stream: ByteInput, metadata: Metadata) -> PlainReader:
    if stream.size is None:
        stream.skip(sum(size for sample, size in metadata.headers if sample == 0))
        return PlainReader(stream, metadata.encoding)
    start, size = metadata.extent or (0, stream.size)
    if start + size > stream.size:
        log.warning(f"{stream.name} is cut short: it lacks {start + size - stream.size} bytes.")
    end = min(start + size - metadata.trailing_bytes, stream.size)
    stream.skip(start)
    total = max(0, end - start - sum(size for _, size in metadata.headers))
    return PlainReader(stream, metadata.encoding, total, _stretches(stream, metadata, end))


def _stretches(stream: ByteInput, metadata: Metadata, end: int) -> Stretches:
    for (before, _), (sample, header_size) in pairwise([(0, 0), *metadata.headers]):
        size = (sample - before) * metadata.encoding.frame_size
        yield max(0, min(size, end - stream.position))
        stream.skip(header_size)
    yield max(0, end - stream.position)


def _interpret(document: Any, data_path: str) -> Metadata:
    overall = _required(document, "global")
    datatype, captures = _required(overall, "core:datatype"), document.get("captures") or [{}]
    if not (isinstance(captures, list) and all(isinstance(each, dict) for each in captures)):
        raise RefusalError(_MISSHAPEN)
    if not (match := _DATATYPE.fullmatch(str(datatype))):
        raise RefusalError(f"the datatype {str(datatype)[:40]!r} is unknown")
    if overall.get("core:num_channels", 1) != 1:
        raise RefusalError("it has more than one channel")
    if dataset := overall.get("core:dataset"):
        if not (could_name_a_file(dataset) and Path(dataset).name):
            raise RefusalError("its core:dataset is not the name of a file")
        data_path = str(Path(data_path).with_name(Path(dataset).name))
    if (rate := _number(overall, "core:sample_rate")) and rate < 0:
        raise RefusalError("its core:sample_rate is negative")
    domain, number, byte_order = match.groups()
    sample_type = f"{'>' if byte_order == '_be' else '<'}{number[0]}{int(number[1:]) // 8}"
    first = min(_count(overall, "core:offset"), _count(captures[0], "core:sample_start"))
    tunings: list[Tuning] = []
    headers = []
    for capture in sorted(captures, key=lambda each: _count(each, "core:sample_start")):
        start = max(0, _count(capture, "core:sample_start") - first)
        centre = _number(capture, "core:frequency")
        if centre is not None and not (tunings and tunings[-1].centre == centre):
            tunings.append(Tuning(start, centre))
        if size := _count(capture, "core:header_bytes"):
            headers.append((start, size))
    encoding = Encoding(sample_type, 2 if domain == "c" else 1)
    trailing_bytes = _count(overall, "core:trailing_bytes")
    return Metadata(data_path, encoding, rate, tunings, headers, trailing_bytes)


def _count(section: dict[str, Any], key: str) -> int:
    return max(0, int(_number(section, key) or 0))


def _required(section: Any, key: str) -> Any:
    if not isinstance(section, dict):
        raise RefusalError(_MISSHAPEN)
    if key not in section:
        raise RefusalError(f"it has no {key}")
    return section[key]


def _number(section: dict[str, Any], key: str) -> float | None:
    if (value := section.get(key)) is None:
        return None
    if isinstance(value, str):  # as some recorders write them
        with suppress(RefusalError):
            value = parse_with(float, value)
    if not is_number(value):
        raise RefusalError(f"its {key} is not a number")
    return float(value)


def describe(encoding: Encoding, signal: Signal) -> str:
    """The text of a metadata file."""
    dtype = np.dtype(encoding.type)
    datatype = f"{'c' if signal.is_iq else 'r'}{dtype.kind}{8 * dtype.itemsize}"
    overall = {
        "core:datatype": datatype + ("_le" if dtype.itemsize > 1 else ""),
        "core:sample_rate": signal.rate,
        "core:recorder": "gr-modemkit",
        "core:version": "1.0.0",
    }
    capture: dict[str, float] = {"core:sample_start": 0}
    if signal.centre is not None:
        capture["core:frequency"] = signal.centre
    return (
        json.dumps({"global": overall, "captures": [capture], "annotations": []}, indent=2) + "\n"
    )
