"""Choosing the source, and setting a radio."""

from enum import StrEnum

from PyQt5.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from ...errors import RefusalError
from ...io import sound_card
from ...io.encodings import FORMATS
from ...io.radios.devices import BACKENDS, names_a_radio, parse_device
from ...io.radios.discovery import find_sound_cards
from ...io.radios.profiles import NAMED, RTL_TCP, Profile
from ...io.radios.settings import DIRECT_SAMPLING
from ...io.signals import Hints
from ...parsing import parse_hz
from ...units import format_hz
from ..controls.desk import Desk
from ..sessions.simulated_band import SIMULATED
from .fields import FileField, parsed, refusing
from .gains import GainForm
from .theme import button, column, field, heading, label

_RTL_TCP = "rtltcp:"
_AUTOMATIC = "auto"


class Kind(StrEnum):
    """Of source, besides the radios that have names."""

    SIMULATED = "Simulated band"
    RTL_TCP = "rtl_tcp server"
    OTHER = "Other radio"
    SOUND_CARD = "Sound card"
    FILE = "File"


_PREFIXES: dict[str, str] = {Kind.RTL_TCP: _RTL_TCP, Kind.SOUND_CARD: sound_card.PREFIX}
_PLACES = {
    Kind.RTL_TCP: "host:port",
    Kind.OTHER: "soapy:driver=… or osmosdr:…",
    Kind.SOUND_CARD: "the usual one",
}


def _choice(*choices: str, editable: bool = False) -> QComboBox:
    box = QComboBox(editable=editable, insertPolicy=QComboBox.NoInsert)
    box.addItems(choices)
    return box


class SourceTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._source, self._preferences = desk.source, desk.preferences
        self.kind = _choice()
        named = [(profile.label, name) for name, profile in NAMED.items()]
        for text, data in [
            (Kind.SIMULATED,) * 2,
            *named,
            *((kind, kind) for kind in list(Kind)[1:]),
        ]:
            self.kind.addItem(str(text), str(data))
        self.place, self.file = _choice(editable=True), FileField()
        self.rate, self.centre = _choice(editable=True), QLineEdit(placeholderText=_AUTOMATIC)
        self.rate.lineEdit().setPlaceholderText(_AUTOMATIC)
        self.format, self.backend = _choice(_AUTOMATIC, *FORMATS), _choice(*BACKENDS)
        self.is_iq, self.bias_tee = QCheckBox("Two channels are I and Q"), QCheckBox("Bias tee")
        self.ppm, self.direct = (
            QLineEdit(placeholderText="0"),
            _choice(_AUTOMATIC, *DIRECT_SAMPLING),
        )
        self.freq = QLineEdit()
        self._rows = {
            widget: field(name, widget, tip)
            for name, widget, tip in (
                ("Device", self.place, ""),
                ("File", self.file, "Audio or I/Q"),
                ("Frequency", self.freq, "To start on, such as 98.5M"),
                ("Sample rate", self.rate, "Such as 2.4M"),
                ("Format", self.format, "Of samples with no header; those with a c are I/Q"),
                ("", self.is_iq, ""),
                ("Centre", self.centre, "The frequency of the centre of I/Q, such as 14.07M"),
                ("Back end", self.backend, ""),
                ("Crystal (ppm)", self.ppm, "By how much the radio's crystal is fast"),
                ("Direct input", self.direct, "q for an RTL-SDR below 24 MHz"),
                ("Antenna", self.bias_tee, "Send power up the antenna lead"),
            )
        }
        self.open = button("Open", refusing(self._open), "main")
        self.gains = GainForm(desk.source)
        self._note = label("None of its stations is on the air.", "note", True)
        top = heading("Source"), field("Kind", self.kind), *self._rows.values(), self._note
        self.station = button("Sound cards, rig and call sign…", None)
        self.setLayout(column(*top, self.open, self.gains, None, self.station, margin=8))
        self.kind.currentIndexChanged.connect(self._show_kind)
        self.file.entry.returnPressed.connect(self.open.click)
        self.rate.activated.connect(lambda: self._is_open() and self.open.click())
        desk.source.replaced.connect(self._show_opened)
        desk.receiver.tuned.connect(lambda: self._follow_dial(desk.receiver.tuning.freq))
        self._show_kind()

    def show_source(self, spec: str, hints: Hints) -> None:
        kind = _kind_of(spec)
        self.kind.setCurrentIndex(self.kind.findData(str(kind)))
        self.place.setEditText(spec.removeprefix(_PREFIXES.get(kind, "")))
        if kind == Kind.FILE:
            self.file.entry.setText(spec)
        self.rate.setEditText(format_hz(hints.rate) if hints.rate else "")
        self.centre.setText(format_hz(hints.centre) if hints.centre else "")
        if hints.freq:
            self.freq.setText(format_hz(hints.freq))
        self.format.setCurrentText(hints.format or _AUTOMATIC)
        self.is_iq.setChecked(bool(hints.is_iq))
        self.backend.setCurrentText(hints.radio.get("backend", BACKENDS[0]))
        self.ppm.setText(f"{hints.radio['ppm']:g}" if hints.radio.get("ppm") else "")
        self.direct.setCurrentText(hints.radio.get("direct_sampling") or _AUTOMATIC)
        self.bias_tee.setChecked(hints.radio.get("bias_tee", False))

    def _show_opened(self) -> None:
        assert self._source.input
        opened = self._source.input
        self.show_source(opened.spec, opened.hints)
        self._preferences.places[_kind_of(opened.spec)] = opened.spec
        if opened.device:
            self.rate.setEditText(format_hz(opened.signal.rate))

    def _follow_dial(self, freq: float) -> None:
        if self._is_open():
            self.freq.setText(format_hz(freq))

    def _show_kind(self) -> None:
        kind = self.kind.currentData()
        profile = NAMED.get(kind) or {Kind.RTL_TCP: RTL_TCP, Kind.OTHER: Profile("")}.get(kind)
        is_local = kind in (Kind.FILE, Kind.SOUND_CARD)
        for widget, is_shown in (
            (self.place, kind in _PLACES),
            (self.file, kind == Kind.FILE),
            (self.rate, kind != Kind.SIMULATED),
            (self.format, kind == Kind.FILE),
            (self.is_iq, is_local),
            (self.centre, is_local),
            (self.backend, kind in NAMED),
            (self.freq, profile),
            (self.ppm, profile),
            (self.direct, profile and profile.has_direct_sampling),
            (self.bias_tee, profile and profile.bias_tee_setting),
        ):
            self._rows[widget].setVisible(bool(is_shown))
        self._note.setVisible(kind == Kind.SIMULATED)
        spec = self._preferences.places.get(kind, kind if kind in NAMED else "")
        cards = [card.name for card in find_sound_cards() if kind == Kind.SOUND_CARD]
        self.place.clear()
        self.place.addItems(card.removeprefix(sound_card.PREFIX) for card in cards)
        self.place.lineEdit().setPlaceholderText(_PLACES.get(kind, ""))
        self.place.setEditText(spec.removeprefix(_PREFIXES.get(kind, "")))
        self.file.entry.setText(self._preferences.places.get(Kind.FILE, ""))
        memory = self._source.memory_of(spec)
        self.rate.clear()
        self.rate.addItems(map(format_hz, profile.usual_rates if profile else ()))
        self.rate.setEditText(format_hz(memory.rate) if memory.rate else "")
        self.ppm.setText(f"{memory.ppm:g}" if memory.ppm else "")
        self.freq.setText(format_hz(memory.freq))
        self.direct.setCurrentText(memory.direct_sampling or _AUTOMATIC)
        self.centre.clear()
        self.bias_tee.setChecked(False)

    def _spec(self) -> str:
        kind = self.kind.currentData()
        if kind == Kind.FILE:
            return str(self.file.entry.text())
        if kind in _PLACES:
            return _PREFIXES.get(kind, "") + str(self.place.currentText().strip())
        return SIMULATED if kind == Kind.SIMULATED else str(kind)

    def _is_open(self) -> bool:
        return self._source.input is not None and self._source.input.spec == self._spec()

    def _open(self) -> None:
        spec, shown = self._spec(), {w for w, row in self._rows.items() if not row.isHidden()}
        if self.kind.currentData() == Kind.OTHER:
            parse_device(spec)
        elif not spec:
            raise RefusalError("Choose a file to open.")

        def chosen(box: QComboBox) -> str | None:
            return box.currentText() if box in shown and box.currentText() != _AUTOMATIC else None

        radio = {
            "backend": chosen(self.backend) or BACKENDS[0],
            "ppm": parsed(self.ppm, float, "Crystal") or 0,
            "direct_sampling": chosen(self.direct),
            "bias_tee": self.bias_tee in shown and self.bias_tee.isChecked(),
        }
        rate = parsed(self.rate.lineEdit(), parse_hz, "Sample rate")
        if rate is not None and rate <= 0:
            raise RefusalError("The sample rate must be above 0.")
        hints = Hints(
            rate=rate,
            format=chosen(self.format),
            is_iq=(self.is_iq in shown and self.is_iq.isChecked()) or None,
            centre=parsed(self.centre, parse_hz, "Centre") if self.centre in shown else None,
            freq=parsed(self.freq, parse_hz, "Frequency") if self.freq in shown else None,
            radio=radio,
        )
        self._source.open(spec, hints)


def _kind_of(spec: str) -> str:
    if spec == SIMULATED:
        return Kind.SIMULATED
    if kind := next((kind for kind, prefix in _PREFIXES.items() if spec.startswith(prefix)), None):
        return kind
    return spec if spec in NAMED else Kind.OTHER if names_a_radio(spec) else Kind.FILE
