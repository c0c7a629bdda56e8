"""The mode registry. Each module named `mode_*` here lists its entries in `MODES`.

An entry loads its blocks only when they are made, so listing the modes is quick.
"""

import pkgutil
from functools import cache
from importlib import import_module

from ..errors import RefusalError
from .entry import Mode

USUAL_MODE = "psk31"  # until the user chooses; it can be read from audio as well as I/Q


@cache
def all_modes() -> tuple[Mode, ...]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    modules = [import_module(f".{name}", __name__) for name in names if name.startswith("mode_")]
    return tuple(mode for module in modules for mode in module.MODES)


def mode_named(name: str) -> Mode:
    for mode in all_modes():
        if name in (mode.name, *mode.aliases):
            return mode
    raise RefusalError(f"There is no mode {name!r}.")


def monitor_of(mode: Mode, sideband: str) -> Mode:
    """The mode in which to hear one that gives no sound of its own."""
    if mode.receiver.monitor:
        return mode_named(mode.receiver.monitor)
    return next(each for each in all_modes() if each.receiver.plays_sideband == sideband)
