"""modemkit tx: encode or modulate."""

from argparse import Namespace

from ..modes import all_modes
from ..modes.entry import Mode, Transmitter, Unit
from . import iq, tune
from .arguments import (
    FORMS,
    KEY_LINES,
    Commands,
    Parser,
    add_mode_parser,
    add_options,
    add_quiet,
    add_signal_arguments,
    add_transceiver_arguments,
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
        if mode.transmitter:
            _add_mode(modes, mode, mode.transmitter)
    iq.add_replayer(modes)
    tune.add_parser(modes)


def _add_mode(modes: Commands, mode: Mode, entry: Transmitter) -> None:
    parser = add_mode_parser(modes, mode, "Send", entry.example, _run)
    parser.add_argument("output", metavar="OUTPUT", help=FORMS + f"; {KEY_LINES}" * entry.is_on_off)
    _add_inputs(parser, entry)
    add_options(parser, entry.options)
    add_quiet(parser)
    add_signal_arguments(parser, reading=False, has_sideband=mode.has_sideband)
    add_transceiver_arguments(parser, transmits=True, has_shift=bool(mode.voice))


def _add_inputs(parser: Parser, entry: Transmitter) -> None:
    is_needed = bool(entry.streams) and entry.needs_stream
    one_of = parser.add_mutually_exclusive_group(required=is_needed)
    for stream in entry.streams:
        text = f"send {stream.help} from {places_for(stream)}"
        one_of.add_argument(f"--{stream.name}", metavar="IN", help=text)
    if entry.messages:
        one_of.add_argument("--text", help="send this (default: standard input)")
        one_of.add_argument("--file", help="send what this file holds")
    if entry.messages and entry.messages.unit is not Unit.BYTES:
        text = "of the text, such as cp1251 or gbk (default: Unicode, or else Windows-1252)"
        parser.add_argument("--encoding", metavar="NAME", help=text)


def _run(arguments: Namespace, console: Console) -> None:
    from .transmission import transmit

    transmit(arguments.mode, arguments, console)
