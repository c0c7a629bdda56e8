"""The skimmer and the scanner, which look at more than one signal."""

import threading
from collections.abc import Callable
from dataclasses import replace

from ...events import Event
from ...flows.scan import Scan, ScanSettings
from ...flows.skim import skim, usual_width
from ...survey.scanner.sweeper import Sweep
from .input import Input
from .session import FedSession


class SkimSession(FedSession):
    """Skims `width` Hz of `stream`, as nearly around the dial as they fit in it, or all of it."""

    def __init__(self, stream: Input, dial: float, on_event: Callable[[Event], None]) -> None:
        self.width, self._spec = usual_width(stream.spec, dial), stream.spec
        room = max(0, stream.clean_reach - self.width / 2) if self.width else 0
        offset = min(max(dial - stream.centre, -room), room)
        signal = replace(stream.signal, offset=offset, sideband="upper")
        super().__init__(signal, "skimmer", seconds=4)  # it works in spurts
        self.middle, self._on_event = stream.centre + offset, on_event

    def covers(self, dial: float) -> bool:
        is_within = not self.width or abs(dial - self.middle) <= self.width / 2
        return is_within and self.width == usual_width(self._spec, dial)

    def wire_source(self) -> None:
        skim(self.run, self._on_event, self.width)


class ScanSession(FedSession):
    """Sweeps the radio of `stream` until it is stopped. Any other stream is watched as it is."""

    def __init__(
        self, stream: Input, settings: ScanSettings, on_sweep: Callable[[Sweep], None]
    ) -> None:
        super().__init__(stream.signal, "scanner")
        self.stream, self._tuning = stream, threading.Lock()
        # It is wired here, so that a wrong range is refused before anything makes way for it.
        tune = self._tune if stream.can_be_tuned else None
        self.run.start_from(replace(self.source(), device=stream.device, tune=tune))
        self.scan = Scan(self.run, replace(settings, sweeps=0), on_sweep)

    def wire(self) -> None:
        self.size_buffers()

    def stop(self) -> None:
        """Once this has returned, it leaves the radio alone."""
        with self._tuning:
            super().stop()

    def _tune(self, centre: float) -> None:
        with self._tuning:
            if not (self.is_stopping or self.stream.is_stopping):
                self.stream.source.block.set_freq(centre)
