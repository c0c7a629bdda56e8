"""Blocks that connect a flowgraph to plain Python functions."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import DTypeLike

from ..arrays import Array
from .base import WORK_DONE, Block

_PIECE_BYTES = 1 << 19  # read at a time; more would miss the cache, and be mapped afresh each time


class CallSource(Block):
    """Streams what `read(most)` returns, until that is None. It should not wait for long."""

    def __init__(self, item_type: DTypeLike, read: Callable[[int], Array | None]) -> None:
        super().__init__(outputs=[item_type])
        self._read, self._told_to_end = read, False
        self.set_blkd_input_timer_value(1)  # ms that the scheduler rests after an empty read

    def end(self) -> None:
        self._told_to_end = True

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        out, count = outputs[0], 0
        while count < len(out) and not self._told_to_end:
            most = min(len(out) - count, _PIECE_BYTES // out.itemsize)
            if (items := self._read(most)) is None:
                self.end()
                break
            out[count : count + len(items)] = items
            count += len(items)
            if len(items) < most:
                break
        return WORK_DONE if self._told_to_end and not count else count


class CallSink(Block):
    """Hands its input to `write`. The array is valid only during the call."""

    def __init__(self, item_type: DTypeLike, write: Callable[[Array], object]) -> None:
        super().__init__(inputs=[item_type])
        self._write = write
        self.items_written = 0

    def forecast(self, room: int, input_count: int) -> list[int]:
        return [1]

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        self._write(inputs[0])
        self.items_written += len(inputs[0])
        self.consume_each(len(inputs[0]))
        return 0


def array_source(items: Array, repeat: bool = False) -> CallSource:
    """Streams an array once, or without end."""
    position = 0

    def read(most: int) -> Array | None:
        nonlocal position
        part = items[position : position + most]
        position = (position + len(part)) % len(items) if repeat else position + len(part)
        return part if len(part) else None

    return CallSource(items.dtype, read)


class Collector(CallSink):
    """Keeps its whole input."""

    def __init__(self, item_type: DTypeLike) -> None:
        self._pieces: list[Array] = [np.zeros(0, item_type)]
        super().__init__(item_type, lambda items: self._pieces.append(items.copy()))

    def items(self) -> Array:
        return np.concatenate(self._pieces)
