"""modemkit rx iq and tx iq: record and replay, converting format and rate."""

from argparse import Namespace

from .arguments import (
    FORMS,
    IQ_FORMATS,
    RATE,
    Commands,
    Parser,
    add_quiet,
    add_signal_arguments,
    add_transceiver_arguments,
)
from .console import Console


def add_recorder(modes: Commands) -> None:
    parser = modes.add_parser(
        "iq",
        help="record I/Q",
        description="Record I/Q, centred on --freq or --offset.",
        example="modemkit rx iq rtlsdr --freq 145.5M --record band --seconds 60",
    )
    parser.set_defaults(run=_record)
    parser.add_argument("input", metavar="INPUT", help=FORMS)
    where = "SigMF, unless its name says otherwise"
    parser.add_argument("--record", metavar="OUT", required=True, help=where)
    _add_storage(parser, "--record", "default: the input's", "default: as its name says, or cf32")
    parser.add_argument("--seconds", type=float, metavar="N", help="stop after this much")
    add_quiet(parser)
    add_signal_arguments(parser, reading=True, has_sideband=False)


def add_replayer(modes: Commands) -> None:
    parser = modes.add_parser(
        "iq",
        help="replay I/Q",
        description="Replay I/Q, with its centre at --freq or --offset.",
        example="modemkit tx iq band.cs16 --replay band.sigmf-meta --rate 250k",
    )
    parser.set_defaults(run=_replay)
    parser.add_argument("output", metavar="OUTPUT", help=FORMS)
    parser.add_argument("--replay", metavar="IN", required=True, help="a file of I/Q, or -")
    _add_storage(parser, "--replay", "if IN does not tell", "if IN does not tell")
    add_quiet(parser)
    add_signal_arguments(parser, reading=False, has_sideband=False)
    add_transceiver_arguments(parser, transmits=True)


def _add_storage(parser: Parser, flag: str, rate_help: str, format_help: str) -> None:
    """The recording has flags of its own, since --rate and --format are for the other end."""
    parser.add_argument(f"{flag}-rate", **RATE, help=rate_help)
    parser.add_argument(f"{flag}-format", choices=IQ_FORMATS, help=format_help)


def _record(arguments: Namespace, console: Console) -> None:
    from .iq_copy import record

    record(arguments, console)


def _replay(arguments: Namespace, console: Console) -> None:
    from .iq_copy import replay

    replay(arguments, console)
