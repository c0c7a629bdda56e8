"""Decoded text in the window of a user's own flowgraph."""

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QApplication, QWidget

from ..blocks.pdus import EventTap
from ..errors import RefusalError, require_range
from ..events import Event, Kind
from ..io.event_formats import readings
from .widgets.text_view import USUAL_LINES, TextView
from .widgets.theme import button, column, label, row


class _Panel(QWidget):
    arrived = pyqtSignal(object)

    def __init__(self, title: str, lines: int) -> None:
        super().__init__()
        self.title, self.text, self.status = label(title), TextView(lines), label(wraps=True)
        top = row(self.title, None, button("Clear", self.text.clear))
        self.setLayout(column(top, (self.text, 1), self.status, margin=4))
        self.arrived.connect(self._add, Qt.QueuedConnection)

    def _add(self, event: Event) -> None:
        self.text.add(event)
        if event.kind == Kind.STATUS:
            self.status.setText(readings(event))


class text_panel(EventTap):
    """Shows the last `lines` of a decoder's text, and its status. Lay `qwidget()` out."""

    def __init__(self, title: str = "", lines: int = USUAL_LINES) -> None:
        require_range("number of lines", lines, 1, 1e6)
        if QApplication.instance() is None:
            raise RefusalError("A text panel needs a Qt application; generate a QT GUI flowgraph.")
        self._panel = _Panel(title, lines)
        super().__init__(self._panel.arrived.emit)

    def qwidget(self) -> QWidget:
        return self._panel
