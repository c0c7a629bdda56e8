"""The flowgraph of `modemkit skim`."""

import logging
import math
import shutil
from argparse import Namespace
from dataclasses import replace

from ..blocks.pdus import EventTap
from ..blocks.resampler import USABLE_SHARE
from ..blocks.tuning import tuner
from ..errors import RefusalError
from ..events import Event
from ..io.endpoints import open_source
from ..io.event_sink import EventWriter, plan_event_writer
from ..io.files import Files
from ..io.radios.devices import names_a_tunable_radio
from ..io.signals import Hints, Signal
from ..modes.skimmer_block import skimmer
from ..survey.skimmer.coverage import is_broadcast_band
from ..units import format_hz
from .arguments import hints_from
from .console import Console
from .running import Run, explain_silence, warn_of_unused_hints
from .station_table import StationTable

log = logging.getLogger(__name__)

_RADIO_WIDTH = 160e3  # Hz: the Morse and data end of any band
_BROADCAST_WIDTH = 900e3  # Hz, for which every radio picks a rate of 2.4 MS/s or more
_RATE_STEP = 8000
_HINT = "Check the sample rate; `modemkit scan` lists signals of any kind in I/Q."


def skim(arguments: Namespace, console: Console) -> None:
    hints, width = _hints_and_width(arguments)
    with Files() as files:
        source = open_source(files, arguments.input, hints)
        signal, front_end = _narrowed(source.signal, width)
        kind = "iq" if signal.is_iq else "audio"
        block = skimmer(signal.rate, kind, signal.centre, arguments.most_signals)
        shows_table = console.shares_screen and not arguments.json
        report = _Report(signal, _plan_writers(arguments, files, shows_table))

        run = Run(files, console)
        run.graph.connect(run.start_from(source), *front_end, block)
        run.graph.msg_connect((block, "events"), (EventTap(report.add), "events"))
        warn_of_unused_hints(source, hints)
        if block.working_rate < signal.rate:
            kept = format_hz(2 * USABLE_SHARE * block.working_rate)
            log.warning(
                f"Only the middle {kept} are skimmed; --freq and --width pick another part."
            )
        run.to_the_end([], lambda: report.status(shows_table))
    if not len(report.table):
        explain_silence("stations", source, _HINT)
    elif shows_table:
        console.print_text(report.table.draw(shutil.get_terminal_size().columns - 1).encode())


def _hints_and_width(arguments: Namespace) -> tuple[Hints, float | None]:
    hints, width = hints_from(arguments), arguments.width
    if width is None and names_a_tunable_radio(arguments.input):
        if is_broadcast_band(hints.centre if hints.freq is None else hints.freq, 0):
            # A spike does FM little harm, so the radio is tuned to the frequency itself.
            offset = hints.offset if hints.asks_for_tuning else 0
            return replace(hints, width=_BROADCAST_WIDTH, offset=offset), None
        width = _RADIO_WIDTH
    return replace(hints, width=width), width


def _narrowed(signal: Signal, width: float | None) -> tuple[Signal, list[tuner]]:
    """What the skimmer is given, with its offset from the input's centre; and the way there."""
    if width and not signal.is_iq:
        raise RefusalError("--width applies to I/Q, and this is audio; leave it out.")
    rate = math.ceil(width / 2 / USABLE_SHARE / _RATE_STEP) * _RATE_STEP if width else math.inf
    if rate >= signal.rate:
        return replace(signal, offset=0), []
    front_end = [tuner(signal.rate, rate, "iq", signal.offset)]
    if signal.centre is None:
        return Signal(rate, True, None, signal.offset), front_end
    return Signal(rate, True, signal.absolute_frequency(0)), front_end


def _plan_writers(arguments: Namespace, files: Files, shows_table: bool) -> list[EventWriter]:
    paths = [None if shows_table else "-", arguments.log]
    style = "json" if arguments.json else "stations"
    return [plan_event_writer(files, path, style) for path in paths if path is not None]


class _Report:
    def __init__(self, signal: Signal, writers: list[EventWriter]) -> None:
        self._signal, self._writers = signal, writers
        self.table = StationTable()

    def add(self, event: Event) -> None:
        if count := event.fields.get("left_out"):
            log.warning(f"Too many signals: the weakest {count} are left out; see --most-signals.")
        if event.freq is not None:
            event = replace(event, freq=self._signal.absolute_frequency(event.freq))
            self.table.add(event)
        for writer in self._writers:
            # Scripts can count on `text` in every line of JSON, if only an empty one.
            writer.write(replace(event, fields={"text": event.text, **event.fields}))

    def status(self, with_table: bool) -> str:
        columns, lines = shutil.get_terminal_size()
        table = self.table.draw(columns - 1, lines - 4).rstrip("\n") if with_table else ""
        return f"{self.table.count_on_air()} on the air" + (f"\n{table}" if table else "")
