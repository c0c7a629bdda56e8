"""What `modemkit rx iq` and `tx iq` do with their arguments."""

from argparse import Namespace

from ..flows import iq
from ..flows.run import Run
from ..io.endpoints import open_source
from ..io.signals import Hints
from ..io.writers import tells_format
from .arguments import hints_from
from .console import Console
from .running import run_on


def record(arguments: Namespace, console: Console) -> None:
    path = arguments.record if tells_format(arguments.record) else f"{arguments.record}.sigmf-meta"
    hints = hints_from(arguments).for_iq(width=arguments.record_rate)
    stored = Hints(arguments.record_rate, format=arguments.record_format)
    with Run() as run:
        run.start_from(open_source(run.files, arguments.input, hints))
        iq.record(run, path, stored, arguments.seconds)
        run_on(console, run)


def replay(arguments: Namespace, console: Console) -> None:
    stored = Hints(arguments.replay_rate, format=arguments.replay_format)
    hints = hints_from(arguments, transmit=True)
    with Run() as run:
        iq.replay(
            run,
            iq.ReplayOrder(arguments.replay, stored, arguments.output, hints, arguments.tx_level),
        )
        run_on(console, run)
