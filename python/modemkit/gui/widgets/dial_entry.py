"""The dial: a frequency to type, or to turn digit by digit."""

import math
import re

from PyQt5.QtCore import QEvent, QPointF, Qt, QTimer
from PyQt5.QtGui import (
    QColor,
    QFocusEvent,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PyQt5.QtWidgets import QLineEdit

from ...parsing import parse_hz
from ..controls.receiver import ReceiverControl
from ..controls.source import SourceControl
from .fields import parsed, refusing
from .theme import TEXT, fixed_font

_TIP = "Type 14.070, 7074 or 98.5M. Over a digit, scroll or click its arrows; or use ↑ and ↓"
_FIRST_IN_KHZ = 1800  # 160 m begins there, and 23 cm has ended
_USUAL_STEP_HZ = 100  # where no digit is pointed at
_NOTCH = 120  # of a wheel, in Qt's eighths of a degree
_RIG_PATIENCE_MS = 1500  # for a rig to report the frequency that was asked for
_ARROW_SHARE = 0.27  # of the height, at the top and at the bottom


def parse_dial(text: str, unit: float, reach: float = _FIRST_IN_KHZ) -> float:
    """A bare number is in the `unit` shown or, if it would be `reach` of those, in a smaller."""
    text = text.strip().replace(",", ".") if text.count(",") == 1 else text.strip()
    number = parse_hz(text)
    if not re.fullmatch(r"[+-]?[\d.]+", text):
        return number
    while unit > 1 and abs(number) >= reach:
        unit, reach = unit / 1000, reach * 1000
    return round(number * unit, 3)


class DialEntry(QLineEdit):
    """It is the rig's dial if there is a rig. Otherwise audio has none."""

    def __init__(self, receiver: ReceiverControl, source: SourceControl) -> None:
        super().__init__(alignment=Qt.AlignRight, toolTip=_TIP)
        self._receiver, self._source = receiver, source
        self._freq, self._unit = 0.0, 1e6  # as shown
        self._pointed: int | None = None  # the digit's place in the text, from its end
        self._turned = 0  # short of a notch
        self._asked = QTimer(self, singleShot=True, interval=_RIG_PATIENCE_MS, timeout=self._follow)
        self.setProperty("role", "dial")
        self.setFont(fixed_font(19))
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("1296.000000 MHz") + 18)
        self.returnPressed.connect(refusing(self._enter))
        receiver.tuned.connect(self._follow)
        receiver.rig_changed.connect(self._follow)

    def digit_at(self, x: float) -> int | None:
        """Its place in the text, counted from the end as Python does."""
        return self._digit(math.floor((x - self._left_of(0)) / self._pitch))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._turned += event.angleDelta().y()
        if notches := int(self._turned / _NOTCH):
            self._turned -= notches * _NOTCH
            self._turn(self.digit_at(event.position().x()), notches)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """↑ and ↓ turn the digit before the cursor."""
        if direction := {Qt.Key_Up: 1, Qt.Key_Down: -1}.get(event.key()):
            self._turn(self._digit(self.cursorPosition() - len(self.text()) - 1), direction)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        share, digit = event.y() / self.height(), self.digit_at(event.x())
        direction = (share < _ARROW_SHARE) - (share > 1 - _ARROW_SHARE)
        if digit and direction and event.button() == Qt.LeftButton:
            self._turn(digit, direction)
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if _ARROW_SHARE <= event.y() / self.height() <= 1 - _ARROW_SHARE:
            self.selectAll()
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._pointed = self.digit_at(event.x())
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.isModified() and event.reason() != Qt.PopupFocusReason:
            self._follow()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointed = None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._pointed and not self.isModified():
            painter, x = QPainter(self), self._left_of(self._pointed) + self._pitch / 2
            painter.setRenderHint(QPainter.Antialiasing)
            painter.setPen(Qt.NoPen)
            painter.setBrush(QColor(TEXT))
            for tip, base in ((2, 7), (self.height() - 2, self.height() - 7)):
                painter.drawPolygon(QPointF(x, tip), QPointF(x - 5, base), QPointF(x + 5, base))

    @property
    def _pitch(self) -> float:
        return float(QFontMetricsF(self.font()).horizontalAdvance("0"))

    def _digit(self, place: int) -> int | None:
        is_digit = -len(self.text()) <= place < 0 and self.text()[place].isdigit()
        return place if is_digit and not self.isModified() else None

    def _left_of(self, place: int) -> float:
        cursor = self.cursorRect().center().x() + 1
        return float(cursor + (len(self.text()) + place - self.cursorPosition()) * self._pitch)

    def _enter(self) -> None:
        stream = self._source.input
        reach = stream.signal.rate / 2e3 if stream and self._unit < 1e6 else _FIRST_IN_KHZ
        freq = parsed(self, lambda text: parse_dial(text, self._unit, reach), "Frequency")
        self.setModified(False)
        if freq is not None and self._receiver.rig:
            self._ask_rig(freq)
        elif freq is not None:
            self._receiver.set_freq(freq)
        else:
            self._follow()
        self.selectAll()

    def _turn(self, digit: int | None, steps: int) -> None:
        step = 10 ** sum(map(str.isdigit, self.text()[digit + 1 :])) if digit else _USUAL_STEP_HZ
        freq = round(self._freq) + steps * step
        self.setModified(False)
        if self._receiver.rig:
            self._ask_rig(freq)
        else:
            self._receiver.turn_dial(freq)

    def _ask_rig(self, freq: float) -> None:
        """It is shown at once, so that the next step counts from it."""
        self._show(freq)
        self._asked.start()
        self._receiver.rig_tuning_asked.emit(freq)

    def _follow(self) -> None:
        receiver, stream = self._receiver, self._source.input
        is_offset = stream and stream.signal.centre is None and not receiver.rig
        self._unit = 1e3 if is_offset else 1e6
        self.setEnabled(bool(receiver.is_iq or receiver.rig))
        if not self.isEnabled():
            self.setText("audio")
        elif not (self._asked.isActive() or (self.isModified() and self.hasFocus())):
            self._show((receiver.rig or receiver.tuning).freq)

    def _show(self, freq: float) -> None:
        """The cursor stays at its digit."""
        from_end, self._freq = len(self.text()) - self.cursorPosition(), freq
        self.setText(f"{freq / 1e6:.6f} MHz" if self._unit == 1e6 else f"{freq / 1e3:.3f} kHz")
        self.setCursorPosition(max(len(self.text()) - from_end, 0))
