"""modemkit talk: a walkie-talkie."""

from argparse import Namespace

from ..modes import all_modes
from ..units import parse_hz
from .arguments import Commands, add_quiet, add_radio_arguments, parse_rate, with_reasons
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "talk",
        help="a walkie-talkie",
        description="Listen, and talk from one press of the space bar to the next; q quits. "
        "Transmitting needs a licence.",
        example="modemkit talk hackrf --freq 145.5M",
    )
    parser.set_defaults(run=_run)
    voices = {mode.name: mode for mode in all_modes() if mode.voice}
    add = parser.add_argument
    add("radio", metavar="RADIO", help="one that can transmit: hackrf, rad1o, soapy:… or osmosdr:…")
    add("--freq", type=with_reasons(parse_hz), required=True, metavar="HZ", help="such as 145.5M")
    add("--mode", choices=voices, default="nfm", help="default: nfm")
    add("--microphone", default="", metavar="DEVICE", help="default: the usual sound card")
    add("--speaker", default="", metavar="DEVICE", help="default: the usual sound card")
    add("--rate", type=with_reasons(parse_rate), metavar="HZ", help="the radio's sample rate")
    add_quiet(parser)
    add_radio_arguments(parser, receives=True, transmits=True)


def _run(arguments: Namespace, console: Console) -> None:
    from .conversation import converse

    converse(next(mode for mode in all_modes() if mode.name == arguments.mode), arguments, console)
