"""modemkit tx tune: a steady carrier."""

from argparse import Namespace

from .arguments import (
    FORMS,
    HERTZ,
    KEY_LINES,
    Commands,
    add_quiet,
    add_signal_arguments,
    add_transceiver_arguments,
)
from .console import Console


def add_parser(modes: Commands) -> None:
    parser = modes.add_parser(
        "tune",
        help="a steady carrier",
        description="Send a steady carrier, to tune an antenna or to set the level by.",
        example="modemkit tx tune audio: --rig localhost --tx-level -10",
    )
    parser.set_defaults(run=_run)
    parser.add_argument("output", metavar="OUTPUT", help=f"{FORMS}; {KEY_LINES}")
    parser.add_argument("--tone", **HERTZ, default=1000, help="from the dial (default: 1000)")
    parser.add_argument("--seconds", type=float, default=10, metavar="N", help="default: 10")
    add_quiet(parser)
    add_signal_arguments(parser, reading=False)
    add_transceiver_arguments(parser, transmits=True)


def _run(arguments: Namespace, console: Console) -> None:
    from .transmission import tune

    tune(arguments, console)
