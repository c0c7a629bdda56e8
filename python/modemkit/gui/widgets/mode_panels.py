"""What some modes show above their text."""

from collections import deque
from typing import Any

from PyQt5.QtCore import QRect, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QFrame, QSizePolicy, QWidget

from ...events import Event, Kind
from ...io.event_formats import one_line
from ...modes.entry import Layout, Panel
from .theme import MUTED, TEXT, button, column, fixed_font, label, row

_KEPT_CHARACTERS = 100
_DIT_PIXELS = 4


class ModePanel(QFrame):
    reset_asked = pyqtSignal()

    def __init__(self, entry: Panel) -> None:
        super().__init__()
        self._entry = entry
        self.setProperty("role", "card")

    def add(self, event: Event) -> None:
        raise NotImplementedError

    def clear(self) -> None:
        raise NotImplementedError


class StationPanel(ModePanel):
    """An FM station, as a car radio would show it."""

    def __init__(self, entry: Panel) -> None:
        super().__init__(entry)
        self.name, self.radiotext, self.details = label(role="large"), label(), label(role="note")
        self.name.setFont(fixed_font(20))
        self.name.setMinimumWidth(self.name.fontMetrics().horizontalAdvance("M" * 9))
        for line in (self.radiotext, self.details):
            line.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self.setLayout(row(self.name, (column(self.radiotext, self.details), 1), margin=6))
        self.clear()

    def clear(self) -> None:
        self._known: dict[str, Any] = {}
        self._show()

    def add(self, event: Event) -> None:
        if event.fields.get("pi", self._known.get("pi")) != self._known.get("pi"):
            self._known = {}
        self._known |= event.fields
        self._show()

    def _show(self) -> None:
        known = self._known
        details: list[Any] = [
            known.get("callsign"),
            "pi" in known and f"PI {known['pi'].removeprefix('0x')}",
            known.get("prog_type"),
            known.get("country"),
            known.get("pilot") and "stereo",
            known.get("tp") and ("traffic news now" if known.get("ta") else "traffic news"),
            known.get("clock_time", "")[11:16],
        ]
        self.name.setText(self._as_shown(known.get("ps", "········")))
        self.radiotext.setText(self._as_shown(known.get("radiotext", "")))
        self.details.setText(one_line("  ·  ".join(filter(None, details))) or "No station yet")

    def _as_shown(self, text: str) -> str:
        return one_line(self._entry.readable(text).replace("\n", " "))


class Tape(QWidget):
    """Dits and dahs with their characters beneath, the latest on the right."""

    def __init__(self) -> None:
        super().__init__()
        self.characters: deque[tuple[str, str]] = deque(maxlen=_KEPT_CHARACTERS)  # code and text
        self.setMinimumHeight(self.fontMetrics().height() + 4 * _DIT_PIXELS)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, x = QPainter(self), self.width()
        painter.setPen(QColor(MUTED))
        for code, text in reversed(self.characters):
            right = x
            for element in reversed(code):
                length = _DIT_PIXELS * (3 if element == "-" else 1)
                painter.fillRect(x - length, _DIT_PIXELS, length, _DIT_PIXELS, QColor(TEXT))
                x -= length + _DIT_PIXELS
            under = QRect(x + _DIT_PIXELS, 0, right - x - _DIT_PIXELS, self.height())
            painter.drawText(
                under, Qt.AlignHCenter | Qt.AlignBottom | Qt.TextDontClip, text.strip()
            )
            x -= _DIT_PIXELS * (6 if text.startswith(" ") else 2)


class KeyingPanel(ModePanel):
    """Morse's dits, dahs and speed."""

    def __init__(self, entry: Panel) -> None:
        super().__init__(entry)
        self.speed, self.tape = label(role="large"), Tape()
        self.speed.setFont(fixed_font(14))
        tip = "Forget this sender's pitch, speed and habits"
        self.reset = button("Reset", self.reset_asked.emit, "small", tip)
        self.setLayout(row(self.speed, (self.tape, 1), self.reset, margin=6))
        self.layout().setSpacing(14)
        self.clear()

    def clear(self) -> None:
        self.speed.setText("-- WPM")
        self.tape.characters.clear()
        self.tape.update()

    def add(self, event: Event) -> None:
        if event.shows_a_signal and (wpm := event.fields.get("wpm")):
            self.speed.setText(f"{wpm:2.0f} WPM")
        if event.kind == Kind.TEXT:
            self.tape.characters.append((event.fields.get("code", ""), event.text))
            self.tape.update()


_PANELS = {Layout.STATION: StationPanel, Layout.KEYING: KeyingPanel}


def make_panel(entry: Panel) -> ModePanel:
    return _PANELS[entry.layout](entry)
