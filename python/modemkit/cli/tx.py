"""modemkit tx: encode or modulate."""

from argparse import Namespace

from ..modes import all_modes
from ..modes.entry import Transmitter
from . import iq
from .arguments import (
    FORMS,
    Commands,
    Parser,
    add_options,
    add_quiet,
    add_signal_arguments,
    places_for,
)
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "tx",
        help="make a signal",
        description="Make a signal. Each mode has its own --help.",
        example="modemkit tx cohpsk signal.wav --speech speech.wav",
    )
    modes = parser.add_subparsers(title="modes", metavar="MODE", required=True)
    for mode in all_modes():
        if not mode.transmitter:
            continue
        parser = modes.add_parser(
            mode.name,
            aliases=mode.aliases,
            help=mode.summary,
            description=f"Send {mode.summary}.",
            example=f"modemkit tx {mode.name} {mode.transmitter.example}",
        )
        parser.set_defaults(run=_run, mode=mode)
        parser.add_argument("output", metavar="OUTPUT", help=FORMS)
        _add_inputs(parser, mode.transmitter)
        add_options(parser, mode.transmitter.options)
        add_quiet(parser)
        add_signal_arguments(parser, reading=False, has_sideband=mode.has_sideband)
    iq.add_replayer(modes)


def _add_inputs(parser: Parser, entry: Transmitter) -> None:
    is_needed = bool(entry.streams) and entry.needs_stream
    one_of = parser.add_mutually_exclusive_group(required=is_needed)
    for stream in entry.streams:
        text = f"send {stream.help} from {places_for(stream)}"
        one_of.add_argument(f"--{stream.name}", metavar="IN", help=text)
    if entry.messages:
        one_of.add_argument("--text", help="send this (default: standard input)")
        one_of.add_argument("--file", help="send what this file holds")


def _run(arguments: Namespace, console: Console) -> None:
    from .transmission import transmit

    transmit(arguments.mode, arguments, console)
