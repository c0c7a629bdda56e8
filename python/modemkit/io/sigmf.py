"""SigMF metadata: x.sigmf-meta describes the samples in x.sigmf-data."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import RefusalError
from ..parsing import parse_with
from .documents import could_name_a_file, is_number, read_json
from .encodings import Encoding
from .signals import Signal

_DATATYPE = re.compile(r"([cr])(f(?:32|64)|[iu](?:8|16|32))(_le|_be)?")
_META, _DATA = ".sigmf-meta", ".sigmf-data"
_MISSHAPEN = "it is not laid out as SigMF"


@dataclass(frozen=True)
class Metadata:
    data_path: str
    encoding: Encoding
    rate: float | None
    centre: float | None
    header_bytes: int
    is_retuned: bool  # later captures have other centres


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
    centres = [_number(capture, "core:frequency") for capture in captures]
    return Metadata(
        data_path=data_path,
        encoding=Encoding(sample_type, 2 if domain == "c" else 1),
        rate=rate,
        centre=centres[0],
        header_bytes=max(0, int(_number(captures[0], "core:header_bytes") or 0)),
        is_retuned=any(centre not in (None, centres[0]) for centre in centres),
    )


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
