"""Keeping a Python block alive while a stock flowgraph, which holds only its C++ half, uses it."""

import threading
from typing import Any, NamedTuple

from .._native import owner_count


class _Kept(NamedTuple):
    block: Any
    native: Any
    own_owners: int  # of its C++ half, before it was connected
    thread: int


_kept: dict[int, _Kept] = {}


def keep_while_connected(block: Any, native: Any) -> None:
    """Call this just before a flowgraph takes `native`, the block's C++ half."""
    _kept.setdefault(id(block), _Kept(block, native, owner_count(native), threading.get_ident()))


def free_the_disconnected() -> None:
    """Those of other threads stay, since one of them may be about to be connected."""
    for key, kept in _kept.copy().items():
        if kept.thread == threading.get_ident() and owner_count(kept.native) <= kept.own_owners:
            del _kept[key]
