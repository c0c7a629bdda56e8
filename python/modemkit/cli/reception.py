"""What `modemkit rx` does with its arguments, and with the events."""

import logging
import re
from argparse import Namespace

from ..errors import NotIqError, RefusalError
from ..events import Event, Kind
from ..flows.reception import Reception
from ..flows.run import Run
from ..flows.wiring import plan_stream
from ..io import sound_card
from ..io.endpoints import Sink, open_source, open_text_source, warn_of_unused_hints
from ..io.event_formats import readings
from ..io.event_sink import EventWriter, plan_event_writer
from ..io.files import STANDARD_OUTPUT, Files
from ..modes.entry import Mode, Receiver, Stream
from .arguments import hints_from, settings_from
from .console import Console
from .running import explain_silence, run_on

log = logging.getLogger(__name__)

_MAY_BE_AUDIO = re.compile(r"audio:.*|.*\.(wav|flac|ogg|mp3)", re.IGNORECASE)


def receive(mode: Mode, arguments: Namespace, console: Console) -> None:
    try:
        _receive(mode, arguments, console)
    except NotIqError as refusal:
        raise RefusalError(f"{refusal} {_advice_on_audio(mode)}".rstrip()) from None


def _advice_on_audio(mode: Mode) -> str:
    text_mode = mode.receiver.text_mode
    return f"To read the text in audio, use `modemkit rx {text_mode}`." if text_mode else ""


def _receive(mode: Mode, arguments: Namespace, console: Console) -> None:
    entry, hints = mode.receiver, mode.narrow(hints_from(arguments))
    settings, report = settings_from(arguments, entry.options), _Report()
    with Run() as run:
        if is_transcript := _is_transcript(entry, arguments):
            source, sinks = open_text_source(run.files, arguments.input), {}
        else:
            source = open_source(run.files, arguments.input, hints)
            sinks = _plan_streams(mode, arguments, run.files)
        run.start_from(source)

        def on_event(event: Event) -> None:
            report.add(event)
            for writer in writers:
                writer.write(event, reception.has_more_events)

        reception = Reception(run, mode, settings, on_event, sinks)
        writers = _plan_events(entry, arguments, sinks, run.files, console)
        warn_of_unused_hints(source, hints)
        if entry.text_mode and not arguments.is_iq and _MAY_BE_AUDIO.fullmatch(arguments.input):
            log.info(f"Two channels are taken for I and Q. {_advice_on_audio(mode)}")
        run_on(console, run, report.status)
    if not report.saw_a_signal:
        reading = report.status() if report.latest_status else ""
        explain_silence(mode.name, source, "" if is_transcript else entry.hint, reading)


def _is_transcript(entry: Receiver, arguments: Namespace) -> bool:
    if not entry.transcript:
        return False
    if not (arguments.transcript or arguments.input.lower().endswith(entry.transcript.suffixes)):
        return False
    for stream in entry.streams:
        if getattr(arguments, stream.name) is not None:
            raise RefusalError(f"A text log has no {stream.name}; leave out --{stream.name}.")
    return True


class _Report:
    """Remembers what the status line shows."""

    def __init__(self) -> None:
        self.latest_status: Event | None = None
        self.saw_a_signal = False

    def add(self, event: Event) -> None:
        # A carrier that has given no frame may be any mode's, unless the decoder says more.
        self.saw_a_signal |= event.shows_a_signal and event.fields.get("frames") != 0
        if notice := event.fields.get("notice"):
            log.info(notice)
            self.saw_a_signal = True
        if event.kind == Kind.STATUS:
            self.latest_status = event

    def status(self) -> str:
        return readings(self.latest_status) if self.latest_status else "searching"


def _plan_streams(mode: Mode, arguments: Namespace, files: Files) -> dict[Stream, Sink]:
    streams = mode.receiver.streams
    named = {stream: getattr(arguments, stream.name) for stream in streams}
    if any(spec is not None for spec in named.values()):
        return {s: plan_stream(s, spec, files) for s, spec in named.items() if spec is not None}
    sinks = {}
    for stream in filter(lambda stream: stream.plays_by_default, streams):
        try:
            sinks[stream] = plan_stream(stream, sound_card.PREFIX, files)
        except sound_card.NoSoundCardError:
            remedy = f"to keep the {stream.name}, name a file with --{stream.name}"
            if not (arguments.json or arguments.log):
                raise RefusalError(f"There is no sound card to play on; {remedy}.") from None
            log.warning(f"There is no sound card to play on; {remedy}.")
    return sinks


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
