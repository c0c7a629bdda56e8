"""What was received and what was sent, in the order in which it happened."""

from dataclasses import replace

from PyQt5.QtCore import QPoint, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QMouseEvent, QTextCharFormat, QTextCursor

from ...events import Event
from ...io.event_formats import printable
from ...io.typed_text import BACKSPACE
from ..exchange import WORD
from .text_view import TextView
from .theme import SENT


class Transcript(TextView):
    word_clicked = pyqtSignal(str, str)  # with what comes before it on its line

    def __init__(self) -> None:
        super().__init__()
        self._over: QTextCursor | None = None  # where the sent text at the end begins
        self._has_received = False  # any text, since the last title

    def add(self, event: Event, is_late: bool = False) -> None:
        """A decoder lags, so text that `is_late` for an over that has begun goes before it."""
        if not self._over:
            super().add(event)
            self._has_received |= bool(event.text.strip())
        elif is_late and event.text:
            if not self._has_received:
                QTextCursor(self._over).insertBlock()
                self._has_received = True
            before = QTextCursor(self._over)
            before.movePosition(QTextCursor.PreviousCharacter)
            before.insertText(printable(event.text.replace("\n", " ")), self._style_of(event))
        elif event.text.strip() or event.data:
            self._end_line()
            self._over = None
            self.add(replace(event, text=event.text.lstrip(), fields=_without_erase(event)))

    def start_section(self, title: str) -> None:
        super().start_section(title)
        self._over, self._has_received = None, False

    def clear(self) -> None:
        super().clear()
        self._over, self._has_received = None, False

    def add_sent(self, piece: str) -> None:
        style = QTextCharFormat()
        style.setForeground(QColor(SENT))
        if (piece == "\n") == bool(self._over):  # a new line, or the first character of an over
            self._end_line()
        if piece == BACKSPACE:
            self._insert("", style, erase=1)
        elif piece != "\n":
            self._insert(printable(piece), style)
            self._over = self._over or QTextCursor(self.document().lastBlock())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.LeftButton and not self.textCursor().hasSelection():
            self._report_word(event.pos())

    def _report_word(self, place: QPoint) -> None:
        cursor = self.cursorForPosition(place)
        miss = self.cursorRect(cursor).center() - place
        if miss.manhattanLength() > self.fontMetrics().height():
            return  # beyond the end of the text
        line = cursor.block().text()
        cursor.movePosition(QTextCursor.StartOfBlock, QTextCursor.KeepAnchor)
        index = len(cursor.selectedText())  # Qt's own positions are in UTF-16
        for word in WORD.finditer(line):
            if word.start() <= index <= word.end():
                self.word_clicked.emit(word[0], line[: word.start()])


def _without_erase(event: Event) -> dict[str, object]:
    """The other station cannot take our text back."""
    return {name: value for name, value in event.fields.items() if name != "erase"}
