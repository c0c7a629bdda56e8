"""Running the flowgraph of a command, with its progress on show."""

import logging
import time
from collections.abc import Callable
from importlib.util import find_spec

from ..errors import RefusalError, TimeLimitError
from ..flows.run import Run
from ..io.endpoints import Source
from ..units import format_duration
from .console import Console

log = logging.getLogger(__name__)

_BAR_WIDTH = 20


def run_on(console: Console, run: Run, status: Callable[[], str] = str) -> None:
    """Take a run to its end."""
    started = time.monotonic()

    def show_progress() -> None:
        if console.is_live:
            parts = _progress(run, time.monotonic() - started), *run.readings(), status()
            console.show_status("  ".join(filter(None, parts)))

    run.every_tick(show_progress)
    try:
        run.to_the_end()
    except TimeLimitError as limit:
        raise TimeLimitError(f"{limit} --time-limit changes that.") from None
    finally:
        console.show_status("")
    if run.graph.interrupted:
        log.info("Stopped.")


def _progress(run: Run, elapsed: float) -> str:
    if not run.source:
        return format_duration(elapsed)
    position = format_duration(run.seconds_read)
    if not run.source.length:
        return position
    share = min(1.0, run.head.items_passed() / run.source.length)
    bar = ("#" * round(share * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
    is_predictable = share > 0 and elapsed > 1
    left = f", {format_duration(elapsed / share - elapsed)} left" if is_predictable else ""
    return f"[{bar}] {share:.0%} {position}{left}"


def explain_silence(wanted: str, source: Source, hint: str, last_reading: str = "") -> None:
    reading = f" (last reading: {last_reading})" if last_reading else ""
    stereo = " If its two channels are I and Q, add --iq." if source.could_be_iq else ""
    finding = f"Found no {wanted} in {source.name}, read as {source.signal}{reading}."
    log.info(f"{finding}{stereo} {hint}".rstrip())


def require_matplotlib() -> None:
    if not find_spec("matplotlib"):
        raise RefusalError("Pictures need Matplotlib; install python3-matplotlib.")
