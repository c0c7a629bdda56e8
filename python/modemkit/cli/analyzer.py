"""modemkit analyzer: the desktop analyzer."""

from argparse import Namespace

from ..modes import all_modes
from .arguments import (
    FORMS,
    Commands,
    add_quiet,
    add_signal_arguments,
    add_transceiver_arguments,
    hints_from,
)
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "analyzer",
        help="open a window in which you click a signal and read it",
        description="See a band, click a signal, and hear or read it. With no INPUT it opens on a "
        "simulated band with every mode on it.",
        example="modemkit analyzer rtlsdr --freq 98.5M --mode nfm",
    )
    parser.set_defaults(run=_run)
    parser.add_argument("input", metavar="INPUT", nargs="?", help=FORMS)
    names = [mode.name for mode in all_modes()]
    parser.add_argument(
        "--mode", type=str.lower, choices=names, help="to start in (default: the last one used)"
    )
    add_quiet(parser)
    add_signal_arguments(parser, reading=True)
    add_transceiver_arguments(parser, transmits=True, has_level=False)


def _run(arguments: Namespace, console: Console) -> None:
    from ..gui.application import run_analyzer

    run_analyzer(arguments.input, hints_from(arguments), arguments.mode)
