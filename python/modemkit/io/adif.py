"""A log of contacts in the ADI form of ADIF 3 (adif.org)."""

import fcntl
import os
import re
import shutil
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from .. import __version__
from ..errors import RefusalError, reason

Record = Mapping[str, str]  # by the names of fields, in capitals

_LARGEST_MB = 64  # some 200,000 contacts
_VERSION = "3.1.4"
_TAG = re.compile(r"<([^<>:,{}]+)(?::([0-9]{1,9})(?::[A-Za-z])?)?>")
# ADI is ASCII, and many readers look for tags without counting characters.
_STAND_INS = str.maketrans("<>ØøÆæŁłĐđ", "()OoAaLlDd") | {ord("ß"): "ss"}
_BANDS_MHZ = {  # ADIF's Band Enumeration
    "2190m": (0.1357, 0.1378),
    "630m": (0.472, 0.479),
    "160m": (1.8, 2),
    "80m": (3.5, 4),
    "60m": (5.06, 5.45),
    "40m": (7, 7.3),
    "30m": (10.1, 10.15),
    "20m": (14, 14.35),
    "17m": (18.068, 18.168),
    "15m": (21, 21.45),
    "12m": (24.89, 24.99),
    "10m": (28, 29.7),
    "6m": (50, 54),
    "4m": (70, 71),
    "2m": (144, 148),
    "1.25m": (222, 225),
    "70cm": (420, 450),
    "33cm": (902, 928),
    "23cm": (1240, 1300),
    "13cm": (2300, 2450),
    "9cm": (3300, 3500),
    "6cm": (5650, 5925),
    "3cm": (10000, 10500),
}


def band_of(hz: float) -> str:
    """Empty outside the amateur bands."""
    return next((name for name, (low, high) in _BANDS_MHZ.items() if low <= hz / 1e6 <= high), "")


def parse_log(stored: bytes) -> tuple[list[Record], bool]:
    """Its whole records, and whether nothing but white space follows them or the header."""
    text, position, whole = stored.decode("latin-1"), 0, 0  # lengths are counted in bytes
    records: list[Record] = []
    fields: dict[str, str] = {}
    while tag := _TAG.search(text, position):
        name, position = tag[1].upper(), tag.end() + int(tag[2] or 0)
        if name in ("EOH", "EOR"):
            records += [fields] * (name == "EOR")
            fields, whole = {}, position
        else:
            fields[name] = stored[tag.end() : position].decode(errors="replace")
    return records, not stored[whole:].strip()


def read_log(path: Path) -> list[Record]:
    """One that does not exist yet is empty."""
    try:
        return parse_log(_read(path))[0]
    except OSError as error:
        raise RefusalError(f"Cannot read the log {path}: {reason(error)}.") from None


def add_to_log(path: Path, record: Record) -> None:
    """The log is replaced by a longer copy, so a crash or a full disk leaves it as it was."""
    path = Path(os.path.realpath(path))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            fcntl.flock(folder, fcntl.LOCK_EX)  # against another analyzer
            _replace(path, _continued(path) + _spelt(record, "<EOR>"))
            os.fsync(folder)
        finally:
            os.close(folder)
    except OSError as error:
        raise RefusalError(f"Cannot write the log {path}: {reason(error)}.") from None


def _read(path: Path) -> bytes:
    if not path.exists():
        return b""
    if not path.is_file():
        raise RefusalError(f"The log {path} is no ordinary file; name another.")
    if path.stat().st_size > _LARGEST_MB << 20:
        raise RefusalError(f"The log {path} is over {_LARGEST_MB} MB; name another.")
    return path.read_bytes()


def _continued(path: Path) -> bytes:
    """What a new record comes after."""
    stored = _read(path)
    if not stored.strip():
        header = {"ADIF_VER": _VERSION, "PROGRAMID": "modemkit", "PROGRAMVERSION": __version__}
        return b"A log of contacts\n" + _spelt(header, "<EOH>")
    if not parse_log(stored)[1]:
        raise RefusalError(
            f"{path} is not an ADIF log that ends with a whole record; mend it, or name another."
        )
    return stored if stored.endswith(b"\n") else stored + b"\n"


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{path.name}.new")
    try:
        with draft.open("wb") as file:
            if path.exists():
                path.open("ab").close()  # a log that is read-only stays as it is
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _spelt(record: Record, end: str) -> bytes:
    values = ((name, _in_ascii(value)) for name, value in record.items())
    fields = (f"<{name}:{len(value)}>{value}" for name, value in values if value)
    return " ".join([*fields, end]).encode() + b"\n"


def _in_ascii(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).translate(_STAND_INS)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub("[^ -~]", "?", " ".join(plain.split()))
