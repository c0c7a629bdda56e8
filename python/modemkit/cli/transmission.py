"""The flowgraph of `modemkit tx`."""

import logging
import os
from argparse import Namespace
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..blocks.base import has_events
from ..blocks.endpoints import CallSink
from ..blocks.pdus import EventTap
from ..dsp.level import LevelMeter
from ..errors import RefusalError
from ..flows.wiring import feed_stream, open_stream
from ..io.endpoints import Sink, Source, open_bytes, plan_sink
from ..io.event_formats import one_line
from ..io.files import STANDARD_OUTPUT, Files
from ..io.messages import ByteMessages, TextMessages
from ..modes.entry import Medium, Messages, Mode, Unit
from .arguments import hints_from, settings_from
from .console import Console
from .running import Run, warn_of_unused_hints

log = logging.getLogger(__name__)

_ECHO_LENGTH = 60  # characters


def transmit(mode: Mode, arguments: Namespace, console: Console) -> None:
    entry = mode.transmitter
    assert entry
    stream = next((s for s in entry.streams if getattr(arguments, s.name) is not None), None)
    hints, meter = mode.narrow(hints_from(arguments, transmit=True)), LevelMeter()
    with Files() as files:
        source = open_stream(stream, getattr(arguments, stream.name), files) if stream else None
        sink = plan_sink(files, arguments.output, hints, mode.default_rate)
        settings = settings_from(arguments, entry.options)
        built = entry.build(sink.signal, settings, stream.name if stream else None)

        run, output, status = Run(files, console), built.block, meter.reading
        if stream and source:
            start = run.start_from(source)
            feed_stream(run.graph, start, source.signal.rate, stream, built.block)
            if stream.medium is not Medium.BITS:
                run.graph.connect(start, CallSink(source.signal.item_type, meter.add))
        elif entry.messages:
            messages = _open_messages(entry.messages, arguments, sink, files)
            built.block.modulator.feed_from(messages.read, sink.is_live)
            if has_events(built.block):
                status = _follow_echo(run, built.block)
        else:
            output = run.start_from(Source(built.block, mode.name, sink.signal))
        run.graph.connect(output, sink.block)
        warn_of_unused_hints(sink, hints)
        run.to_the_end([sink], status)
    if stream and (advice := meter.advice()):
        log.warning(f"The {stream.name} {advice}")


def _follow_echo(run: Run, transmitter: Any) -> Callable[[], str]:
    """The latest of the text that has gone out, for the status line."""
    latest: deque[str] = deque(maxlen=_ECHO_LENGTH)
    tap = EventTap(lambda event: latest.extend(event.text.replace("\n", " ")))
    run.graph.msg_connect((transmitter, "events"), (tap, "events"))
    return lambda: one_line("sent: " + "".join(latest.copy()))


def _open_messages(
    wanted: Messages, arguments: Namespace, sink: Sink, files: Files
) -> ByteMessages | TextMessages:
    if arguments.text == "":
        raise RefusalError("There is nothing to send: the text is empty.")
    goes_to_file = not (sink.is_live or sink.name in STANDARD_OUTPUT or Path(sink.name).is_fifo())
    source = arguments.text or open_bytes(files, arguments.file or "-", may_be_typed=True)
    is_typed = not arguments.text and os.isatty(source.descriptor)
    if is_typed:
        log.info("Type what to send. Ctrl-D on a line of its own ends it.")
    if sink.is_live and not arguments.text:
        source.patience = 0  # the signal must go on meanwhile
    if wanted.unit is Unit.BYTES:
        return ByteMessages(source)
    messages = TextMessages(source, wanted.unit is Unit.LINES, wanted.check)
    if arguments.text or source.size is not None or (goes_to_file and not is_typed):
        messages.read_ahead()
    return messages
