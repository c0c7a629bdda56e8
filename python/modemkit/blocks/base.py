"""Base classes that keep GNU Radio's traps away from the blocks that derive from them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks, gr
from numpy.typing import DTypeLike

from .._native import input_has_ended
from ..arrays import Array
from ..errors import RefusalError
from .lifetime import free_the_disconnected, keep_while_connected

WORK_DONE = -1
WORK_CALLED_PRODUCE = -2


class Supervised:
    """What a `Flowgraph` asks of our blocks, from its own thread, while it runs."""

    is_live_source = False  # it loses samples if it is kept waiting

    def end(self) -> None:
        """Come to a proper end soon. It is for sources and radios to heed."""

    def check_health(self) -> None:
        """Raise RunError if the hardware has failed."""

    def has_sent_all(self) -> bool:
        """Whether this is a radio that has been given its last sample."""
        return False


class _KeepsItself:
    """Stays alive while a stock flowgraph holds it: one that Python frees crashes the process."""

    native: Any  # its C++ half

    def to_basic_block(self) -> Any:
        """GNU Radio calls this on whatever it connects."""
        keep_while_connected(self, self.native)
        return self.native.to_basic_block()


class Block(Supervised, _KeepsItself, gr.basic_block):
    """A Python block that fails cleanly.

    Left alone, an exception in `work` hangs the flowgraph, and one in a message handler goes
    unnoticed. Here it ends the block and is kept in `failure`, for `Flowgraph.run` to raise.
    """

    def __init__(
        self,
        inputs: Sequence[DTypeLike] = (),
        outputs: Sequence[DTypeLike] = (),
        optional_outputs: Sequence[DTypeLike] = (),
    ) -> None:
        every_output = [*outputs, *optional_outputs]
        signature = gr.gateway.py_io_signature(len(outputs), len(every_output), every_output)
        super().__init__(type(self).__name__, list(inputs), signature)
        free_the_disconnected()
        self.native = self.gateway
        self.failure: Exception | None = None
        self.log_failure = True  # a Flowgraph raises it instead

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        """What `general_work` is to other blocks."""
        raise NotImplementedError

    def general_work(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if self.failure is None:
            with self.guard():
                return self.step(inputs, outputs)
        return WORK_DONE

    def on_message(self, port: str, handler: Callable[[Any], None]) -> None:
        """Add an input port. A message that `handler` refuses with RefusalError is logged."""

        def guarded(message: Any) -> None:
            if self.failure is None:
                with self.guard():
                    try:
                        handler(message)
                    except RefusalError as refusal:
                        self.logger.warn(f"Dropped a message on {port}: {refusal}")

        # GNU Radio calls a handler by looking its name up on the block.
        guarded.__name__ = f"_on_{port}"
        setattr(self, guarded.__name__, guarded)
        self.message_port_register_in(pmt.intern(port))
        self.set_msg_handler(pmt.intern(port), guarded)

    def handle_waiting_messages(self) -> None:
        """The notice that a sender has finished can overtake its last messages."""
        for port, handler in self.msg_handlers.items():
            while (message := self.delete_head_nowait(port)) is not None:
                handler(message)

    def stop(self) -> bool:
        self.handle_waiting_messages()
        return True

    @contextmanager
    def guard(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.failure = self.failure or error
            if self.log_failure:
                self.logger.error(f"{type(error).__name__}: {error}")


class StreamBlock(Block):
    """A block with one input, whose outputs come in any amount at any time.

    A subclass implements `process`, and `finish` if it holds anything back. Both call `emit`.
    """

    most_items_per_call = 1 << 20  # lower it where the output is much larger than the input

    def __init__(
        self,
        input_type: DTypeLike,
        outputs: Sequence[DTypeLike] = (),
        optional_outputs: Sequence[DTypeLike] = (),
    ) -> None:
        super().__init__([input_type], outputs, optional_outputs)
        self.set_tag_propagation_policy(gr.TPP_DONT)
        self.items_processed = 0
        self._queues = [np.zeros(0, dtype) for dtype in (*outputs, *optional_outputs)]
        self._finished = False
        # One item stays in the buffer after it was processed. Without it, the scheduler would
        # retire a block that has no output before `finish` was called.
        self._kept = 0

    def process(self, items: Array) -> None:
        """Take the next items. The array is valid only during the call."""
        raise NotImplementedError

    def finish(self) -> None:
        """The input has ended."""

    def emit(self, items: Array, port: int = 0) -> None:
        queue = self._queues[port]
        self._queues[port] = np.concatenate([queue, items], dtype=queue.dtype)

    def tag_output(self, key: Any, position: int = 0) -> None:
        """Tag output 0: position 0 is the next item to be emitted, and -1 the last that was."""
        offset = self.nitems_written(0) + len(self._queues[0]) + position
        self.add_item_tag(0, offset, key, pmt.PMT_T)

    def forecast(self, room: int, input_count: int) -> list[int]:
        has_work = self._has_output() or input_has_ended(self.gateway, self._kept)
        return [self._kept if has_work else self._kept + 1]

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if not self._has_output():
            if self._finished:
                return WORK_DONE
            self._take(inputs[0])
        for port, queue in enumerate(self._queues):
            count = len(queue)  # what goes to an unconnected output is dropped
            if port < len(outputs):
                count = min(count, len(outputs[port]))
                outputs[port][:count] = queue[:count]
                self.produce(port, count)
            self._queues[port] = queue[count:]
        return WORK_CALLED_PRODUCE

    def _take(self, available: Array) -> None:
        items = available[self._kept :][: self.most_items_per_call]
        if len(items):
            self.process(items)
            self.items_processed += len(items)
            self.consume_each(self._kept + len(items) - 1)
            self._kept = 1
        elif input_has_ended(self.gateway, self._kept):
            self.finish()
            self._finished = True

    def _has_output(self) -> bool:
        return any(len(queue) for queue in self._queues)


class KeepsParts:
    """Holds on to every block that it connects: one that Python frees crashes the process."""

    parts: dict[int, Any]
    _message_wires: tuple[Any, ...] = ()

    def connect(self, *endpoints: Any) -> None:
        self._keep(endpoints)
        super().connect(*map(_native_end, endpoints))  # type: ignore[misc]

    def msg_connect(self, source: tuple[Any, str], sink: tuple[Any, str]) -> None:
        self._keep([source, sink])
        super().msg_connect(_native_end(source), _native_end(sink))  # type: ignore[misc]
        self._message_wires += ((_native_end(source), _native_end(sink)),)

    def take_apart(self) -> None:
        """A hierarchical block's wires hold the block itself, so its buffers would never go."""
        for source, sink in self._message_wires:
            with suppress(RuntimeError):  # which follows the removal of a wire from an input port
                super().msg_disconnect(source, sink)  # type: ignore[misc]
        self.disconnect_all()  # type: ignore[attr-defined]
        for part in self.parts.values():
            if isinstance(part, KeepsParts):
                part.take_apart()
        self.parts.clear()
        self._message_wires = ()

    def every_part(self) -> Iterator[Any]:
        """The connected blocks, and those inside our hierarchical ones."""
        for part in self.parts.values():
            yield part
            if isinstance(part, KeepsParts):
                yield from part.every_part()

    def _keep(self, endpoints: Sequence[Any]) -> None:
        blocks = (point[0] if isinstance(point, tuple) else point for point in endpoints)
        self.parts.update((id(block), block) for block in blocks if block is not self)


def _native_end(point: Any) -> Any:
    """So that a block that is kept as a part does not keep itself too."""
    if isinstance(point, tuple):
        return _native_end(point[0]), point[1]
    return point.native if isinstance(point, _KeepsItself) else point


class Hier(Supervised, _KeepsItself, KeepsParts, gr.hier_block2):
    """A hierarchical block."""

    def __init__(self, inputs: Sequence[DTypeLike], outputs: Sequence[DTypeLike]) -> None:
        gr.hier_block2.__init__(self, type(self).__name__, _signature(inputs), _signature(outputs))
        free_the_disconnected()
        self.native = self._impl
        self.parts = {}
        self.output_types = outputs

    def offer(self, source: Any, port: int) -> None:
        """Make `source` an output that may be left unconnected."""
        self.connect(source, (self, port))
        self.connect(source, blocks.null_sink(self.output_signature().sizeof_stream_item(port)))

    def offer_events(self, *sources: Any) -> None:
        self.offer_messages("events", *sources)

    def offer_messages(self, port: str, *sources: Any) -> None:
        self.message_port_register_hier_out(port)
        for source in sources:
            self.msg_connect((source, port), (self, port))

    def accept_messages(self, port: str, sink: Any) -> None:
        self.message_port_register_hier_in(port)
        self.msg_connect((self, port), (sink, port))


def has_events(block: Any) -> bool:
    """Whether a block, hierarchical or not, has a message port of that name."""
    port = pmt.intern("events")
    return bool(block.has_msg_port(port) or block.message_port_is_hier(port))


def _signature(types: Sequence[DTypeLike]) -> Any:
    sizes = [np.dtype(item_type).itemsize for item_type in types]
    return gr.io_signature.makev(len(sizes), len(sizes), sizes or [0])
