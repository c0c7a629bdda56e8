"""Decoded text in the window of a user's own flowgraph."""

import time
from typing import Any

from PyQt5.QtCore import QSize, Qt, QTimer, pyqtSignal
from PyQt5.QtWidgets import QApplication, QScrollArea, QSizePolicy, QWidget

from ..blocks.pdus import EventTap, message_bytes
from ..errors import RefusalError, require_choice, require_range
from ..events import Event, Kind
from ..io.error_rate import ErrorRate
from ..io.event_formats import readings
from ..io.station_lines import StationFormat
from ..units import format_duration
from .widgets.text_view import USUAL_LINES, TextView
from .widgets.theme import button, column, label, row

_STYLES = ("text", "status", "stations")
_COUNTING_MS = 1000
_LEAST_PLOT = QSize(300, 200)  # left to itself, a Qt sink insists on half a laptop's screen
_USUAL_WINDOW = QSize(1100, 640)  # with its frame and a task bar, it fits 1366 by 768


class _Panel(QWidget):
    arrived = pyqtSignal(object)
    sent = pyqtSignal(str)

    def __init__(self, title: str, lines: int, style: str) -> None:
        super().__init__()
        self.title, self.text, self.status = label(title), TextView(lines), label()
        self.errors = label()
        # A label that wrapped would make GNU Radio Companion's window scroll.
        self.status.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Fixed)
        top = row(self.title, None, self.errors, button("Clear", self._clear))
        self.setLayout(column(top, (self.text, 1), self.status, margin=4))
        self._style, self._stations = style, StationFormat()
        self._error_rate, self._was_shown = ErrorRate(), False
        self._counting = QTimer(self, interval=_COUNTING_MS, timeout=self._count_errors)
        self.arrived.connect(self._add, Qt.QueuedConnection)
        self.sent.connect(self._note_sent, Qt.QueuedConnection)

    def showEvent(self, event: Any) -> None:
        if not self._was_shown:
            self._was_shown = True
            QTimer.singleShot(0, lambda: _make_room(self.window()))

    def _add(self, event: Event) -> None:
        if self._style == "stations":
            self.text.add(Event(event.mode, Kind.TEXT, 0, text=self._stations.format(event)))
        elif self._style == "status" and event.kind == Kind.STATUS:
            line = f"{format_duration(event.time)}  {readings(event)}"
            self.text.add(Event(event.mode, Kind.FRAME, 0, text=line))
        else:
            self.text.add(event)
        if event.kind == Kind.STATUS:
            self.status.setText(readings(event))
        text = event.data.decode(errors="replace") if event.kind == Kind.DATA else event.text
        self._error_rate.note_received(text + "\n" * (event.kind == Kind.FRAME), time.monotonic())

    def _note_sent(self, text: str) -> None:
        self._error_rate.note_sent(text, time.monotonic())
        if not self._counting.isActive():
            self._counting.start()
            self._count_errors()

    def _count_errors(self) -> None:
        errors, count = self._error_rate.at(time.monotonic())
        rate = f"{100 * errors / count:.1f} % of {count} characters" if count else "counting"
        self.errors.setText(f"Errors: {rate}")

    def _clear(self) -> None:
        self.text.clear()
        self._error_rate = ErrorRate()


def _make_room(window: QWidget) -> None:
    """GNU Radio Companion's windows open at about 600 by 400, and scroll what does not fit."""
    if area := window.findChild(QScrollArea, options=Qt.FindDirectChildrenOnly):
        for widget in area.findChildren(QWidget):
            if widget.inherits("DisplayForm") or widget.inherits("EyeDisplaysForm"):
                widget.setMinimumSize(_LEAST_PLOT)
        area.widget().layout().activate()
        needed = area.widget().minimumSizeHint() + window.size() - area.maximumViewportSize()
        saved = getattr(window, "settings", None)
        was_sized_before = saved and saved.contains("geometry")
        wanted = needed.expandedTo(window.size() if was_sized_before else _USUAL_WINDOW)
        window.resize(wanted.boundedTo(window.screen().availableSize()))


def require_qt(who: str) -> None:
    if QApplication.instance() is None:
        raise RefusalError(f"{who} needs a Qt application; generate a QT GUI flowgraph.")


class text_panel(EventTap):
    """Shows the last `lines` of a decoder's text, and its status. Lay `qwidget()` out.

    The `style` "status" lists each status as well, and "stations" sorts a skimmer's text. Given the
    transmitter's messages on `sent`, it shows the error rate too.
    """

    def __init__(self, title: str = "", lines: int = USUAL_LINES, style: str = "text") -> None:
        require_range("number of lines", lines, 1, 1e6)
        require_choice("style", style, _STYLES)
        require_qt("A text panel")
        self._panel = _Panel(title, lines, style)
        super().__init__(self._panel.arrived.emit)
        self.on_message("sent", self._take_sent)

    def qwidget(self) -> QWidget:
        return self._panel

    def _take_sent(self, message: Any) -> None:
        self._panel.sent.emit(message_bytes(message).decode(errors="replace"))
