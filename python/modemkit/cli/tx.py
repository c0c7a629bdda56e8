"""modemkit tx: encode or modulate."""

from argparse import Namespace

from ..modes import all_modes
from ..modes.entry import Medium
from .arguments import FORMS, Commands, add_options, add_quiet, add_signal_arguments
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
        parser = modes.add_parser(
            mode.name,
            aliases=mode.aliases,
            help=mode.summary,
            description=f"Send {mode.summary}.",
            example=f"modemkit tx {mode.name} {mode.transmitter.example}",
        )
        parser.set_defaults(run=_run, mode=mode)
        parser.add_argument("output", metavar="OUTPUT", help=FORMS)
        message = parser.add_mutually_exclusive_group(required=True)
        for stream in mode.transmitter.streams:
            places = "a file, - or audio:" if stream.medium is Medium.SOUND else "a file or -"
            text = f"send {stream.help} from {places}"
            message.add_argument(f"--{stream.name}", metavar="IN", help=text)
        add_options(parser, mode.transmitter.options)
        add_quiet(parser)
        add_signal_arguments(parser, reading=False)


def _run(arguments: Namespace, console: Console) -> None:
    from .transmission import transmit

    transmit(arguments.mode, arguments, console)
