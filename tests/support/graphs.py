"""Running one block on an array, or on pieces as they come."""

from typing import Any, NamedTuple

import numpy as np
from gnuradio.modemkit.arrays import Array
from gnuradio.modemkit.blocks.base import has_events
from gnuradio.modemkit.blocks.endpoints import CallSource, Collector, array_source
from gnuradio.modemkit.blocks.flowgraph import Flowgraph
from gnuradio.modemkit.blocks.pdus import EventTap
from gnuradio.modemkit.events import Event
from numpy.typing import DTypeLike


class Result(NamedTuple):
    outputs: list[Array]
    events: list[Event]


def run_block(
    block: Any, items: Array, *output_types: DTypeLike, chunk: int | None = None
) -> Result:
    """Feed `items` to `block`, at most `chunk` at a time, and collect its first outputs."""
    graph, source, events = Flowgraph(), array_source(items), []
    if chunk:
        source.set_max_noutput_items(chunk)
    graph.connect(source, block)
    collectors = [Collector(item_type) for item_type in output_types]
    for port, collector in enumerate(collectors):
        graph.connect((block, port), collector)
    if has_events(block):
        graph.msg_connect((block, "events"), (EventTap(events.append), "events"))
    graph.run()
    graph.release()  # its buffers are shared memory, of which the system has only so many
    return Result([collector.items() for collector in collectors], events)


def fed_from(pieces: list[Array]) -> CallSource:
    """A source that gives what is put in the list, and meanwhile nothing."""

    def read(most: int) -> Array:
        if not pieces:
            return np.zeros(0, np.complex64)
        piece, *rest = np.split(pieces.pop(0), [most])
        pieces[:0] = filter(len, rest)
        return piece

    return CallSource(np.complex64, read)
