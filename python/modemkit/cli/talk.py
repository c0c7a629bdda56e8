"""modemkit talk: a walkie-talkie."""

from argparse import Namespace

from ..modes import all_modes
from .arguments import HERTZ, RATE, Commands, add_quiet, add_radio_arguments
from .console import Console

_VOICES = {mode.name: mode for mode in all_modes() if mode.voice}


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "talk",
        help="a walkie-talkie",
        description="Listen, and talk from one press of the space bar to the next; q quits. "
        "Transmitting needs a licence.",
        example="modemkit talk hackrf --freq 145.5M",
    )
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add("radio", metavar="RADIO", help="one that can transmit: hackrf, rad1o, soapy:… or osmosdr:…")
    add("--freq", **HERTZ, required=True, help="such as 145.5M")
    add("--mode", type=str.lower, choices=_VOICES, default="nfm", help="default: nfm")
    add("--microphone", default="", metavar="DEVICE", help="default: the usual sound card")
    add("--speaker", default="", metavar="DEVICE", help="default: the usual sound card")
    add("--rate", **RATE, help="the radio's sample rate")
    add_quiet(parser)
    add_radio_arguments(parser, receives=True, transmits=True)


def _run(arguments: Namespace, console: Console) -> None:
    from .conversation import converse

    converse(_VOICES[arguments.mode], arguments, console)
