"""One run of a flowgraph: its files, its source and sinks, and what is said when it has ended."""

import logging
from collections.abc import Callable
from typing import Any, Self

from ..blocks.flowgraph import Flowgraph
from ..errors import RefusalError, RunError, TimeLimitError
from ..io.endpoints import Sink, Source
from ..io.files import Files
from ..io.rig.blocks import KeyedSoundCard
from ..io.signals import Signal
from ..io.sound_card import SoundCard, SoundCardSource

log = logging.getLogger(__name__)

_FILE_BUFFER_ITEMS = 1 << 17
_WIDE_BUFFER_ITEMS = 1 << 20  # so that a call still covers a good part of a second


class Run:
    """Enter it, open its ends in `files`, wire flows into it, and call `to_the_end`.

    An interrupt ends the source, and lets what is on its way arrive. With `stops_at_once` it ends
    the outputs too.
    """

    def __init__(self, stops_at_once: bool = False) -> None:
        self.graph, self.files = Flowgraph(), Files()
        self.source: Source | None = None
        self.head: Any = None  # the block to connect in the source's place
        self._sinks: list[Sink] = []
        self._stops_at_once = stops_at_once
        self._tail: Any = None
        self._on_tick: list[Callable[[], None]] = []
        self._on_success: list[Callable[[], None]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: Any) -> None:
        self.files.callback(self.graph.release)  # before the radios in it are closed
        self.files.__exit__(*exception)

    def start_from(self, source: Source) -> Source:
        self.source, self.head = source, self.graph.gate(source.block)
        return source

    def end_in(self, sink: Sink, *chain: Any) -> None:
        """Connect `chain` to a sink."""
        self._sinks.append(sink)
        if self._stops_at_once:
            self._tail = self.graph.gate(*chain)
        self.graph.connect(*([self._tail] if self._stops_at_once else chain), sink.block)

    def every_tick(self, action: Callable[[], None]) -> None:
        """About ten times a second. What it raises ends the run."""
        self._on_tick.append(action)

    def after_success(self, action: Callable[[], None]) -> None:
        self._on_success.append(action)

    def cut(self) -> None:
        """Interrupt it, and unkey a transceiver at once. Safe to call from any thread."""
        self.graph.interrupt()
        for sink in self._sinks:
            if isinstance(sink.block, KeyedSoundCard):
                sink.block.cut()

    @property
    def is_on_air(self) -> bool:
        """Whether a transceiver is keyed."""
        return any(sink.is_on_air for sink in self._sinks)

    @property
    def signal(self) -> Signal:
        assert self.source
        return self.source.signal

    @property
    def seconds_read(self) -> float:
        return float(self.head.items_passed() / self.signal.rate)

    @property
    def seconds_written(self) -> float:
        """So far, in a run that `stops_at_once`."""
        return float(self._tail.items_passed() / self._sinks[-1].signal.rate) if self._tail else 0

    def readings(self) -> list[str]:
        """For a status line: what a transceiver is doing, and a sound card's input level."""
        ends = [self.source, *self._sinks]
        parts = [str(end.dial.reading) for end in ends if end and end.dial][:1]
        if self.source and isinstance(self.source.block, SoundCardSource):
            parts.append(self.source.block.meter.reading())
        return parts

    def to_the_end(self, on_start: Callable[[], None] = lambda: None) -> None:
        """`on_start` is called when nothing more can be refused, and the outputs are open."""
        self._size_buffers()
        self.files.open_outputs()
        on_start()
        try:
            self.graph.run(self._tick)
        except RefusalError as late_refusal:
            raise RunError(late_refusal) from None
        for part in self.graph.every_part():
            if isinstance(part, SoundCard):
                part.check_presence()
        for sink in self._sinks:
            _account_for(sink)
        for action in self._on_success:
            action()

    def _tick(self) -> None:
        for action in self._on_tick:
            action()

    def _size_buffers(self) -> None:
        """From a file to files, delay does not matter."""
        if self.source and self.source.length and not any(sink.is_live for sink in self._sinks):
            self.graph.use_large_buffers(_FILE_BUFFER_ITEMS)
            if self.signal.rate > _FILE_BUFFER_ITEMS:
                for block in (self.source.block, self.head):
                    block.set_min_output_buffer(0, _WIDE_BUFFER_ITEMS)


# Takes a run to its end, and shows a line of status meanwhile. It is for jobs of several runs.
Runner = Callable[[Run, Callable[[], str]], None]


def _account_for(sink: Sink) -> None:
    if getattr(sink.block, "reached_time_limit", False):
        raise TimeLimitError("The transmission was cut off at its time limit.")
    if not sink.is_live and sink.name != "-" and sink.block.items_written:
        log.info(f"Wrote {sink.block.items_written / sink.signal.rate:.1f} s to {sink.name}.")
