"""Where a reply goes, and how: on the frequency and in the variant of what was last read."""

import math
from typing import Any

from PyQt5.QtCore import QObject, pyqtSignal

from ...events import Event, Kind
from ...modes.entry import Mode, Option
from ..preferences import Preferences
from ..tuning import TONE, Tuning, fitting, with_defaults
from .receiver import ReceiverControl
from .transmitter import TransmitterControl

_REVERSE = "reverse"  # the option that mirrors a signal, as a rig's lower sideband does
_TOLERANCE = 0.05  # of a default, within which a reading is taken for it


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
        for signal in (receiver.moved, receiver.rig_changed, transmitter.changed):
            signal.connect(self._follow)
        self._follow()

    @property
    def own_options(self) -> list[Option]:
        return _options(self.tuning.mode, self.tuning.mode.contact.own_options)

    @property
    def unusual(self) -> dict[str, Any]:
        """The settings that it has taken from the other station, where they are not the default."""
        settings = self.tuning.settings
        followed = _options(self.tuning.mode, self.tuning.mode.contact.followed_options)
        return {o.name: settings[o.name] for o in followed if settings.get(o.name) != o.default}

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
        followed = _options(mode, mode.contact.followed_options)
        own = self._preferences.sending.get(mode.name, {})
        if _REVERSE in settings:
            settings[_REVERSE] = receiver.radio_frequency(hz + 1) < receiver.radio_frequency(hz)
        settings |= _nominal(followed, self._heard) | fitting(followed, tuning.all_settings)
        settings |= fitting(_options(mode, mode.contact.own_options), own)
        settings[TONE] = aimed.all_settings[TONE]
        return Tuning(mode, aimed.freq, settings, aimed.sideband), hz


def _nominal(options: list[Option], readings: dict[str, Any]) -> dict[str, Any]:
    """Or two stations would pass their errors of measurement back and forth."""
    values = fitting(options, readings)
    for option in options:
        value, usual = values.get(option.name), option.default
        if isinstance(value, float) and usual and math.isclose(value, usual, rel_tol=_TOLERANCE):
            values[option.name] = usual
    return values


def _options(mode: Mode, names: tuple[str, ...]) -> list[Option]:
    return [o for o in mode.transmitter.options if o.name in names] if mode.transmitter else []
