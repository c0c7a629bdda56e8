"""modemkit tnc: a packet radio TNC for other programs."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from ..modes.mode_packet import PACKET
from .arguments import (
    FORMS,
    Commands,
    add_options,
    add_quiet,
    add_signal_arguments,
    add_transceiver_arguments,
    hints_from,
    settings_from,
)
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "tnc",
        help="be a packet radio TNC, with KISS over TCP or a pty",
        description="Pass 1200 baud packet radio to and from programs that speak KISS.",
        example="modemkit tnc audio: audio:",
    )
    parser.set_defaults(run=_run)
    parser.add_argument("input", metavar="INPUT", help=FORMS)
    parser.add_argument("output", metavar="OUTPUT", help="likewise")
    parser.add_argument(
        "--listen",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="whoever can reach it can transmit (default: 127.0.0.1, this computer alone)",
    )
    parser.add_argument("--port", type=int, default=8001, help="0 picks one (default: 8001)")
    parser.add_argument(
        "--pty",
        nargs="?",
        const="/tmp/kisstnc",
        metavar="LINK",
        help="serve KISS as a serial port too, by this name (with no LINK, /tmp/kisstnc)",
    )
    parser.add_argument("--log", metavar="FILE", help="append the frames heard and sent")
    assert PACKET.transmitter
    add_options(parser, PACKET.transmitter.options)
    add_quiet(parser)
    add_signal_arguments(parser, reading=True, has_sideband=False, both_ways=True)
    add_transceiver_arguments(parser, transmits=True)


def _run(arguments: Namespace, console: Console) -> None:
    from ..tnc.service import TncSettings, serve
    from .running import run_on

    assert PACKET.transmitter
    settings = TncSettings(
        input=arguments.input,
        input_hints=hints_from(arguments),
        output=arguments.output,
        output_hints=replace(hints_from(arguments, transmit=True), channel=None),
        transmitter=settings_from(arguments, PACKET.transmitter.options),
        host=arguments.listen,
        port=arguments.port,
        pty=arguments.pty,
        log=arguments.log,
        level=arguments.tx_level,
    )
    serve(settings, partial(run_on, console), console.print_text if console.shares_screen else None)
