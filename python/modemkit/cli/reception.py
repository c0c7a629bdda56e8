"""The flowgraph of `modemkit rx`."""

import logging
from argparse import Namespace
from dataclasses import replace

from ..blocks.pdus import EventTap
from ..errors import RefusalError
from ..events import Event, Kind
from ..flows.wiring import drain_stream
from ..io import sound_card
from ..io.endpoints import Sink, open_source, open_text_source, plan_bit_sink, plan_sink
from ..io.event_formats import readings
from ..io.event_sink import EventWriter, plan_event_writer
from ..io.files import STANDARD_OUTPUT, Files
from ..io.signals import Hints, Signal
from ..modes.entry import Medium, Mode, Receiver, Stream, Transcript
from .arguments import hints_from, settings_from
from .console import Console
from .running import Run, explain_silence, warn_of_unused_hints

log = logging.getLogger(__name__)


def receive(mode: Mode, arguments: Namespace, console: Console) -> None:
    entry, hints = mode.receiver, mode.narrow(hints_from(arguments))
    settings = settings_from(arguments, entry.options)
    with Files() as files:
        if transcript := _transcript_in(entry, arguments):
            source, sinks = open_text_source(files, arguments.input), {}
            receiver = transcript.build(settings)
        else:
            source = open_source(files, arguments.input, hints)
            sinks = _plan_streams(mode, arguments, files)
            receiver = entry.build(source.signal, settings, frozenset(s.name for s in sinks))
        report = _Report(source.signal, _plan_events(entry, arguments, sinks, files, console))

        run = Run(files, console)
        run.graph.connect(run.start_from(source), receiver.block)
        run.graph.msg_connect((receiver.block, "events"), (report, "events"))
        for stream, sink in sinks.items():
            drain_stream(run.graph, receiver, stream, sink.signal.rate, sink.block)
        warn_of_unused_hints(source, hints)
        run.to_the_end(list(sinks.values()), report.status)
    if not report.saw_a_signal:
        reading = report.status() if report.latest_status else ""
        explain_silence(mode.name, source, "" if transcript else entry.hint, reading)


def _transcript_in(entry: Receiver, arguments: Namespace) -> Transcript | None:
    transcript = entry.transcript
    if not transcript:
        return None
    if not (arguments.transcript or arguments.input.lower().endswith(transcript.suffixes)):
        return None
    for stream in entry.streams:
        if getattr(arguments, stream.name) is not None:
            raise RefusalError(f"A text log has no {stream.name}; leave out --{stream.name}.")
    return transcript


class _Report(EventTap):
    """Passes events to their writers, and remembers what the status line shows."""

    def __init__(self, signal: Signal, writers: list[EventWriter]) -> None:
        super().__init__(self._add)
        self._signal, self._writers = signal, writers
        self.latest_status: Event | None = None
        self.saw_a_signal = False

    def _add(self, event: Event) -> None:
        if event.freq is not None:
            event = replace(event, freq=self._signal.absolute_frequency(event.freq))
        self.saw_a_signal |= event.shows_a_signal
        if event.kind == Kind.STATUS:
            self.latest_status = event
        for writer in self._writers:
            writer.write(event, self.waiting > 0)

    def status(self) -> str:
        return readings(self.latest_status) if self.latest_status else "searching"


def _plan_streams(mode: Mode, arguments: Namespace, files: Files) -> dict[Stream, Sink]:
    streams = mode.receiver.streams
    named = {stream: getattr(arguments, stream.name) for stream in streams}
    if any(spec is not None for spec in named.values()):
        return {s: _plan_stream(s, spec, files) for s, spec in named.items() if spec is not None}
    sinks = {}
    for stream in filter(lambda stream: stream.plays_by_default, streams):
        try:
            sinks[stream] = _plan_stream(stream, sound_card.PREFIX, files)
        except sound_card.NoSoundCardError:
            remedy = f"to keep the {stream.name}, name a file with --{stream.name}"
            if not (arguments.json or arguments.log):
                raise RefusalError(f"There is no sound card to play on; {remedy}.") from None
            log.warning(f"There is no sound card to play on; {remedy}.")
    return sinks


def _plan_stream(stream: Stream, spec: str, files: Files) -> Sink:
    if stream.medium is Medium.BITS:
        return plan_bit_sink(files, spec, stream.rate)
    return plan_sink(
        files,
        spec,
        Hints(is_iq=False, stereo=stream.medium is Medium.STEREO),
        lambda is_iq: stream.rate,
    )


def _plan_events(
    entry: Receiver, arguments: Namespace, sinks: dict[Stream, Sink], files: Files, console: Console
) -> list[EventWriter]:
    writers = []
    specs = [arguments.log, *(sink.name for sink in sinks.values())]
    if not any(spec in STANDARD_OUTPUT for spec in specs):
        write = console.print_text if console.shares_screen else None
        style = "json" if arguments.json else "text"
        writers.append(plan_event_writer(files, "-", style, write, entry.status_in_json))
    elif arguments.json:
        raise RefusalError(
            "--json and another output both want standard output; name a file for it."
        )
    if arguments.log is not None:
        writers.append(plan_event_writer(files, arguments.log, "log"))
    return writers
