"""One transmission, to a radio, a file or the sound card."""

from pathlib import Path

from ...dsp.level import LevelMeter
from ...flows.iq import ReplayOrder, replay
from ...flows.run import Run
from ...flows.transmission import Transmission, TransmitOrder, rehearse
from .session import Session

Order = TransmitOrder | ReplayOrder


class TransmissionSession(Session):
    def __init__(self, order: Order, protected: str = "") -> None:
        """The file `protected` is being read elsewhere, and is never overwritten."""
        super().__init__(stops_at_once=True)
        self.order, self.meter = order, LevelMeter()
        self.seconds: float | None = None  # that it will last, where that is known
        self._protected, self._rehearsal = protected, Run()

    def finish(self) -> None:
        """End the input, and let the last word go out."""
        if self.run.head:
            self.run.head.end()
        else:
            self.stop()

    def stop(self) -> None:
        super().stop()
        self._rehearsal.graph.interrupt()

    def wire(self) -> None:
        run, order = self.run, self.order
        if self._protected:
            run.files.note_input(self._protected, Path(self._protected).stat())
        if isinstance(order, ReplayOrder):
            replay(run, order)
        else:
            if order.text is not None:
                with self._rehearsal:
                    self.seconds = rehearse(self._rehearsal, order)
            self.meter = Transmission(run, order).meter
        if run.source and run.source.length:
            self.seconds = run.source.length / run.signal.rate
