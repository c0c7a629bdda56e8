"""modemkit demo: every mode through a noisy channel."""

from argparse import Namespace

from ..modes import all_modes
from .arguments import Commands, add_quiet
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "demo",
        help="send a message in every mode through noise, and decode it",
        description="Send a message in every mode through a noisy channel, and decode it. "
        "This needs no radio, screen or sound card.",
        example="modemkit demo --out demo",
    )
    parser.set_defaults(run=_run)
    names = [mode.name for mode in all_modes() if mode.demo]
    parser.add_argument(
        "--mode", action="append", type=str.lower, choices=names, help="only this one; repeatable"
    )
    parser.add_argument("--out", metavar="DIR", help="keep the audio and a picture of each mode")
    parser.add_argument("--snr", type=float, metavar="DB", help="instead of each mode's own")
    parser.add_argument("--seed", type=int, default=1, help="of the noise")
    add_quiet(parser)


def _run(arguments: Namespace, console: Console) -> None:
    from .demonstration import demonstrate

    modes = [m for m in all_modes() if m.demo and m.name in (arguments.mode or [m.name])]
    demonstrate(modes, arguments.out, arguments.snr, arguments.seed)
