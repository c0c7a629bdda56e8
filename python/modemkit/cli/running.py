"""Running the flowgraph of a command, with its progress on show."""

import logging
import time
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any

from ..blocks.flowgraph import Flowgraph
from ..errors import RefusalError, RunError, TimeLimitError
from ..io.endpoints import Sink, Source
from ..io.files import Files
from ..io.radios.devices import names_a_radio
from ..io.signals import Hints
from ..units import format_duration
from .console import Console

log = logging.getLogger(__name__)

_FILE_BUFFER_ITEMS = 1 << 17
_WIDE_BUFFER_ITEMS = 1 << 20  # so that a call still covers a good part of a second
_BAR_WIDTH = 20


class Run:
    """A flowgraph with at most one source. Wire `graph` up, then call `to_the_end`."""

    def __init__(self, files: Files, console: Console) -> None:
        self.graph = Flowgraph()
        files.callback(self.graph.release)  # before the radios in it are closed
        self._files, self._console = files, console
        self._source: Source | None = None
        self._gate: Any = None

    def start_from(self, source: Source) -> Any:
        """Returns the block to connect in the source's place."""
        self._source, self._gate = source, self.graph.gate(source.block)
        return self._gate

    def to_the_end(
        self,
        sinks: Sequence[Sink],
        status: Callable[[], str] = str,
        on_tick: Callable[[], None] = lambda: None,
    ) -> None:
        if self._source and self._source.length and not any(sink.is_live for sink in sinks):
            self.graph.use_large_buffers(_FILE_BUFFER_ITEMS)
            if self._source.signal.rate > _FILE_BUFFER_ITEMS:
                for block in (self._source.block, self._gate):
                    block.set_min_output_buffer(0, _WIDE_BUFFER_ITEMS)
        self._files.open_outputs()
        started = time.monotonic()

        def show_progress() -> None:
            on_tick()
            if self._console.is_live:
                progress = self._progress(time.monotonic() - started)
                self._console.show_status(f"{progress}  {status()}")

        try:
            self.graph.run(show_progress)
        except RefusalError as late_refusal:
            raise RunError(late_refusal) from None
        finally:
            self._console.show_status("")
        if self.graph.interrupted:
            log.info("Stopped.")
        for sink in sinks:
            if getattr(sink.block, "reached_time_limit", False):
                raise TimeLimitError(
                    "The transmission was cut off at its time limit; --time-limit changes that."
                )
            if not sink.is_live and sink.name != "-" and sink.block.items_written:
                seconds = sink.block.items_written / sink.signal.rate
                log.info(f"Wrote {seconds:.1f} s to {sink.name}.")

    def _progress(self, elapsed: float) -> str:
        if not self._source:
            return format_duration(elapsed)
        passed, length = self._gate.items_passed(), self._source.length
        position = format_duration(passed / self._source.signal.rate)
        if not length:
            return position
        share = min(1.0, passed / length)
        bar = ("#" * round(share * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
        is_predictable = share > 0 and elapsed > 1
        left = f", {format_duration(elapsed / share - elapsed)} left" if is_predictable else ""
        return f"[{bar}] {share:.0%} {position}{left}"


def warn_of_unused_hints(end: Source | Sink, hints: Hints) -> None:
    name, signal = end.name, end.signal
    if hints.radio and not names_a_radio(name):
        log.warning(f"{name} is no radio, so the radio's options have no effect.")
    if not signal.is_iq and (hints.freq is not None or hints.sideband != "upper"):
        log.warning("--freq and --sideband have no effect on audio, where the radio sets them.")


def explain_silence(wanted: str, source: Source, hint: str, last_reading: str = "") -> None:
    reading = f" (last reading: {last_reading})" if last_reading else ""
    stereo = " If its two channels are I and Q, add --iq." if source.could_be_iq else ""
    finding = f"Found no {wanted} in {source.name}, read as {source.signal}{reading}."
    log.info(f"{finding}{stereo} {hint}".rstrip())


def require_matplotlib() -> None:
    if not find_spec("matplotlib"):
        raise RefusalError("Pictures need Matplotlib; install python3-matplotlib.")
