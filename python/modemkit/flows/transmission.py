"""Transmitting: one mode's transmitter, from a text, a file or a microphone."""

import logging
import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from gnuradio import blocks, gr

from ..blocks.base import Hier, has_events
from ..blocks.bursts import BurstSource
from ..blocks.endpoints import CallSink
from ..blocks.pdus import EventTap
from ..dsp.level import LevelMeter
from ..errors import RefusalError
from ..events import Event
from ..io.byte_input import ByteInput
from ..io.endpoints import Sink, Source, open_bytes
from ..io.files import STANDARD_OUTPUT
from ..io.messages import ByteMessages, TextMessages
from ..io.rig.blocks import gain_of
from ..io.rig.outputs import plan_transmitter
from ..io.signals import Hints, Signal
from ..io.sound_card import SoundCardSource
from ..io.typed_text import TypedText
from ..modes.entry import Medium, Messages, Mode, Settings, Stream, Unit
from .run import Run
from .wiring import attenuation, feed_stream, open_stream

log = logging.getLogger(__name__)

_LEAST_BUFFER_BYTES = 4096  # a page
_WIDEBAND_RATE = 200e3  # from which a buffer holds only a moment anyway


@dataclass(frozen=True)
class TransmitOrder:
    """What to send, and where. With no `text`, `input` or `typed`, the caller feeds messages."""

    mode: Mode
    output: str
    hints: Hints  # of the output
    settings: Settings = field(default_factory=dict)
    text: str | None = None
    input: str | None = None  # a file, a pipe or the sound card
    stream: Stream | None = None  # that `input` holds, unless it holds messages
    wants_advice: bool = True  # afterwards, if the stream was too loud or too quiet
    level: float = 0  # dB, up to 0
    shift: float = 0  # Hz from the dial to a repeater's input
    encoding: str | None = None  # of the text, if it is not to be guessed
    typed: TypedText | None = None


class Transmission:
    """`on_echo` gets the text as it goes out, where the mode tells that.

    A `sink` takes the place of the order's output.
    """

    def __init__(
        self,
        run: Run,
        order: TransmitOrder,
        on_echo: Callable[[Event], None] | None = None,
        sink: Sink | None = None,
    ) -> None:
        mode, stream = order.mode, order.stream
        assert mode.transmitter
        self.meter, self._has_microphone = LevelMeter(), False
        if stream:
            assert order.input is not None
            source = run.start_from(open_stream(stream, order.input, run.files))
            self._has_microphone = isinstance(source.block, SoundCardSource)
        self.sink = sink or _plan_output(run, order)
        self.block = output = _build(order, self.sink.signal)
        if stream:
            self._feed_stream(run, stream, order.wants_advice)
        elif mode.transmitter.messages:
            self._feed_messages(run, order, mode.transmitter.messages)
        else:
            run.start_from(Source(self.block, mode.name, self.sink.signal))
            output = run.head
        run.end_in(self.sink, output, *attenuation(self.sink, order.level))
        if order.typed and self.sink.is_live:
            self._shorten_buffers(run)
        if on_echo and has_events(self.block):
            run.graph.msg_connect((self.block, "events"), (EventTap(on_echo), "events"))

    def reading(self) -> str:
        """The level of the sound that is sent, unless it is among the run's own `readings`."""
        return "" if self._has_microphone else self.meter.reading()

    def _feed_stream(self, run: Run, stream: Stream, wants_advice: bool) -> None:
        def advise() -> None:
            if wants_advice and (advice := self.meter.advice()):
                log.warning(f"The {stream.name} {advice}")

        feed_stream(run.graph, run.head, run.signal.rate, stream, self.block)
        if stream.medium is not Medium.BITS:
            run.graph.connect(run.head, CallSink(run.signal.item_type, self.meter.add))
            run.after_success(advise)

    def _feed_messages(self, run: Run, order: TransmitOrder, wanted: Messages) -> None:
        modulator = self.block.modulator
        read: Callable[[], bytes | None]
        if order.typed:
            read = partial(_at_the_last_moment, order.typed, modulator)
        elif order.text is not None:
            read = _messages(order.text, wanted, order, is_whole=True).read
        elif order.input is not None:
            read = self._messages_in(open_bytes(run.files, order.input, True), wanted, order).read
        else:
            return
        modulator.feed_from(read, self.sink.is_live)

    def _shorten_buffers(self, run: Run) -> None:
        """Idling keeps them full, so that what is typed would wait for seconds behind it."""
        sink = self.sink.block
        within = run.graph if self.sink.signal.rate < _WIDEBAND_RATE else self.block
        of_the_sink = {id(part) for part in sink.every_part()} if isinstance(sink, Hier) else ()
        for block in within.every_part():
            has_buffer = hasattr(block, "detail") and block.output_signature().max_streams()
            if has_buffer and id(block) not in of_the_sink and block.min_output_buffer(0) <= 0:
                size = block.output_signature().sizeof_stream_item(0)
                block.set_max_output_buffer(0, _LEAST_BUFFER_BYTES // size)

    def _messages_in(
        self, source: ByteInput, wanted: Messages, order: TransmitOrder
    ) -> ByteMessages | TextMessages:
        sink, is_typed = self.sink, os.isatty(source.descriptor)
        if is_typed:
            log.info("Type what to send. Ctrl-D on a line of its own ends it.")
        if sink.is_live:
            source.patience = 0  # the signal must go on meanwhile
        is_awaited = sink.is_live or sink.name in STANDARD_OUTPUT or Path(sink.name).is_fifo()
        return _messages(
            source, wanted, order, source.size is not None or not (is_awaited or is_typed)
        )


def typed_text(mode: Mode, settings: Settings, on_sent: Callable[[str], None]) -> TypedText:
    """For an order's `typed`. `on_sent` is called in the flowgraph's thread."""
    assert mode.transmitter and mode.transmitter.messages
    check, contact = mode.transmitter.messages.check, mode.contact
    return TypedText(
        lambda text: check(text, settings), contact.ligature, contact.can_erase, on_sent
    )


def _at_the_last_moment(typed: TypedText, modulator: BurstSource) -> bytes | None:
    """Until then, a character can be taken back."""
    return typed.read() if modulator.has_run_out else b""


def rehearse(run: Run, order: TransmitOrder) -> float:
    """Send the order's `text` to nowhere. Returns the seconds that it takes."""
    mode = order.mode
    assert mode.transmitter and mode.transmitter.messages and order.text is not None
    signal = Signal(mode.iq_rate, is_iq=True)
    block = _build(order, signal)
    messages = _messages(order.text, mode.transmitter.messages, order, is_whole=True)
    block.modulator.feed_from(messages.read, live=False)
    run.start_from(Source(block, mode.name, signal))
    run.graph.connect(run.head, blocks.null_sink(gr.sizeof_gr_complex))
    run.to_the_end()
    return run.seconds_read


def check_settings(order: TransmitOrder) -> None:
    """Refuse now what the order's transmitter would refuse later. It opens nothing."""
    gain_of(order.level)
    _build(order, Signal(order.mode.iq_rate, is_iq=True))


def _plan_output(run: Run, order: TransmitOrder) -> Sink:
    mode, hints = order.mode, order.mode.narrow(order.hints)
    assert mode.transmitter
    if hints.freq is not None and not hints.transceiver.get("rig"):
        hints = replace(hints, freq=hints.freq + order.shift)
    sink = plan_transmitter(
        run.files, order.output, hints, mode.default_rate, mode.transmitter.is_on_off
    )
    if order.shift and sink.dial:
        run.files.when_opening(partial(sink.dial.shift, order.shift), sink.dial.unshift)
    elif order.shift and (hints.freq == order.hints.freq or not sink.signal.is_iq):
        raise RefusalError("A shift needs a radio with --freq, or a transceiver with --rig.")
    return sink


def _build(order: TransmitOrder, signal: Signal) -> Any:
    assert order.mode.transmitter
    fed_by = order.stream.name if order.stream else None
    return order.mode.transmitter.build(signal, order.settings, fed_by).block


def _messages(
    source: ByteInput | str, wanted: Messages, order: TransmitOrder, is_whole: bool
) -> ByteMessages | TextMessages:
    """A text that `is_whole` is checked before any of it is sent."""
    if source == "":
        raise RefusalError("There is nothing to send: the text is empty.")
    if wanted.unit is Unit.BYTES:
        return ByteMessages(source)
    messages = TextMessages(
        source,
        wanted.unit is Unit.LINES,
        lambda text: wanted.check(text, order.settings),
        order.encoding,
    )
    if is_whole:
        messages.read_ahead()
    return messages
