"""The flowgraph of `modemkit scan`."""

import logging
import math
from argparse import Namespace
from dataclasses import replace
from datetime import datetime
from typing import Any

from ..blocks.scanner.scanner import scanner
from ..io.endpoints import Source, open_source
from ..io.files import STANDARD_OUTPUT, Files, OutputFile
from ..io.radios.devices import names_a_radio, parse_device
from ..io.signals import Hints
from ..modems.scanner.plan import plan_sweep
from ..modems.scanner.summary import Summary
from ..modems.scanner.sweeper import USUAL_SETTLE, Sweep
from ..units import format_hz
from . import scan_reports
from .arguments import hints_from
from .console import Console
from .running import Run, warn_of_unused_hints

log = logging.getLogger(__name__)

_NETWORK_SETTLE = 0.5  # s
_HIGHEST_RATE = 10e6  # Hz by default: USB 2 and a small computer keep up with that


def scan(arguments: Namespace, console: Console) -> None:
    hints, summary = hints_from(arguments).for_iq(), Summary()
    is_tunable = _is_tunable(arguments.input)
    with Files() as files:
        with Files() as inputs:  # a radio is closed before the outputs are
            opened_with = _at_first_tuning(arguments, hints) if is_tunable else hints
            source = open_source(inputs if is_tunable else files, arguments.input, opened_with)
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
            log.warning(f"{source.name} ended before one sweep was complete.")
        elif not summary.sightings:
            log.info("Found no signals; try more --gain, a longer --dwell or a lower --threshold.")
        if png:
            png.write(scan_reports.picture(summary, source.name))
        if listing:
            make = scan_reports.json_lines if arguments.json else scan_reports.table
            listing.write(make(summary).encode())


def _is_tunable(spec: str) -> bool:
    """gr-osmosdr's file poses as a radio, and ignores tuning."""
    return names_a_radio(spec) and parse_device(spec).profile.has_spike


def _at_first_tuning(arguments: Namespace, hints: Hints) -> Hints:
    if arguments.low is None or arguments.high is None:
        raise ValueError("Sweeping a radio needs a range; give it with --from and --to.")
    if hints.centre is not None:
        raise ValueError("A radio is swept from --from to --to; leave out --centre.")
    device = parse_device(arguments.input, hints.radio.get("backend", "soapy"))
    rate = hints.rate or device.rate_for(min(arguments.high - arguments.low, _HIGHEST_RATE / 2.5))
    plan = plan_sweep(rate, arguments.low, arguments.high, arguments.resolution or 0)
    return replace(hints, rate=rate, centre=plan.tunings[0].centre)


def _plan_outputs(arguments: Namespace, files: Files) -> list[OutputFile | None]:
    """For the list of signals, the CSV and the picture."""
    is_taken = any(spec in STANDARD_OUTPUT for spec in (arguments.csv, arguments.png))
    if is_taken and (arguments.json or arguments.identify):
        raise ValueError("The list and another output both want standard output; name a file.")
    if arguments.png is not None:
        scan_reports.require_matplotlib()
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
    settle = _NETWORK_SETTLE if arguments.input.startswith("rtltcp:") else USUAL_SETTLE
    return {"tune": source.block.set_freq, "sweeps": 1, "settle": settle, **given}


def _status(block: scanner, summary: Summary) -> str:
    tunings, done = block.sweeper.plan.tunings, block.sweeper.tunings_done
    place = (
        f"{math.floor(100 * done / len(tunings))}%, {format_hz(round(tunings[done].centre, -3))}"
    )
    return f"sweep {summary.sweeps + 1}, {place}, {len(summary.sightings)} signals"
