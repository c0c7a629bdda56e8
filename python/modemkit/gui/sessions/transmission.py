"""One transmission, to a radio, a file or the sound card."""

import logging
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gnuradio import blocks, gr

from ...blocks.endpoints import CallSink
from ...blocks.flowgraph import Flowgraph
from ...blocks.tuning import upconverter
from ...dsp.level import LevelMeter
from ...flows.wiring import feed_stream, open_stream
from ...io.endpoints import Sink, Source, open_source, plan_sink
from ...io.files import Files
from ...io.messages import ByteMessages, TextMessages
from ...io.radios.devices import names_a_radio
from ...io.signals import Hints, Signal
from ...modes.entry import Medium, Mode, Settings, Stream, Unit
from .session import Session

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Order:
    """What to send, and where."""

    mode: Mode | None  # None replays I/Q
    output: str
    hints: Hints  # of the output
    settings: Settings = field(default_factory=dict)
    text: str = ""
    input: str = ""  # a file, or the sound card
    input_rate: float | None = None  # of I/Q whose file does not tell


def sendable_sound(mode: Mode) -> Stream | None:
    streams = mode.transmitter.streams if mode.transmitter else ()
    return next((stream for stream in streams if stream.medium is not Medium.BITS), None)


class Transmission(Session):
    def __init__(self, order: Order, protected: str = "") -> None:
        """The file `protected` is being read elsewhere, and is never overwritten."""
        super().__init__()
        self.order, self.meter = order, LevelMeter()
        self.seconds: float | None = None  # that it will last, where that is known
        self._protected = protected
        self._sink: Sink | None = None
        self._input_gate: Any = None
        self._output_gate: Any = None
        self._rehearsal: Flowgraph | None = None

    @property
    def seconds_sent(self) -> float:
        if not (self._sink and self._output_gate):
            return 0
        return float(self._output_gate.items_passed() / self._sink.signal.rate)

    def finish(self) -> None:
        """End the input, and let the last word go out."""
        if self._input_gate:
            self._input_gate.end()
        else:
            self.stop()

    def stop(self) -> None:
        super().stop()
        if rehearsal := self._rehearsal:
            rehearsal.interrupt()

    def wire(self, files: Files) -> None:
        if self._protected:
            files.note_input(self._protected, Path(self._protected).stat())
        mode = self.order.mode
        output, sink = self._wire_mode(mode, files) if mode else self._wire_replay(files)
        self._sink, self._output_gate = sink, self.graph.gate(output)
        self.graph.connect(self._output_gate, sink.block)

    def clean_up(self) -> None:
        if self.problem or not self._sink:
            return
        if not self._sink.is_live:
            log.info(f"Wrote {self.seconds_sent:.1f} s to {self._sink.name}.")
        if getattr(self._sink.block, "reached_time_limit", False):
            log.warning("The transmission was cut off at its time limit.")
        elif advice := self.meter.advice():
            log.warning(f"The sound {advice}")

    def _wire_replay(self, files: Files) -> tuple[Any, Sink]:
        source = open_source(files, self.order.input, Hints(self.order.input_rate).for_iq())
        rate = source.signal.rate
        hints = replace(self.order.hints.for_iq(width=rate), usual_centre=source.signal.centre)
        sink = plan_sink(files, self.order.output, hints, lambda is_iq: rate)
        converter = upconverter(sink.signal.rate, rate, "iq", sink.signal.offset)
        self.graph.connect(self._start_from(source), converter)
        return converter, sink

    def _wire_mode(self, mode: Mode, files: Files) -> tuple[Any, Sink]:
        assert mode.transmitter
        order, stream = self.order, sendable_sound(mode) if self.order.input else None
        source = open_stream(stream, order.input, files) if stream else None
        if not source:
            self.seconds = self._rehearse(mode)
        hints = mode.narrow(order.hints)
        if names_a_radio(order.output):
            hints = hints.for_iq(mode.iq_rate)
        sink = plan_sink(files, order.output, hints, mode.default_rate)
        block = self._build(mode, sink.signal, stream)
        if stream and source:
            start = self._start_from(source)
            feed_stream(self.graph, start, source.signal.rate, stream, block)
            self.graph.connect(start, CallSink(source.signal.item_type, self.meter.add))
        return block, sink

    def _build(self, mode: Mode, signal: Signal, stream: Stream | None) -> Any:
        entry, text = mode.transmitter, self.order.text
        assert entry
        block = entry.build(signal, self.order.settings, stream.name if stream else None).block
        if entry.messages and entry.messages.unit is Unit.BYTES:
            block.modulator.feed_from(ByteMessages(text).read, live=False)
        elif entry.messages:
            messages = TextMessages(text, entry.messages.unit is Unit.LINES, entry.messages.check)
            messages.read_ahead()
            block.modulator.feed_from(messages.read, live=False)
        return block

    def _rehearse(self, mode: Mode) -> float | None:
        """Send the text to nowhere, to learn how long it takes."""
        assert mode.transmitter
        if not mode.transmitter.messages:
            return None
        self._rehearsal = graph = Flowgraph()
        counter = graph.gate(self._build(mode, Signal(mode.iq_rate, is_iq=True), None))
        graph.connect(counter, blocks.null_sink(gr.sizeof_gr_complex))
        graph.run()
        graph.release()
        return float(counter.items_passed() / mode.iq_rate)

    def _start_from(self, source: Source) -> Any:
        self.seconds = source.length / source.signal.rate if source.length else None
        self._input_gate = self.graph.gate(source.block)
        return self._input_gate
