"""Setters for a control in a window, where an exception would abort the process."""

from collections.abc import Callable
from typing import Any

from gnuradio import gr

from ..errors import RefusalError


class _Setters:
    def __init__(self, block: Any) -> None:
        self._block = block

    def __getattr__(self, name: str) -> Callable[[Any], None]:
        setter = getattr(self._block, name)

        def set_or_warn(value: Any) -> None:
            try:
                setter(value)
            except RefusalError as refusal:
                gr.logger(self._block.name()).warn(f"{refusal} The old value is kept.")

        return set_or_warn


def live(block: Any) -> Any:
    """The block's setters, as in `live(receiver).set_tone(hz)`. They warn of a wrong value."""
    return _Setters(block)
