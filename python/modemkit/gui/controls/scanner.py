"""Scanning, during which a radio cannot also be listened to."""

from PyQt5.QtCore import QObject, pyqtSignal

from ...errors import RefusalError
from ...flows.scan import ScanSettings
from ...survey.scanner.summary import Summary
from ...survey.scanner.sweeper import Sweep
from ..sessions.survey import ScanSession
from .receiver import ReceiverControl
from .source import SourceControl
from .supervisor import Supervisor


class ScannerControl(QObject):
    changed = pyqtSignal()

    def __init__(
        self, supervisor: Supervisor, source: SourceControl, receiver: ReceiverControl
    ) -> None:
        super().__init__()
        self._supervisor, self._source, self._receiver = supervisor, source, receiver
        self.scan: ScanSession | None = None
        self.summary = Summary()
        receiver.about_to_tune.connect(self._give_way)
        source.changed.connect(self._follow_source)

    @property
    def is_moving_the_radio(self) -> bool:
        return self.scan is not None and self.scan.stream.can_be_tuned

    def start(self, settings: ScanSettings) -> None:
        stream = self._source.input
        if not (stream and self._source.is_running and stream.signal.is_iq):
            raise RefusalError("Scanning needs a radio or I/Q; open one under Source.")
        self.stop()
        summary = Summary()

        def on_sweep(sweep: Sweep) -> None:
            self._supervisor.post(lambda: self._add(summary, sweep))

        scan = ScanSession(stream, settings, on_sweep)
        self.scan, self.summary = scan, summary
        if self.is_moving_the_radio:
            self._receiver.suspend("The radio is scanning.")
        stream.hub.attach(scan.feed)
        self._supervisor.launch(scan, on_end=lambda: self._on_end(scan))
        self.changed.emit()

    def stop(self) -> None:
        if not self.scan:
            return
        scan, has_moved, self.scan = self.scan, self.is_moving_the_radio, None
        scan.stop()
        if has_moved and self._source.is_running:
            self._source.set_centre(scan.signal.centre or 0)
            self._receiver.reset()
        self.changed.emit()

    def _give_way(self) -> None:
        if self.is_moving_the_radio:
            self.stop()

    def _follow_source(self) -> None:
        """A scan of anything but a radio ends by itself, when it has had the last sample."""
        if self.is_moving_the_radio and not self._source.is_running:
            self.stop()

    def _add(self, summary: Summary, sweep: Sweep) -> None:
        summary.add(sweep)
        self.changed.emit()

    def _on_end(self, ended: ScanSession) -> None:
        if ended is self.scan:
            self.stop()
