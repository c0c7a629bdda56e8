"""modemkit skim: find, identify and decode every signal in a band."""

from argparse import Namespace

from .arguments import (
    FORMS,
    RATE,
    Commands,
    add_quiet,
    add_signal_arguments,
    add_transceiver_arguments,
)
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "skim",
        help="decode every signal in a band",
        description="Find, identify and decode every signal in audio or I/Q.",
        example="modemkit skim rtlsdr --freq 28.07M",
    )
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add("input", metavar="INPUT", help=FORMS)
    add(
        "--width",
        **RATE,
        help="of I/Q around --freq (default: all of a file or the FM band, or 160k of a radio)",
    )
    add(
        "--most-signals",
        type=int,
        default=250,
        metavar="N",
        help="at once; beyond it the weakest are left out (default: 250)",
    )
    add("--json", action="store_true", help="print events as JSON Lines")
    add("--log", metavar="FILE", help="append the stations' lines, or with --json the events")
    add_quiet(parser)
    add = parser.add_argument_group("spots for a logger").add_argument
    add(
        "--telnet",
        metavar="[HOST:]PORT",
        help="serve them as CW Skimmer does, usually on 7300 (default HOST: this computer alone)",
    )
    add("--call", help="your call sign, which signs each spot")
    add("--name", help="your name, for the welcome")
    add("--qth", help="your town, likewise")
    add("--grid", help="your locator, likewise")
    add(
        "--sideband",
        choices=("upper", "lower"),
        default="upper",
        help="of the receiver whose audio is skimmed, with its dial in --freq (default: upper)",
    )
    add_signal_arguments(parser, reading=True, has_sideband=False)
    add_transceiver_arguments(parser, transmits=False)


def _run(arguments: Namespace, console: Console) -> None:
    from .station_reports import report_stations

    report_stations(arguments, console)
