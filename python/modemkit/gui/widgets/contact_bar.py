"""All that a contact takes besides the transcript: the line, the macros and the log's fields."""

from collections.abc import Callable
from functools import partial

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QKeySequence, QTextCursor
from PyQt5.QtWidgets import QLineEdit, QShortcut, QSizePolicy, QWidget

from ...events import Event, Kind
from ...io.readings import in_words
from ...units import format_hz
from ..controls.desk import Desk
from ..macros import KEYS
from .fields import CALL_SIGN, OptionForm, Slider, limited_entry, refusing
from .input_meter import InputMeter
from .log_dialog import LogDialog, date_of
from .station_dialog import MacroDialog, StationDialog
from .theme import button, column, label, row, switch
from .typing_line import TypingLine

# With a caption, what can be typed, and a text as wide as it should be.
_FIELDS = {
    "call": ("Call", CALL_SIGN, "N0CALL/MM"),
    "sent": ("Sent", "[0-9]{0,3}", "599"),
    "received": ("Rcvd", "[0-9]{0,3}", "599"),
    "name": ("Name", ".{0,60}", ""),
    "qth": ("QTH", ".{0,60}", ""),
    "locator": ("Locator", "[A-Za-z0-9]{0,8}", "FN31MM"),
}
_PROMPT = "Type here. Enter transmits, and Enter again receives."
_PRACTICE_PROMPT = "Practise with a simulated station: click its call sign above, and press F2."


class ContactBar(QWidget):
    """It is shown while a mode that is typed could be sent."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, over, contact = desk, desk.over, desk.contact
        self.line = TypingLine(over, _PROMPT)
        self.transmit = button("", self._then_type(over.toggle), "main", "Enter, or F12")
        self.transmit.setFixedWidth(self.fontMetrics().horizontalAdvance("Transmit") + 44)
        self.stop = button("Stop", desk.transmitter.stop, "stop", "Esc")
        self.macros = [self._macro_button(index) for index in range(KEYS)]
        self.entries = {name: self._entry(name) for name in _FIELDS}
        self.dial = limited_entry("[0-9.]{0,12}", "14.07000")
        self.dial.setPlaceholderText("MHz")
        self.dial.setToolTip("The transceiver's dial in MHz, on the upper sideband, for the log")
        self.dial.textEdited.connect(self._set_dial)
        self._dial_caption = label("Dial", "note")
        self.log = button("Log it", self._then_type(contact.save), "small", "Add it to the log")
        self.meter, self.level = InputMeter(desk.source), Slider(-60, 0, 1, "dB", widest="-60 dB")
        self.level.changed.connect(desk.transmitter.set_level)
        self.tune = switch("Tune", self._tune, "small alarm", "Send a steady carrier")
        self.options, self.where = OptionForm(is_compact=True), label(role="note")
        self.options.changed.connect(desk.reply.set_option)
        self.where.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self.station, self.macro_editor = StationDialog(desk, self), MacroDialog(desk, self)
        self.logbook = LogDialog(contact, self)
        self._lay_out()
        self._on_key("F12", self._then_type(over.toggle))
        for signal in (
            *(over.changed, desk.transmitter.changed, desk.reply.changed, desk.source.changed),
            *(desk.receiver.rig_changed, contact.changed, contact.log_changed),
        ):
            signal.connect(self._show_state)
        contact.changed.connect(self._show_fields)
        desk.reply.changed.connect(self._show_options)
        desk.settings_changed.connect(self._show_settings)
        for show in (self._show_fields, self._show_options, self._show_settings):
            show()

    def refresh(self) -> None:
        if self.isVisible():
            self.meter.refresh()

    def take_word(self, word: str, before: str) -> None:
        if self.isVisible() and self._desk.contact.take_word(word, before):
            self.line.setFocus()

    def _lay_out(self) -> None:
        fields = []
        for name, (caption, _, sample) in _FIELDS.items():
            fields += [label(caption, "note"), (self.entries[name], 0 if sample else 1)]
        for name in ("name", "qth"):
            self.entries[name].setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Fixed)
        clear = button("New", self._desk.contact.clear, "small", "Empty these fields")
        self.level.setFixedWidth(140)
        self.setLayout(
            column(
                row((self.line, 1), self.transmit, self.stop),
                row(
                    *((each, 1) for each in self.macros),
                    button("Edit…", self.macro_editor.show, "small", "The macros"),
                ),
                row(*fields, self.log, clear),
                row(
                    *(label("Input", "note"), self.meter, label("  Output", "note"), self.level),
                    *(self.tune, self.options, self._dial_caption, self.dial, (self.where, 1)),
                    button("Log…", self.logbook.show, "small", "The contacts so far"),
                    button("Station…", self.station.show, "small", "Call sign, sound cards, rig"),
                ),
            )
        )

    def _then_type(self, action: Callable[[], object]) -> Callable[[], None]:
        def act() -> None:
            self.line.setFocus()
            action()

        return refusing(act)

    def _on_key(self, key: str, action: Callable[[], None]) -> None:
        QShortcut(QKeySequence(key), self, action).setAutoRepeat(False)

    def _macro_button(self, index: int) -> QWidget:
        run = self._then_type(partial(self._run_macro, index))
        self._on_key(f"F{index + 1}", run)
        widget = button("", run, "small")
        widget.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Fixed)
        return widget

    def _run_macro(self, index: int) -> None:
        self._desk.contact.run(self._desk.preferences.macro(index), self.line.textCursor())
        self.line.moveCursor(QTextCursor.End)

    def _entry(self, name: str) -> QLineEdit:
        entry = limited_entry(*_FIELDS[name][1:])
        entry.textEdited.connect(partial(self._desk.contact.set_field, name))
        entry.returnPressed.connect(lambda: self.line.setFocus(Qt.OtherFocusReason))
        return entry

    def _set_dial(self) -> None:
        self._desk.contact.dial = None
        if self.dial.text().replace(".", "", 1).isdigit():
            self._desk.contact.dial = 1e6 * float(self.dial.text())
        self._show_state()

    def _tune(self, on: bool) -> None:
        refusing(partial(self._desk.over.tune, on))()

    def _show_fields(self) -> None:
        for name, entry in self.entries.items():
            if entry.text() != (value := self._desk.contact.fields[name]):
                position = entry.cursorPosition()
                entry.setText(value)
                entry.setCursorPosition(position)

    def _show_options(self) -> None:
        reply = self._desk.reply
        if not self.options.isAncestorOf(self.focusWidget()) or not self.options.isVisible():
            self.options.show_options(reply.own_options, reply.tuning.settings)

    def _show_settings(self) -> None:
        for index, widget in enumerate(self.macros):
            widget.setText(
                f"F{index + 1} {self._desk.preferences.macro(index).name}".replace("&", "&&")
            )
        self.level.set_value(self._desk.transmitter.level)
        self._show_state()

    def _show_state(self) -> None:
        desk, over, contact = self._desk, self._desk.over, self._desk.contact
        is_sending = desk.transmitter.transmission is not None
        self.setVisible(desk.reply.frequency is not None and desk.transmitter.has_outlet)
        self.line.setPlaceholderText(_PRACTICE_PROMPT if contact.is_practice else _PROMPT)
        self.transmit.setText("Receive" if over.is_open else "Go on" if over.is_on else "Transmit")
        self.stop.setEnabled(is_sending)
        self.tune.setChecked(over.is_tuning)
        self.tune.setEnabled(over.is_tuning or not is_sending)
        self.log.setEnabled(bool(contact.fields["call"]))
        for widget in (self._dial_caption, self.dial):
            widget.setVisible(contact.needs_dial)
        self.where.setText("  " + "  ·  ".join(self._readings()))

    def _readings(self) -> list[str]:
        contact, reply = self._desk.contact, self._desk.reply
        hz = contact.radio_frequency
        place = format_hz(round(hz)) if hz else f"{reply.frequency or 0:.0f} Hz"
        parts = [f"{contact.own_call or 'No call sign'} on {place}"]
        parts += in_words(Event("", Kind.STATUS, 0, fields=reply.unusual))
        parts += ["simulated"] * contact.is_practice
        return parts + [f"worked {date_of(each)}" for each in filter(None, [contact.earlier])]
