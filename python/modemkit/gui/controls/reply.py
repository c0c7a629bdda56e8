"""Where a reply goes, and how: on the frequency and in the variant of what was last read."""

from typing import Any

from PyQt5.QtCore import QObject, pyqtSignal

from ...events import Event, Kind
from ...modes.entry import Option
from ..preferences import Preferences
from ..tuning import TONE, Tuning, fitting, with_defaults
from .receiver import ReceiverControl
from .transmitter import TransmitterControl


class ReplyControl(QObject):
    """`tuning` has the transmitter's settings. It holds still while anything is being sent."""

    changed = pyqtSignal()

    def __init__(
        self, receiver: ReceiverControl, transmitter: TransmitterControl, preferences: Preferences
    ) -> None:
        super().__init__()
        self._receiver, self._transmitter, self._preferences = receiver, transmitter, preferences
        self._heard: dict[str, Any] = {}  # the fields of the last text
        self.tuning = receiver.tuning
        self.frequency: float | None = None  # on the receiver's scale, in a mode that is typed
        receiver.decoded.connect(self._hear)
        receiver.restarted.connect(self._heard.clear)
        for signal in (receiver.moved, transmitter.changed):
            signal.connect(self._follow)
        self._follow()

    @property
    def own_options(self) -> list[Option]:
        return self._options(self.tuning.mode.contact.own_options)

    def set_option(self, name: str, value: Any) -> None:
        """One of `own_options`. None gives it its default."""
        own = self._preferences.sending.setdefault(self.tuning.mode.name, {})
        own.pop(name, None)
        own |= {} if value is None else {name: value}
        self._follow()

    def listen_there(self) -> None:
        """The answer will come on the same frequency, whatever else is stronger by then."""
        receiver = self._receiver
        if receiver.tuning.is_searching and self.frequency is not None:
            receiver.go_to(receiver.tuning.aimed_at(self.frequency, receiver.is_iq))

    def _hear(self, event: Event) -> None:
        if event.kind == Kind.TEXT:
            self._heard.update(event.fields)
            self._follow()

    def _follow(self) -> None:
        if not self._transmitter.transmission:
            before = self.tuning, self.frequency
            self.tuning, self.frequency = self._aim()
            if (self.tuning, self.frequency) != before:
                self.changed.emit()

    def _aim(self) -> tuple[Tuning, float | None]:
        receiver, tuning = self._receiver, self._receiver.tuning
        mode = tuning.mode
        if not (mode.is_typed and mode.transmitter):
            return tuning, None
        settings = with_defaults(mode.transmitter.options, {})
        hz = receiver.frequency
        if hz is None:
            hz = tuning.with_setting(TONE, settings[TONE]).middle
        aimed = tuning.aimed_at(hz, receiver.is_iq)
        followed = self._options(mode.contact.followed_options)
        own = self._preferences.sending.get(mode.name, {})
        settings |= fitting(followed, self._heard) | fitting(followed, tuning.all_settings)
        settings |= fitting(self._options(mode.contact.own_options), own)
        settings[TONE] = aimed.all_settings[TONE]
        return Tuning(mode, aimed.freq, settings, aimed.sideband), hz

    def _options(self, names: tuple[str, ...]) -> list[Option]:
        entry = self._receiver.tuning.mode.transmitter
        return [option for option in entry.options if option.name in names] if entry else []
