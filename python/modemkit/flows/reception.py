"""Receiving: one mode's receiver on a run's source."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from ..blocks.pdus import EventTap
from ..errors import RefusalError
from ..events import Event
from ..io.endpoints import Sink
from ..modes.entry import Mode, Settings, Stream
from .run import Run
from .wiring import drift_compensation, stream_chain


class Reception:
    """`on_event` gets events with their absolute frequency, in a thread of the flowgraph.

    `sinks` take the mode's streams. `extras` names other outputs that the caller will connect to
    `built`. `on_end` follows the last event.
    """

    def __init__(
        self,
        run: Run,
        mode: Mode,
        settings: Settings,
        on_event: Callable[[Event], None] | None,
        sinks: Mapping[Stream, Sink] | None = None,
        extras: Collection[str] = (),
        on_end: Callable[[], None] = lambda: None,
    ) -> None:
        entry, sinks = mode.receiver, sinks or {}
        assert run.source
        source, self._signal = run.source, run.signal
        if self._signal.is_text:
            assert entry.transcript
            self.built = entry.transcript.build(settings)
        elif not (self._signal.is_iq or mode.audio_rate or (mode.voice and source.is_transceiver)):
            raise RefusalError(f"{mode.name.upper()} needs I/Q; choose another mode for audio.")
        else:
            wanted = frozenset([*extras, *(stream.name for stream in sinks)])
            self.built = entry.build(self._signal, settings, wanted)
        run.graph.connect(run.head, self.built.block)
        for stream, sink in sinks.items():
            chain = stream_chain(run.graph, self.built, stream, sink.signal.rate)
            run.end_in(sink, *chain, *drift_compensation(source, sink))
        if on_event:
            self._tap = EventTap(
                lambda event: on_event(source.locate(self._signal.locate(event))), on_end
            )
            run.graph.msg_connect((self.built.block, "events"), (self._tap, "events"))

    @property
    def has_more_events(self) -> bool:
        """Whether another will be handed on at once."""
        return self._tap.waiting > 0

    def change(self, settings: Settings) -> bool:
        """While it runs. Returns False, and changes nothing, if one needs a new receiver."""
        block = self.built.block
        if not all(hasattr(block, f"set_{name}") for name in settings):
            return False
        for name, value in settings.items():
            getattr(block, f"set_{name}")(value)
        return True

    def set_offset(self, offset: float) -> None:
        if offset != self._signal.offset:
            self.built.block.set_offset(offset)
            self._signal = replace(self._signal, offset=offset)
