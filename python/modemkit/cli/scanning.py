"""What `modemkit scan` does with its arguments, and with the sweeps."""

import logging
import math
from argparse import Namespace
from dataclasses import fields
from datetime import datetime
from functools import partial

from ..errors import RefusalError, RunError, require_range
from ..flows.run import Run
from ..flows.scan import Scan, ScanSettings, hints_for_scanning
from ..io.endpoints import Source, open_source, warn_of_unused_hints
from ..io.files import STANDARD_OUTPUT, Files, OutputFile
from ..io.radios.devices import names_a_tunable_radio
from ..io.signals import Hints
from ..survey.scanner.summary import Summary
from ..survey.scanner.sweeper import Sweep
from ..units import format_hz
from . import scan_reports
from .arguments import hints_from
from .console import Console
from .running import require_matplotlib, run_on

log = logging.getLogger(__name__)


def scan(arguments: Namespace, console: Console) -> None:
    spec, hints, settings = arguments.input, hints_from(arguments).for_iq(), _settings(arguments)
    summary = Summary()
    with Files() as files:
        with Run() as run:
            # A radio is closed before the outputs are. A file must be known to them.
            owner = run.files if names_a_tunable_radio(spec) else files
            source = open_source(owner, spec, hints_for_scanning(spec, hints, settings))
            if arguments.identify:
                _require_second_listening(arguments, source)
            listing, csv, png = _plan_outputs(arguments, files)
            run.files.when_opening(files.open_outputs, lambda: None)
            began = datetime.now()

            def keep(sweep: Sweep) -> None:
                summary.add(sweep)
                if csv:
                    csv.write(scan_reports.rtl_power_lines(sweep, began).encode())

            run.start_from(source)
            sweeping = Scan(run, settings, keep)
            warn_of_unused_hints(source, hints)
            run_on(console, run, lambda: _status(sweeping, summary))

        if not summary.latest:
            log.warning(f"No sweep of {source.name} was complete by the end of the run.")
        elif not summary.sightings:
            log.info("Found no signals; try more --gain, a longer --dwell or a lower --threshold.")
        named = _identify(arguments, hints, source, summary, console) if arguments.identify else []
        if png:
            png.write(scan_reports.picture(summary, source.name, named))
        if listing:
            make = scan_reports.json_lines if arguments.json else scan_reports.table
            listing.write(make(summary, named).encode())


def _plan_outputs(arguments: Namespace, files: Files) -> list[OutputFile | None]:
    """For the list of signals, the CSV and the picture."""
    is_taken = any(spec in STANDARD_OUTPUT for spec in (arguments.csv, arguments.png))
    if is_taken and (arguments.json or arguments.identify):
        raise RefusalError("The list and another output both want standard output; name a file.")
    if arguments.png is not None:
        require_matplotlib()
    return [
        None if is_taken else files.output("-", binary=False),
        None if arguments.csv is None else files.output(arguments.csv, binary=False),
        None if arguments.png is None else files.output(arguments.png),
    ]


def _settings(arguments: Namespace) -> ScanSettings:
    given = {field.name: getattr(arguments, field.name) for field in fields(ScanSettings)}
    return ScanSettings(**{name: value for name, value in given.items() if value is not None})


def _require_second_listening(arguments: Namespace, source: Source) -> None:
    require_range("time to listen", arguments.listen, 1, 60, "s")
    if source.length is None and not source.device:
        raise RefusalError(f"--identify reads its input twice, so {source.name} must be a file.")


def _identify(
    arguments: Namespace, hints: Hints, swept: Source, summary: Summary, console: Console
) -> scan_reports.Identities:
    """As many as can be named before Ctrl-C or a failure, so that the sweep is not lost."""
    from ..flows.identification import identities

    named, runner = [], partial(run_on, console)
    try:
        for identity in identities(
            arguments.input, hints, swept.signal, summary.sightings, arguments.listen, runner
        ):
            named.append(identity)
    except KeyboardInterrupt:
        log.info("Stopped.")
    except (RunError, RefusalError) as failure:
        log.warning(f"Not every signal was identified. {failure}")
    return named


def _status(sweeping: Scan, summary: Summary) -> str:
    place = f"{math.floor(100 * sweeping.progress)}%, {format_hz(round(sweeping.centre, -3))}"
    return f"sweep {summary.sweeps + 1}, {place}, {len(summary.sightings)} signals"
