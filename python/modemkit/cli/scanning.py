"""The flowgraph of `modemkit scan`."""

import logging
import math
from argparse import Namespace
from dataclasses import replace
from datetime import datetime
from typing import Any

from ..blocks.survey.scanner import scanner
from ..errors import RefusalError, RunError, require_range
from ..io.endpoints import Source, open_source
from ..io.files import STANDARD_OUTPUT, Files, OutputFile
from ..io.radios.devices import names_a_radio, names_a_tunable_radio, parse_device
from ..io.signals import Hints
from ..survey.scanner.plan import plan_sweep
from ..survey.scanner.summary import Summary
from ..survey.scanner.sweeper import NETWORK_SETTLE, USUAL_SETTLE, Sweep
from ..units import format_hz
from . import scan_reports
from .arguments import hints_from
from .console import Console
from .running import Run, require_matplotlib, warn_of_unused_hints

log = logging.getLogger(__name__)

_HIGHEST_RATE = 10e6  # Hz by default: USB 2 and a small computer keep up with that


def scan(arguments: Namespace, console: Console) -> None:
    hints, summary = hints_from(arguments).for_iq(), Summary()
    is_tunable = names_a_tunable_radio(arguments.input)
    with Files() as files:
        with Files() as inputs:  # a radio is closed before the outputs are
            opened_with = _at_first_tuning(arguments, hints) if is_tunable else hints
            source = open_source(inputs if is_tunable else files, arguments.input, opened_with)
            if arguments.identify:
                _require_second_listening(arguments, source)
            listing, csv, png = _plan_outputs(arguments, files)
            began = datetime.now()

            def keep(sweep: Sweep) -> None:
                summary.add(sweep)
                if csv:
                    csv.write(scan_reports.rtl_power_lines(sweep, began).encode())

            block = scanner(**_settings(arguments, source, is_tunable), on_sweep=keep)
            inputs.when_opening(files.open_outputs, lambda: None)
            run = Run(inputs, console)
            run.graph.connect(run.start_from(source), block)
            warn_of_unused_hints(source, hints)
            run.to_the_end([], lambda: _status(block, summary))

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


def _at_first_tuning(arguments: Namespace, hints: Hints) -> Hints:
    if arguments.low is None or arguments.high is None:
        raise RefusalError("Sweeping a radio needs a range; give it with --from and --to.")
    if hints.centre is not None:
        raise RefusalError("A radio is swept from --from to --to; leave out --centre.")
    device = parse_device(arguments.input, hints.radio.get("backend", "soapy"))
    rate = hints.rate or device.rate_for(min(arguments.high - arguments.low, _HIGHEST_RATE / 2.5))
    plan = plan_sweep(rate, arguments.low, arguments.high, arguments.resolution or 0)
    return replace(hints, rate=rate, centre=plan.tunings[0].centre)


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


def _settings(arguments: Namespace, source: Source, is_tunable: bool) -> dict[str, Any]:
    names = "resolution", "dwell", "settle", "threshold", "sweeps"
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    rate, low, high = source.signal.rate, arguments.low, arguments.high
    given |= {"samp_rate": rate, "low": low, "high": high}
    if not is_tunable:
        return {"centre": source.signal.centre or 0, **given}
    # A range that the radio cannot reach is refused now, and not minutes into the sweep.
    source.block.set_freq(plan_sweep(rate, low, high, arguments.resolution or 0).tunings[-1].centre)
    settle = NETWORK_SETTLE if arguments.input.startswith("rtltcp:") else USUAL_SETTLE
    return {"tune": source.block.set_freq, "sweeps": 1, "settle": settle, **given}


def _require_second_listening(arguments: Namespace, source: Source) -> None:
    require_range("time to listen", arguments.listen, 1, 60, "s")
    if source.length is None and not names_a_radio(arguments.input):
        raise RefusalError(f"--identify reads its input twice, so {source.name} must be a file.")


def _identify(
    arguments: Namespace, hints: Hints, swept: Source, summary: Summary, console: Console
) -> scan_reports.Identities:
    """As many as can be named before Ctrl-C or a failure, so that the sweep is not lost."""
    from .identification import identities

    named = []
    try:
        for identity in identities(
            arguments.input, hints, swept.signal, summary.sightings, arguments.listen, console
        ):
            named.append(identity)
    except KeyboardInterrupt:
        log.info("Stopped.")
    except (RunError, RefusalError) as failure:
        log.warning(f"Not every signal was identified. {failure}")
    return named


def _status(block: scanner, summary: Summary) -> str:
    tunings, done = block.sweeper.plan.tunings, block.sweeper.tunings_done
    place = (
        f"{math.floor(100 * done / len(tunings))}%, {format_hz(round(tunings[done].centre, -3))}"
    )
    return f"sweep {summary.sweeps + 1}, {place}, {len(summary.sightings)} signals"
