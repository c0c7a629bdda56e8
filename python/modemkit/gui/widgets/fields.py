"""Fields for frequencies, files and a mode's options."""

import logging
import re
from collections.abc import Callable, Iterable
from typing import Any

from PyQt5.QtCore import QRegularExpression, QSignalBlocker, Qt, pyqtSignal
from PyQt5.QtGui import QRegularExpressionValidator
from PyQt5.QtWidgets import QCheckBox, QComboBox, QFileDialog, QLineEdit, QSlider, QWidget

from ...errors import RefusalError
from ...modes.entry import Option, Settings
from ...parsing import parse_with
from .theme import Form, button, label, row

log = logging.getLogger(__name__)

CALL_SIGN = "[A-Za-z0-9/]{0,20}"  # as it may be typed
_UNITS = {"HZ": "Hz", "DB": "dB", "SECONDS": "s", "US": "µs", "MS": "ms", "WPM": "WPM"}


def parsed(entry: QLineEdit, parse: Callable[[str], Any], name: str) -> Any:
    """None if it is blank."""
    try:
        return parse_with(parse, entry.text()) if entry.text().strip() else None
    except RefusalError as refusal:
        raise RefusalError(f"{name}: {str(refusal).rstrip('.')}.") from None


def refusing(action: Callable[[], object]) -> Callable[..., None]:
    """`action` as a slot, whose RefusalError becomes a message."""

    def slot(*_: object) -> None:
        try:
            action()
        except RefusalError as refusal:
            log.error(refusal)

    return slot


def limited_entry(pattern: str, sample: str = "") -> QLineEdit:
    """It takes only what matches `pattern`, and is as wide as any `sample`."""
    entry = QLineEdit()
    entry.setValidator(QRegularExpressionValidator(QRegularExpression(pattern), entry))
    if sample:
        entry.setFixedWidth(entry.fontMetrics().horizontalAdvance(sample) + 18)
    return entry


class FileField(QWidget):
    def __init__(
        self, is_new: bool = False, placeholder: str = "", is_appended: bool = False
    ) -> None:
        super().__init__()
        self._options = QFileDialog.DontConfirmOverwrite if is_appended else QFileDialog.Options()
        self.entry, self._is_new = QLineEdit(placeholderText=placeholder), is_new or is_appended
        self.setLayout(row((self.entry, 1), button("…", self._browse, tip="Choose a file")))
        self.chosen = ""  # in the dialog, which has asked before it is overwritten

    def _browse(self) -> None:
        ask = QFileDialog.getSaveFileName if self._is_new else QFileDialog.getOpenFileName
        if path := ask(self, "Choose a file", self.entry.text(), options=self._options)[0]:
            self.chosen = path
            self.entry.setText(path)
            self.entry.returnPressed.emit()


class Slider(QWidget):
    """With its value beside it. If there is a `blank`, the left end is None and shows that."""

    changed = pyqtSignal(object)

    def __init__(
        self,
        least: float,
        most: float,
        step: float,
        unit: str,
        blank: str = "",
        widest: str = "20000 Hz",
    ) -> None:
        super().__init__()
        self._least, self._step, self._unit, self._blank = least, step, unit, blank
        self.bar = QSlider(Qt.Horizontal, maximum=round((most - least) / step))
        self._reading = label()
        self._reading.setMinimumWidth(self.fontMetrics().horizontalAdvance(widest))
        self._reading.setAlignment(Qt.AlignRight | Qt.AlignVCenter)
        self.setLayout(row((self.bar, 1), self._reading))
        self.bar.valueChanged.connect(self._on_move)

    def value(self) -> float | None:
        if self._blank and not self.bar.value():
            return None
        return float(round(self._least + self._step * self.bar.value(), 6))

    def set_value(self, value: float | None) -> None:
        with QSignalBlocker(self.bar):
            self.bar.setValue(0 if value is None else round((value - self._least) / self._step))
        self._reading.setText(self._blank if value is None else f"{value:g} {self._unit}")

    def _on_move(self) -> None:
        self.set_value(self.value())
        self.changed.emit(self.value())


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters as they are."""
    return text[0].upper() + text[1:]


def _caption_of(option: Option) -> str:
    words = [
        word.upper() if len(word) < 3 or not set(word) & set("aeiou") else word
        for word in option.name.removesuffix("_ms").split("_")
    ]
    caption, unit = " ".join(words), _UNITS.get(option.metavar or "")
    return capitalised(caption) + (f" ({unit})" if unit and not option.limits else "")


class OptionForm(QWidget):
    """A field for each of a mode's options."""

    changed = pyqtSignal(str, object)  # a name, and its value or None

    def __init__(self, is_compact: bool = False) -> None:
        super().__init__()
        self.fields: dict[str, Any] = {}
        self._options: dict[str, Option] = {}
        self.setLayout(Form(is_compact))

    def show_options(self, options: Iterable[Option], settings: Settings) -> None:
        if (wanted := {option.name: option for option in options}) != self._options:
            self.layout().clear()
            self._options = wanted
            self.fields = {name: self._add(option) for name, option in wanted.items()}
        for name, option in wanted.items():
            self._show(name, settings.get(name, option.default))
        self.setVisible(bool(wanted))

    def settings(self) -> dict[str, Any]:
        values = {name: self._value(name) for name in self._options}
        for name, option in self._options.items():
            if option.required and values[name] is None:
                raise RefusalError(f"Fill in {_caption_of(option)}: {option.help}.")
        return {name: value for name, value in values.items() if value is not None}

    def _add(self, option: Option) -> QWidget:
        report = refusing(lambda: self.changed.emit(option.name, self._value(option.name)))
        tip = capitalised(option.help)
        if isinstance(option.default, bool):
            widget, tip = QCheckBox(), f"Off: {option.help}" if option.default else tip
            widget.toggled.connect(report)
        elif option.choices:
            widget = QComboBox()
            widget.addItems(option.choices)
            widget.currentIndexChanged.connect(report)
        elif option.limits:
            least, most = option.limits
            step, unit = 1 if most - least < 200 else 50, _UNITS.get(option.metavar or "", "")
            widget = Slider(least, most, step, unit, "auto" * (option.default is None))
            widget.changed.connect(report)
        else:
            usual = re.search(r"\(default: (.*)\)", option.help)
            widget = QLineEdit(placeholderText=usual[1] if usual else option.help)
            widget.editingFinished.connect(lambda: widget.isModified() and report())
        self.layout().add(_caption_of(option), widget, tip)
        return widget

    def _value(self, name: str) -> Any:
        widget, option = self.fields[name], self._options[name]
        if isinstance(widget, QCheckBox):
            return widget.isChecked()
        if isinstance(widget, QComboBox):
            return widget.currentText()
        if isinstance(widget, Slider):
            return widget.value()
        widget.setModified(False)
        return parsed(widget, option.parse, _caption_of(option))

    def _show(self, name: str, value: Any) -> None:
        widget = self.fields[name]
        with QSignalBlocker(widget):
            if isinstance(widget, QCheckBox):
                widget.setChecked(value)
            elif isinstance(widget, QComboBox):
                widget.setCurrentText(value)
            elif isinstance(widget, Slider):
                widget.set_value(value)
            else:
                widget.setText(_as_typed(value, self._options[name]))


def _as_typed(value: Any, option: Option) -> str:
    if isinstance(value, tuple):
        return ",".join(_as_typed(each, option) for each in value)
    if isinstance(value, int | float):
        return f"{value:X}" if option.metavar == "HEX" else f"{value:.10g}"
    return str(value or "")
