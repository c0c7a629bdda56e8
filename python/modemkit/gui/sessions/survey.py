"""The skimmer and the scanner, which look at more than one signal."""

import threading
from collections.abc import Callable
from typing import Any

from ...blocks.pdus import EventTap
from ...blocks.survey.scanner import scanner
from ...events import Event
from ...io.files import Files
from ...io.signals import Signal
from ...modes.skimmer_block import skimmer
from ...survey.scanner.sweeper import NETWORK_SETTLE, USUAL_SETTLE, Sweep
from .input import Input
from .session import FedSession


class Skim(FedSession):
    def __init__(self, stream: Signal, on_event: Callable[[Event], None]) -> None:
        super().__init__(stream, "skimmer", seconds=4)  # it works in spurts
        self._on_event = on_event

    def wire_from(self, source: Any, files: Files) -> None:
        block = skimmer(self.signal.rate, self.signal.block_arguments["signal"], self.signal.centre)
        self.graph.connect(source, block)
        self.graph.msg_connect((block, "events"), (EventTap(self._on_event), "events"))


class Scan(FedSession):
    """Sweeps the radio of `stream` until it is stopped. Any other stream is watched as it is."""

    def __init__(
        self,
        stream: Input,
        ends: tuple[float | None, float | None],
        threshold: float,
        on_sweep: Callable[[Sweep], None],
    ) -> None:
        super().__init__(stream.signal, "scanner")
        self.stream, self._tuning = stream, threading.Lock()
        place: dict[str, Any] = {"centre": stream.centre}
        if stream.can_be_tuned:
            settle = NETWORK_SETTLE if stream.spec.startswith("rtltcp:") else USUAL_SETTLE
            place = {"tune": self._tune, "settle": settle}
        self.block = scanner(
            stream.signal.rate, *ends, threshold=threshold, on_sweep=on_sweep, **place
        )

    @property
    def progress(self) -> float:
        return self.block.sweeper.tunings_done / len(self.block.sweeper.plan.tunings)

    def wire_from(self, source: Any, files: Files) -> None:
        self.graph.connect(source, self.block)

    def stop(self) -> None:
        """Once this has returned, it leaves the radio alone."""
        with self._tuning:
            super().stop()

    def _tune(self, centre: float) -> None:
        with self._tuning:
            if not (self.is_stopping or self.stream.is_stopping):
                self.stream.source.block.set_freq(centre)
