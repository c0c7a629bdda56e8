"""modemkit rx iq and tx iq: record and replay, converting format and rate."""

from argparse import Namespace

from .arguments import (
    FORMATS,
    FORMS,
    Commands,
    add_quiet,
    add_signal_arguments,
    parse_rate,
    with_reasons,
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
    add = parser.add_argument
    add("--record", metavar="OUT", required=True, help="SigMF, unless its name says otherwise")
    add("--record-rate", type=with_reasons(parse_rate), metavar="HZ", help="default: the input's")
    add("--record-format", choices=FORMATS[4:], help="default: as its name says, or cf32")
    add("--seconds", type=float, metavar="N", help="stop after this much")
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
    add = parser.add_argument
    add("--replay", metavar="IN", required=True, help="a file of I/Q, or -")
    add("--replay-rate", type=with_reasons(parse_rate), metavar="HZ", help="if IN does not tell")
    add("--replay-format", choices=FORMATS[4:], help="if IN does not tell")
    add_quiet(parser)
    add_signal_arguments(parser, reading=False, has_sideband=False)


def _record(arguments: Namespace, console: Console) -> None:
    from .iq_copy import record

    record(arguments, console)


def _replay(arguments: Namespace, console: Console) -> None:
    from .iq_copy import replay

    replay(arguments, console)
