"""modemkit talk: a walkie-talkie."""

from argparse import Namespace

from ..modes import all_modes
from .arguments import (
    HERTZ,
    RATE,
    Commands,
    add_quiet,
    add_radio_arguments,
    add_transceiver_arguments,
)
from .console import Console

_VOICES = {mode.name: mode for mode in all_modes() if mode.voice}


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "talk",
        help="a walkie-talkie",
        description="Listen, and talk from one press of the space bar to the next; q quits. "
        "Transmitting needs a licence.",
        example="modemkit talk hackrf --freq 145.6M --shift -600k --ctcss 88.5",
    )
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add(
        "radio",
        metavar="RADIO",
        help="one that can transmit: hackrf, rad1o, soapy:… or osmosdr:…; "
        "or audio:DEVICE for a transceiver's sound card",
    )
    add("--freq", **HERTZ, help="to listen on, such as 145.5M (default: a transceiver's dial)")
    add("--mode", type=str.lower, choices=_VOICES, default="nfm", help="default: nfm")
    add("--microphone", default="", metavar="DEVICE", help="default: the usual sound card")
    add("--speaker", default="", metavar="DEVICE", help="default: the usual sound card")
    add("--rate", **RATE, help="the radio's sample rate")
    add = parser.add_argument_group("in narrow FM").add_argument
    add("--ctcss", type=float, metavar="HZ", help="send this tone, such as 88.5")
    add("--dcs", metavar="CODE", help="send this code, such as 023 or, inverted, 023I")
    add("--rx-ctcss", type=float, metavar="HZ", help="hear only those who send this tone")
    add("--rx-dcs", metavar="CODE", help="hear only those who send this code")
    add_quiet(parser)
    add_radio_arguments(parser, receives=True, transmits=True)
    add_transceiver_arguments(parser, transmits=True, has_shift=True)


def _run(arguments: Namespace, console: Console) -> None:
    from .conversation import converse

    converse(_VOICES[arguments.mode], arguments, console)
