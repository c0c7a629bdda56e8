"""Running a flowgraph to a clean end."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from gnuradio import gr

from .._native import pad_stream
from ..errors import RunError
from .base import Block, KeepsParts, Supervised
from .pdus import EventTap
from .shedding import Shedder

_POLL_SECONDS = 0.1
_DRAIN_SECONDS = 2.0  # for what is on its way to reach the outputs, after an interrupt
_STOP_SECONDS = 3.0  # for blocks to obey stop()


class Flowgraph(KeepsParts, gr.top_block):
    """A top block whose `run` raises what its blocks raised, and ends well on Ctrl-C or SIGTERM."""

    # Graphs with a block that would not stop. Destroying one hangs, and so does an ordinary exit.
    abandoned: ClassVar[list["Flowgraph"]] = []

    def __init__(self) -> None:
        gr.top_block.__init__(self, "modemkit")
        self.parts = {}
        self.interrupted = False
        self._gates: list[pad_stream] = []

    def gate(self, source: Any, *chain: Any) -> pad_stream:
        """Connect `source`, through any `chain`, to a block that counts and can end its items.

        On an interrupt, decoders then finish as they do at the end of a file.
        """
        gate = pad_stream((source, *chain)[-1].output_signature().sizeof_stream_item(0))
        self.connect(source, *chain, gate)
        self._gates.append(gate)
        return gate

    def use_large_buffers(self, items: int) -> None:
        """Trade delay for speed: every call of a Python block costs about 0.1 ms."""
        for block in self.every_part():
            if hasattr(block, "detail") and block.output_signature().max_streams():
                for port in range(max(1, block.output_signature().max_streams())):
                    block.set_min_output_buffer(port, items)

    def end_input(self) -> None:
        """End the streams at their gates, and let the run finish with what has passed them."""
        for gate in self._gates:
            gate.end()

    def interrupt(self) -> None:
        """End the run early. Safe to call from any thread."""
        self.interrupted = True

    def run(self, on_tick: Callable[[], None] = lambda: None) -> None:
        """Run to the end, calling `on_tick` about ten times a second."""
        ours = [part for part in self.every_part() if isinstance(part, Supervised)]
        guarded = [part for part in ours if isinstance(part, Block)]
        for block in guarded:
            block.log_failure = False
        is_live = any(part.is_live_source for part in ours)
        shedders = [Shedder(part) for part in ours if is_live and isinstance(part, EventTap)]

        with _on_stop_signals(self.interrupt):
            self.start()
            waiter = threading.Thread(
                target=gr.top_block_wait_unlocked, args=[self._impl], daemon=True
            )
            waiter.start()
            try:
                while waiter.is_alive() and not self.interrupted:
                    if any(b.failure for b in guarded) or any(p.has_sent_all() for p in ours):
                        break
                    for part in ours:
                        part.check_health()
                    for shedder in shedders:
                        shedder.shed()
                    on_tick()
                    waiter.join(_POLL_SECONDS)
            finally:
                has_stopped = self._wind_down(waiter, ours)
                for shedder in shedders:
                    shedder.report()

        for block in guarded:
            if block.failure:
                raise block.failure
        if not has_stopped:
            raise RunError("An input or output stopped responding and was abandoned.")

    def release(self) -> None:
        """Let go of every block for good, so that a radio among them can be closed."""
        if self.parts and self not in self.abandoned:
            self.take_apart()
            self._impl = None

    def _wind_down(self, waiter: threading.Thread, ours: list[Supervised]) -> bool:
        self.end_input()
        for part in ours:
            part.end()
        if self._gates or any(type(part).end is not Supervised.end for part in ours):
            waiter.join(_DRAIN_SECONDS)
        self.stop()
        waiter.join(_STOP_SECONDS)
        if waiter.is_alive():
            self.abandoned.append(self)
        return not waiter.is_alive()


@contextmanager
def _on_stop_signals(action: Callable[[], None]) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield  # only the main thread may set handlers
        return
    # Under nohup, a hang-up stays ignored.
    numbers = [
        number
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN
    ]
    before = {number: signal.signal(number, lambda *_: action()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
