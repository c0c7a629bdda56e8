"""Taking turns: the radio is closed for a transmission, and opened again after it."""

from pathlib import Path

from PyQt5.QtCore import QObject, pyqtSignal

from ...io import sigmf, sound_card
from ...io.radios.devices import names_a_radio
from ..sessions.input import Input
from ..sessions.session import Playback
from ..sessions.transmission import Order, TransmissionSession
from .sound import Speaker
from .source import SourceControl
from .supervisor import Supervisor


class TransmitterControl(QObject):
    changed = pyqtSignal()

    def __init__(self, supervisor: Supervisor, source: SourceControl, speaker: Speaker) -> None:
        super().__init__()
        self._supervisor, self._source, self._speaker = supervisor, source, speaker
        self.transmission: TransmissionSession | None = None

    @property
    def is_on_air(self) -> bool:
        """A sound card counts, since a transceiver may be listening to it."""
        output = self.transmission.order.output if self.transmission else ""
        return names_a_radio(output) or output.startswith(sound_card.PREFIX)

    def send(self, order: Order) -> None:
        if self.transmission:
            return
        if names_a_radio(order.output):
            self._source.lend("Transmitting")
        # What is received must not go out again, through the card or the microphone.
        mutes = any(end.startswith(sound_card.PREFIX) for end in (order.input or "", order.output))
        if mutes:
            self._speaker.switch(False)
        self.transmission = TransmissionSession(order, self._file_being_read())
        after = self._supervisor.stopping(Input, Playback)
        self._supervisor.launch(self.transmission, on_end=lambda: self._on_end(mutes), after=after)
        self.changed.emit()

    def finish(self) -> None:
        if self.transmission:
            self.transmission.finish()

    def stop(self) -> None:
        if self.transmission:
            self.transmission.stop()

    def _file_being_read(self) -> str:
        spec = self._source.input.spec if self._source.input else ""
        path = sigmf.paths(spec)[1] if sigmf.is_sigmf(spec) else spec
        return path if Path(path).is_file() else ""

    def _on_end(self, has_muted: bool) -> None:
        assert self.transmission
        if names_a_radio(self.transmission.order.output):
            self._source.take_back()
        if has_muted:
            self._speaker.switch(True)
        self.transmission = None
        self.changed.emit()
