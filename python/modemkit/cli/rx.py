"""modemkit rx: decode or demodulate."""

from argparse import Namespace

from ..modes import all_modes
from ..modes.entry import Medium, Stream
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
        "rx",
        help="decode a signal",
        description="Decode a signal. Each mode has its own --help.",
        example="modemkit rx cohpsk recording.wav --speech speech.wav",
    )
    modes = parser.add_subparsers(title="modes", metavar="MODE", required=True)
    for mode in all_modes():
        parser = modes.add_parser(
            mode.name,
            aliases=mode.aliases,
            help=mode.summary,
            description=f"Decode {mode.summary}.",
            example=f"modemkit rx {mode.name} {mode.receiver.example}",
        )
        parser.set_defaults(run=_run, mode=mode)
        parser.add_argument("input", metavar="INPUT", help=FORMS)
        for stream in mode.receiver.streams:
            _add_stream(parser, stream)
        if transcript := mode.receiver.transcript:
            text = f"INPUT is a text log, as in a {' or '.join(transcript.suffixes)} file"
            parser.add_argument("--transcript", action="store_true", help=text)
        add_options(parser, mode.receiver.options)
        parser.add_argument("--json", action="store_true", help="print events as JSON Lines")
        parser.add_argument("--log", metavar="FILE", help="append text and status, with the time")
        add_quiet(parser)
        add_signal_arguments(parser, reading=True, has_sideband=mode.has_sideband)
    iq.add_recorder(modes)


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
