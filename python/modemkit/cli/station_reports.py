"""What `modemkit skim` does with its arguments, and with the stations' events."""

import shutil
from argparse import Namespace
from dataclasses import replace

from ..errors import RefusalError
from ..events import Event
from ..flows.run import Run
from ..flows.skim import hints_for_skimming, skim, usual_width
from ..flows.spot_feed import SpotFeed
from ..io.endpoints import open_source, warn_of_unused_hints
from ..io.event_sink import EventWriter, plan_event_writer
from ..io.files import Files
from ..io.spot_server import Spotter
from .arguments import hints_from
from .console import Console
from .running import explain_silence, run_on
from .station_table import StationTable

_HINT = "Check the sample rate; `modemkit scan` lists signals of any kind in I/Q."


def report_stations(arguments: Namespace, console: Console) -> None:
    spec, hints = arguments.input, hints_from(arguments)
    width = arguments.width or usual_width(spec, hints.centre if hints.freq is None else hints.freq)
    shows_table = console.shares_screen and not arguments.json
    spotter = _spotter(arguments)
    with Run() as run:
        feed = SpotFeed(run, arguments.telnet, spotter) if spotter else None
        # In I/Q both sidebands are skimmed.
        upright = hints_for_skimming(spec, replace(hints, sideband="upper"), width)
        source = open_source(run.files, spec, upright)
        report = _Report(_plan_writers(arguments, run.files, shows_table), feed)
        run.start_from(feed.adopt(source, hints) if feed else source)
        span = skim(run, report.add, width, arguments.most_signals)
        if feed:
            feed.cover(*span)
        warn_of_unused_hints(source, replace(upright, freq=None) if feed else hints)
        run_on(console, run, lambda: report.status(shows_table))
    if not len(report.table):
        explain_silence("stations", source, _HINT)
    elif shows_table:
        console.print_text(report.table.draw(shutil.get_terminal_size().columns - 1).encode())


def _spotter(arguments: Namespace) -> Spotter | None:
    about = arguments.call, arguments.name, arguments.qth, arguments.grid
    if arguments.telnet is None:
        if any(about):
            raise RefusalError("--call, --name, --qth and --grid go with --telnet; add it.")
        return None
    if not arguments.call:
        raise RefusalError("--telnet signs each spot with your call sign; add --call.")
    return Spotter(*(words or "" for words in about))


def _plan_writers(arguments: Namespace, files: Files, shows_table: bool) -> list[EventWriter]:
    paths = [None if shows_table else "-", arguments.log]
    style = "json" if arguments.json else "stations"
    return [plan_event_writer(files, path, style) for path in paths if path is not None]


class _Report:
    def __init__(self, writers: list[EventWriter], feed: SpotFeed | None) -> None:
        self._writers, self._feed, self.table = writers, feed, StationTable()

    def add(self, event: Event) -> None:
        if event.freq is not None:
            self.table.add(event)
        if self._feed:
            self._feed.add(event)
        for writer in self._writers:
            # Scripts can count on `text` in every line of JSON, if only an empty one.
            writer.write(replace(event, fields={"text": event.text, **event.fields}))

    def status(self, with_table: bool) -> str:
        columns, lines = shutil.get_terminal_size()
        table = self.table.draw(columns - 1, lines - 4).rstrip("\n") if with_table else ""
        return f"{self.table.count_on_air()} on the air" + (f"\n{table}" if table else "")
