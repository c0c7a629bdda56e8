"""modemkit rx: decode or demodulate."""

from argparse import Namespace

from ..modes import all_modes
from ..modes.entry import Medium, Mode, Stream
from . import iq
from .arguments import (
    FORMS,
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
        "rx",
        help="decode a signal",
        description="Decode a signal. Each mode has its own --help.",
        example="modemkit rx cohpsk recording.wav --speech speech.wav",
    )
    modes = parser.add_subparsers(title="modes", metavar="MODE", required=True)
    for mode in all_modes():
        _add_mode(modes, mode)
    iq.add_recorder(modes)


def _add_mode(modes: Commands, mode: Mode) -> None:
    entry = mode.receiver
    parser = add_mode_parser(modes, mode, "Decode", entry.example, _run)
    parser.add_argument("input", metavar="INPUT", help=FORMS)
    for stream in entry.streams:
        _add_stream(parser, stream)
    if entry.transcript:
        text = f"INPUT is a text log, as in a {' or '.join(entry.transcript.suffixes)} file"
        parser.add_argument("--transcript", action="store_true", help=text)
    add_options(parser, entry.options)
    parser.add_argument("--json", action="store_true", help="print events as JSON Lines")
    parser.add_argument("--log", metavar="FILE", help="append text and status, with the time")
    add_quiet(parser)
    add_signal_arguments(parser, reading=True, has_sideband=mode.has_sideband)
    add_transceiver_arguments(parser, transmits=False)


def _add_stream(parser: Parser, stream: Stream) -> None:
    flag, text = f"--{stream.name}", f"write {stream.help} to {places_for(stream)}"
    if stream.medium is Medium.BITS:
        parser.add_argument(flag, metavar="OUT", help=text)
        return
    when = "by default" if stream.plays_by_default else "with no OUT"
    text += f" ({when}, the sound card)"
    parser.add_argument(flag, metavar="OUT", nargs="?", const="audio:", help=text)


def _run(arguments: Namespace, console: Console) -> None:
    from .reception import receive

    receive(arguments.mode, arguments, console)
