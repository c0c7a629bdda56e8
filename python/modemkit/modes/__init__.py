"""The mode registry. Each module named `mode_*` here lists its entries in `MODES`.

An entry loads its blocks only when they are made, so listing the modes is quick.
"""

import pkgutil
from functools import cache
from importlib import import_module

from .entry import Mode


@cache
def all_modes() -> tuple[Mode, ...]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    modules = [import_module(f".{name}", __name__) for name in names if name.startswith("mode_")]
    return tuple(mode for module in modules for mode in module.MODES)
