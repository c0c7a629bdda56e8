"""Decoded text, as plain text."""

from dataclasses import replace

from PyQt5.QtGui import QFontDatabase, QTextCharFormat, QTextCursor
from PyQt5.QtWidgets import QPlainTextEdit

from ...events import Event
from ...io.event_formats import TextFormat

USUAL_LINES = 2000
_LONGEST_LINE = 2000  # characters; Qt lays the whole of a line out again for each that is added
_SURE, _DOUBTFUL = 0.9, 0.7  # confidence
_UNSURE_OPACITY, _DOUBTFUL_OPACITY = 0.6, 0.38


class TextView(QPlainTextEdit):
    """Keeps the last `lines`. It follows the text, unless the user has scrolled back."""

    def __init__(self, lines: int = USUAL_LINES) -> None:
        super().__init__(readOnly=True, maximumBlockCount=lines)
        self.setFont(QFontDatabase.systemFont(QFontDatabase.FixedFont))
        self._format = TextFormat()
        self._title, self._is_following = "", True
        self.verticalScrollBar().actionTriggered.connect(self._note_scrolling)
        self.verticalScrollBar().rangeChanged.connect(self._follow)

    def add(self, event: Event) -> None:
        erase = event.fields.get("erase")  # obeyed here, where the whole line is within reach
        text = self._format.format(event if erase is None else replace(event, fields={}))
        self._insert(text, self._style_of(event), erase if isinstance(erase, int) else 0)

    def start_section(self, title: str) -> None:
        """The title is shown only if some text comes under it."""
        self._end_line()
        self._title = title

    def _style_of(self, event: Event) -> QTextCharFormat:
        """The less sure a decoder is, the dimmer its text."""
        style, confidence = QTextCharFormat(), event.fields.get("confidence")
        if isinstance(confidence, int | float) and confidence < _SURE:
            colour = self.palette().text().color()
            colour.setAlphaF(_UNSURE_OPACITY if confidence >= _DOUBTFUL else _DOUBTFUL_OPACITY)
            style.setForeground(colour)
        return style

    def _end_line(self) -> None:
        self._insert(self._format.end_line().removesuffix("\n"), QTextCharFormat())
        if self.document().lastBlock().text():
            self._insert("\n", QTextCharFormat())

    def _insert(self, text: str, style: QTextCharFormat, erase: int = 0) -> None:
        if not (text or erase):
            return
        end = QTextCursor(self.document())
        end.movePosition(QTextCursor.End)
        for _ in range(min(erase, end.positionInBlock())):
            end.deletePreviousChar()
        if end.positionInBlock() > _LONGEST_LINE:
            end.insertBlock()
        if self._title:
            faint = QTextCharFormat()
            faint.setForeground(self.palette().placeholderText())
            end.insertText(f"{self._title}\n", faint)
            self._title = ""
        end.insertText(text, style)
        self._follow()

    def _note_scrolling(self) -> None:
        """Only the user's own counts: the end also leaves the view when the view shrinks."""
        bar = self.verticalScrollBar()
        self._is_following = bar.sliderPosition() == bar.maximum()

    def _follow(self) -> None:
        bar = self.verticalScrollBar()
        self._is_following |= not bar.maximum()
        if self._is_following:
            bar.setValue(bar.maximum())
