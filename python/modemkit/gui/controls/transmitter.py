"""Taking turns: the radio is closed for a transmission, and opened again after it."""

from pathlib import Path
from typing import Any

from PyQt5.QtCore import QObject, pyqtSignal

from ...errors import RefusalError
from ...flows.iq import ReplayOrder
from ...io import sigmf, sound_card
from ...io.radios.devices import names_a_radio
from ...io.radios.profiles import Profile
from ...io.signals import Hints
from ..preferences import Preferences
from ..sessions.input import Input
from ..sessions.practice import PracticeSession
from ..sessions.session import Playback
from ..sessions.simulated_band import SIMULATED
from ..sessions.transmission import Order, TransmissionSession
from ..tuning import Tuning
from .sound import Speaker
from .source import SourceControl, spelt_gains
from .supervisor import Supervisor

_LOWEST_LEVEL = -60  # dB


class TransmitterControl(QObject):
    changed = pyqtSignal()

    def __init__(
        self,
        supervisor: Supervisor,
        source: SourceControl,
        speaker: Speaker,
        preferences: Preferences,
    ) -> None:
        super().__init__()
        self._supervisor, self._source, self._speaker = supervisor, source, speaker
        self._preferences = preferences
        self.transmission: TransmissionSession | None = None
        self.was_stopped = False  # the last one, by the operator
        self.gains: dict[str, float] = {}  # of the radio, while it transmits
        self.bias_tee = False
        source.replaced.connect(self._end_practice)

    @property
    def is_on_air(self) -> bool:
        """A sound card counts, since a transceiver may be listening to it."""
        output = self.transmission.order.output if self.transmission else ""
        return names_a_radio(output) or output.startswith(sound_card.PREFIX)

    @property
    def radio(self) -> Profile | None:
        """Of the source, if that is a radio that can transmit."""
        stream = self._source.input
        device = stream.device if stream and stream.can_be_tuned else None
        return device.profile if device and device.profile.transmits else None

    @property
    def has_outlet(self) -> bool:
        stream = self._source.input
        return bool(stream and (stream.is_simulated or self.radio or not stream.signal.is_iq))

    @property
    def level(self) -> float:
        return min(max(self._preferences.transceiver.level, _LOWEST_LEVEL), 0)

    def set_level(self, level: float) -> None:
        self._preferences.transceiver.level = level
        if self.transmission:
            self.transmission.set_level(level)

    def is_keyed(self) -> bool:
        """Safe to call from any thread."""
        sending = self.transmission
        return sending is not None and sending.is_keyed

    def outlet(self, tuning: Tuning) -> tuple[str, Hints]:
        """The output that answers the source: its radio, the transceiver or the simulated band."""
        stream, transceiver = self._source.input, self._preferences.transceiver
        if not (stream and self.has_outlet):
            raise RefusalError("This source cannot transmit; choose a sound card or a HackRF.")
        if stream.is_simulated:
            return SIMULATED, Hints()
        if self.radio:
            radio = self.radio_arguments() | {"time_limit": transceiver.time_limit}
            rate = stream.signal.rate
            return stream.spec, Hints(rate, freq=tuning.freq, sideband=tuning.sideband, radio=radio)
        return sound_card.PREFIX + transceiver.output, transceiver.hints

    def radio_arguments(self) -> dict[str, Any]:
        assert self._source.input
        given = self._source.input.hints.radio
        same = {key: given[key] for key in ("backend", "ppm") if key in given}
        return same | {"gains": spelt_gains(self.gains), "bias_tee": self.bias_tee}

    def send(self, order: Order, tuning: Tuning | None = None) -> TransmissionSession | None:
        """None if another is being sent. An order for the simulated band comes with `tuning`."""
        if self.transmission:
            return None
        stream = self._source.input
        if tuning and stream and stream.is_simulated and not isinstance(order, ReplayOrder):
            self.transmission = PracticeSession(order, stream.source.block, tuning)
        else:
            self.transmission = TransmissionSession(order, self._file_being_read())
        if names_a_radio(order.output):
            self._source.lend("Transmitting")
        # What is received must not go out again, through the card or the microphone.
        ends = getattr(order, "input", None) or "", order.output
        if mutes := any(end.startswith(sound_card.PREFIX) for end in ends):
            self._speaker.switch(False)
        after, self.was_stopped = self._supervisor.stopping(Input, Playback), False
        self._supervisor.launch(self.transmission, on_end=lambda: self._on_end(mutes), after=after)
        self.changed.emit()
        return self.transmission

    def finish(self) -> None:
        if self.transmission:
            self.transmission.finish()

    def stop(self) -> None:
        if self.transmission:
            self.was_stopped = True
            self.transmission.stop()

    def _end_practice(self) -> None:
        if isinstance(self.transmission, PracticeSession):
            self.stop()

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
