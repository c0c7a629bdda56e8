"""Running the flowgraph of a command, with its progress on show."""

import logging
import time
from collections.abc import Callable, Sequence

from ..blocks.flowgraph import Flowgraph
from ..errors import RunError
from ..io.endpoints import Sink, Source
from ..io.files import Files
from ..io.signals import Hints, Signal
from ..units import format_duration
from .console import Console

log = logging.getLogger(__name__)

_FILE_BUFFER_ITEMS = 1 << 17
_BAR_WIDTH = 20


class Run:
    """A flowgraph from one source. Connect the rest to `gate`, then call `to_the_end`."""

    def __init__(self, source: Source, files: Files, console: Console) -> None:
        self.graph = Flowgraph()
        self.gate = self.graph.gate(source.block)
        self._source, self._files, self._console = source, files, console

    def to_the_end(self, sinks: Sequence[Sink], status: Callable[[], str]) -> None:
        if self._source.length and not any(sink.is_live for sink in sinks):
            self.graph.use_large_buffers(_FILE_BUFFER_ITEMS)
        self._files.open_outputs()
        started = time.monotonic()

        def show_progress() -> None:
            if self._console.is_live:
                progress = self._progress(time.monotonic() - started)
                self._console.show_status(f"{progress}  {status()}")

        try:
            self.graph.run(show_progress)
        except ValueError as late_refusal:
            raise RunError(late_refusal) from None
        finally:
            self._console.show_status("")
        if self.graph.interrupted:
            log.info("Stopped.")
        for sink in sinks:
            if not sink.is_live and sink.name != "-" and sink.block.items_written:
                log.info(
                    f"Wrote {sink.block.items_written / sink.signal.rate:.1f} s to {sink.name}."
                )

    def _progress(self, elapsed: float) -> str:
        passed, length = self.gate.items_passed(), self._source.length
        position = format_duration(passed / self._source.signal.rate)
        if not length:
            return position
        share = min(1.0, passed / length)
        bar = ("#" * round(share * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
        left = (
            f", {format_duration(elapsed / share - elapsed)} left" if share and elapsed > 1 else ""
        )
        return f"[{bar}] {share:.0%} {position}{left}"


def warn_of_unused_hints(signal: Signal, hints: Hints) -> None:
    if not signal.is_iq and (hints.freq is not None or hints.sideband != "upper"):
        log.warning("--freq and --sideband have no effect on audio, where the radio sets them.")
