"""What the analyzer remembers between runs, in the user's config folder."""

import json
import logging
import math
import os
from dataclasses import asdict, dataclass, field, is_dataclass
from itertools import count
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from ..errors import reason
from ..modes import USUAL_MODE

log = logging.getLogger(__name__)

Value = bool | float | str


@dataclass
class Bookmark:
    name: str
    mode: str
    freq: float
    sideband: str = "upper"
    settings: dict[str, Value] = field(default_factory=dict)


@dataclass
class RadioMemory:
    freq: float = 100e6
    rate: float = 0  # 0 lets the radio choose
    ppm: float = 0
    direct_sampling: str = ""
    agc: bool = False
    gains: dict[str, float] = field(default_factory=dict)


@dataclass
class Preferences:
    mode: str = USUAL_MODE
    settings: dict[str, dict[str, Value]] = field(default_factory=dict)  # by mode
    volume: float = 0.7
    peak_hold: bool = False
    folder: str = ""  # for recordings; the home folder if empty
    places: dict[str, str] = field(default_factory=dict)  # the last file or address of each kind
    radios: dict[str, RadioMemory] = field(default_factory=dict)
    bookmarks: list[Bookmark] = field(default_factory=list)
    geometry: str = ""  # of the window, as Qt saves it


def preferences_path() -> Path:
    return Path(
        os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "modemkit/analyzer.json"
    )


def load_preferences() -> Preferences:
    path = preferences_path()
    try:
        preferences: Preferences = _read(Preferences, json.loads(path.read_bytes()))
    except (FileNotFoundError, NotADirectoryError):
        return Preferences()
    except (OSError, ValueError, TypeError, OverflowError, RecursionError):
        _set_aside(path)
        return Preferences()
    return preferences


def save_preferences(preferences: Preferences) -> None:
    path = preferences_path()
    draft = path.with_suffix(f".{os.getpid()}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(json.dumps(asdict(preferences), indent=2) + "\n")
        draft.replace(path)  # so that a crash or a full disk leaves the old file whole
    except OSError as error:
        log.warning(f"Cannot save the settings in {path}: {reason(error)}.")


def _set_aside(path: Path) -> None:
    names = (path.with_suffix(f".damaged-{number}.json") for number in count(1))
    try:
        aside = path.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        log.warning(f"Cannot read the settings in {path}: {reason(error)}.")
    else:
        log.warning(f"The settings were damaged, and have been set aside as {aside}.")


def _read(kind: Any, stored: Any) -> Any:
    """`stored` as the annotated type `kind`. Keys from other versions are ignored."""
    origin, parts = get_origin(kind), get_args(kind)
    if is_dataclass(kind) and isinstance(kind, type) and isinstance(stored, dict):
        kinds = get_type_hints(kind)
        return kind(**{key: _read(kinds[key], stored[key]) for key in kinds.keys() & stored.keys()})
    if origin is dict and isinstance(stored, dict):
        return {key: _read(parts[1], value) for key, value in stored.items()}
    if origin is list and isinstance(stored, list):
        return [_read(parts[0], value) for value in stored]
    allowed = parts if origin is UnionType else (kind,)
    if type(stored) in (int, float) and float in allowed and math.isfinite(stored):
        return stored
    if type(stored) in (bool, str) and type(stored) in allowed:
        return stored
    raise TypeError(f"{stored!r} is no {kind}")
