"""The modemkit command. A file per subcommand; each loads GNU Radio only when it runs."""

import logging
import os
import signal
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from ..errors import RefusalError, RunError
from . import analyzer, demo, devices, link_grc, rx, scan, skim, talk, tnc, tx
from .arguments import Parser
from .console import Console

_COMMANDS = (rx, tx, skim, scan, talk, tnc, analyzer, devices, demo, link_grc)
log = logging.getLogger(__name__)


def build_parser() -> Parser:
    parser = Parser(
        prog="modemkit",
        description="Decode and send amateur and broadcast radio signals.",
        example="modemkit rx cohpsk recording.wav --speech speech.wav",
    )
    parser.add_argument("--version", action="version", version=f"modemkit {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.add_parser(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, 1 for a failure or a bug, or 2 for a wrong call or an unusable input."""
    parser = build_parser()
    if "_ARGCOMPLETE" in os.environ:  # the shell is asking, through apps/modemkit.bash
        import_module("argcomplete").autocomplete(parser)
    arguments = parser.parse_args(argv)
    _prepare_libraries()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that radios and files are closed
    status = _run(arguments)
    _leave_stuck_threads_behind(status)
    return status


def _run(arguments: Namespace) -> int:
    with Console(quiet=arguments.quiet) as console:
        try:
            arguments.run(arguments, console)
        except (BrokenPipeError, KeyboardInterrupt):
            return 0  # the reader, or the user, has had enough
        except RefusalError as refusal:
            log.error(refusal)
            return 2
        except (RunError, OSError) as failure:
            log.error(failure)
            return 1
        except Exception:
            console.show_status("")
            traceback.print_exc()  # here, so that a stuck thread can still be left behind
            return 1
    return 0


def _leave_stuck_threads_behind(status: int) -> None:
    flowgraph = sys.modules.get(f"{__name__.removesuffix('.cli')}.blocks.flowgraph")
    if flowgraph and flowgraph.Flowgraph.abandoned:
        sys.stderr.flush()
        os._exit(status)


def _prepare_libraries() -> None:
    # Debian has GNU Radio log everything, and to standard output, where the decoded data goes.
    os.environ["GR_CONF_LOG_LOG_FILE"] = "stderr"
    os.environ.setdefault("GR_CONF_LOG_LOG_LEVEL", "warn")
    os.environ.setdefault("SOAPY_SDR_LOG_LEVEL", "WARNING")
    # Our matrices are small, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
