"""The line in which the operator types."""

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QColor, QKeyEvent, QTextCursor
from PyQt5.QtWidgets import QPlainTextDocumentLayout, QPlainTextEdit, QTextEdit

from ..controls.over import OverControl
from .fields import refusing
from .theme import SENT, fixed_font

_LINES = 2


class TypingLine(QPlainTextEdit):
    """What is on its way has the colour of sent text. The rest is typed ahead."""

    def __init__(self, over: OverControl, prompt: str) -> None:
        super().__init__(tabChangesFocus=True, placeholderText=prompt)
        self._over = over
        over.draft.setDocumentLayout(QPlainTextDocumentLayout(over.draft))
        over.draft.setDocumentMargin(2)
        self.setDocument(over.draft)
        self.setFont(fixed_font(10))
        over.draft.setDefaultFont(self.font())
        self.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 14)
        for signal in (over.changed, self.textChanged):
            signal.connect(self._colour)
        over.cut_off.connect(self.selectAll)  # so that new text takes its place
        over.began.connect(lambda: self.moveCursor(QTextCursor.End))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key_Return, Qt.Key_Enter)
        if is_enter and event.modifiers() & Qt.ShiftModifier:
            self.insertPlainText("\n")
        elif is_enter:
            if not event.isAutoRepeat():
                refusing(self._over.toggle)()
        elif event.key() == Qt.Key_Backspace and self.document().isEmpty():
            self._over.take_back()
        else:
            super().keyPressEvent(event)

    def _colour(self) -> None:
        going = QTextEdit.ExtraSelection()
        going.cursor = QTextCursor(self.document())
        going.cursor.setPosition(self._over.committed, QTextCursor.KeepAnchor)
        going.format.setForeground(QColor(SENT))
        self.setExtraSelections([going])
