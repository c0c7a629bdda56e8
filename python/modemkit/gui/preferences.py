"""What the analyzer remembers between runs, in the user's config folder."""

import json
import logging
import os
from dataclasses import asdict, dataclass, field
from itertools import count
from pathlib import Path

from ..blocks.tuning import SIDEBANDS
from ..errors import RefusalError, reason
from ..io.documents import read_json
from ..io.radios.settings import DIRECT_SAMPLING, USUAL_TIME_LIMIT
from ..io.rig.blocks import USUAL_LEAD
from ..io.signals import Hints
from ..modes import USUAL_MODE, all_modes
from .macros import Macro, usual_macros
from .salvage import Salvage
from .tuning import readable

log = logging.getLogger(__name__)

_MOST_NAMED = 5  # bad values in one warning

Value = bool | float | str


@dataclass
class Bookmark:
    mode: str
    freq: float
    name: str = "Unnamed"
    sideband: str = field(default="upper", metadata={"choices": SIDEBANDS})
    settings: dict[str, Value] = field(default_factory=dict)


@dataclass
class RadioMemory:
    freq: float = 100e6
    rate: float = 0  # 0 lets the radio choose
    ppm: float = 0
    direct_sampling: str = field(default="", metadata={"choices": ("", *DIRECT_SAMPLING)})
    agc: bool = False
    gains: dict[str, float] = field(default_factory=dict)


@dataclass
class WaterfallMemory:
    level: float = 0  # dB by which it is brighter
    range: float = 0  # dB from the first colour to the last; 0 suits it to the signals
    speed: float = 0  # rows a second; 0 suits them to the mode


@dataclass
class Operator:
    call: str = ""
    locator: str = ""
    name: str = ""
    qth: str = ""


@dataclass
class Transceiver:
    input: str = ""  # the sound card that it plays into; the usual one if empty
    output: str = ""  # and the one that it listens to
    rig: str = ""  # the address of its rigctld
    ptt: str = ""
    lead: float = USUAL_LEAD
    level: float = 0  # dB
    time_limit: float = USUAL_TIME_LIMIT

    @property
    def hints(self) -> Hints:
        """Of its output."""
        keying = {"rig": self.rig, "ptt": self.ptt, "lead": self.lead}
        return Hints(radio={"time_limit": self.time_limit}, transceiver=keying)


@dataclass
class Preferences:
    mode: str = USUAL_MODE
    settings: dict[str, dict[str, Value]] = field(default_factory=dict)  # by mode
    volume: float = 0.7
    peak_hold: bool = False
    waterfall: WaterfallMemory = field(default_factory=WaterfallMemory)
    folder: str = ""  # for recordings; the home folder if empty
    places: dict[str, str] = field(default_factory=dict)  # the last file or address of each kind
    radios: dict[str, RadioMemory] = field(default_factory=dict)
    bookmarks: list[Bookmark] = field(default_factory=list)
    geometry: str = ""  # of the window, as Qt saves it
    operator: Operator = field(default_factory=Operator)
    transceiver: Transceiver = field(default_factory=Transceiver)
    speaker: str = ""  # a sound card; the usual one if empty
    sending: dict[str, dict[str, Value]] = field(default_factory=dict)  # own options, by mode
    macros: list[Macro] = field(default_factory=usual_macros)
    logbook: str = ""  # the ADIF file; in the user's data folder if empty

    def macro(self, index: int) -> Macro:
        return self.macros[index] if index < len(self.macros) else Macro()


def preferences_path() -> Path:
    return Path(
        os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "modemkit/analyzer.json"
    )


def load_preferences() -> Preferences:
    """A bad value costs only itself, and the file that held it is kept."""
    path, salvage = preferences_path(), Salvage()
    if not os.path.exists(path):  # noqa: PTH110, since Path.exists raises for a forbidden folder
        return Preferences()
    try:
        preferences = salvage.read(Preferences, read_json(path))
    except RefusalError as problem:
        _set_aside(path, f"The settings cannot be used: {problem}.")
        return Preferences()
    if lost := [*salvage.lost, *_drop_unreadable_options(preferences)]:
        more = f" and {len(lost) - _MOST_NAMED} more" if len(lost) > _MOST_NAMED else ""
        trouble = f"Left out of the settings as damaged: {', '.join(lost[:_MOST_NAMED])}{more}."
        if _set_aside(path, trouble):
            save_preferences(preferences)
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


def _drop_unreadable_options(preferences: Preferences) -> list[str]:
    """Returns their names. Modes and options from other versions are left alone."""
    places = [(f"settings.{name}", name, stored) for name, stored in preferences.settings.items()]
    places += [
        (f"the bookmark {m.name}'s settings", m.mode, m.settings) for m in preferences.bookmarks
    ]
    modes, lost = {mode.name: mode for mode in all_modes()}, []
    for place, name, stored in places:
        if mode := modes.get(name):
            known = stored.keys() & {option.name for option in mode.receiver.options}
            for option in sorted(known - readable(mode, stored).keys()):
                del stored[option]
                lost.append(f"{place}.{option}")
    return lost


def _set_aside(path: Path, trouble: str) -> bool:
    """Returns whether that could be done."""
    names = (path.with_suffix(f".damaged-{number}.json") for number in count(1))
    try:
        aside = path.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        log.warning(f"{trouble} Cannot set {path} aside: {reason(error)}.")
        return False
    log.warning(f"{trouble} The file as it was has been set aside as {aside}.")
    return True
