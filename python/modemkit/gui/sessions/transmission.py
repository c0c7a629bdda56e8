"""One transmission, to a radio, a file or the sound card."""

from pathlib import Path

from ...dsp.level import LevelMeter
from ...flows.carrier import CarrierOrder, send_carrier
from ...flows.iq import ReplayOrder, replay
from ...flows.run import Run
from ...flows.transmission import Transmission, TransmitOrder, rehearse
from ...flows.wiring import Attenuator
from .session import Session

Order = TransmitOrder | ReplayOrder | CarrierOrder


class TransmissionSession(Session):
    def __init__(self, order: Order, protected: str = "") -> None:
        """The file `protected` is being read elsewhere, and is never overwritten."""
        super().__init__(stops_at_once=True)
        self.order, self.meter = order, LevelMeter()
        self.seconds: float | None = None  # that it will last, where that is known
        self._protected, self._rehearsal = protected, Run()

    @property
    def is_keyed(self) -> bool:
        """Whether the source may be hearing it."""
        return self.run.is_on_air

    def set_level(self, level: float) -> None:
        for part in list(self.run.graph.parts.values()):
            if isinstance(part, Attenuator):
                part.set_level(level)

    def finish(self) -> None:
        """End the input, and let the last word go out."""
        if self.run.head:
            self.run.head.end()
        else:
            self.stop()

    def stop(self) -> None:
        super().stop()
        self.run.cut()
        self._rehearsal.graph.interrupt()

    def wire(self) -> None:
        run, order = self.run, self.order
        if self._protected:
            run.files.note_input(self._protected, Path(self._protected).stat())
        if isinstance(order, ReplayOrder):
            replay(run, order)
        elif isinstance(order, CarrierOrder):
            send_carrier(run, order)
        else:
            if order.text is not None:
                with self._rehearsal:
                    self.seconds = rehearse(self._rehearsal, order)
            self.meter = Transmission(run, order).meter
        if run.source and run.source.length:
            self.seconds = run.source.length / run.signal.rate
