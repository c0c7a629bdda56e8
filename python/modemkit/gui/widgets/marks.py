"""Flags on the spectrum, for where the receiver is and where the transmitter sends."""

from typing import Any

import pyqtgraph as pg
from PyQt5.QtCore import QPointF, QRectF, Qt
from PyQt5.QtGui import QColor, QFontMetrics, QPainter

from .plots import small_font
from .theme import DEEP


class Mark(pg.GraphicsObject):
    """A pole with its flag beside it, so that the signal's peak stays clear.

    Two marks on one frequency share the pole: the `upper` has its top half.
    """

    def __init__(self, view: pg.ViewBox, name: str, colour: str, is_upper: bool) -> None:
        super().__init__()
        self._view, self._name, self._colour, self._is_upper = view, name, colour, is_upper
        self.place: float | None = None  # on the view's axis
        self._pole, self._flag = QRectF(), QRectF()
        self.setParentItem(view)
        self.setZValue(10)
        view.sigResized.connect(self._arrange)
        view.sigXRangeChanged.connect(self._arrange)
        self._arrange()

    def move_to(self, place: float | None) -> None:
        """None hides it."""
        if place != self.place:
            self.place = place
            self._arrange()

    def boundingRect(self) -> QRectF:
        return self._pole | self._flag

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.fillRect(self._pole, pg.mkColor(self._colour + "90"))
        painter.fillRect(self._flag, QColor(self._colour))
        painter.setFont(small_font())
        painter.setPen(QColor(DEEP))
        painter.drawText(self._flag, Qt.AlignCenter, self._name)

    def _arrange(self) -> None:
        (low, high), room = self._view.viewRange()[0], self._view.rect()
        self.setVisible(self.place is not None and low <= self.place <= high)
        x = round(((self.place or 0) - low) / (high - low) * room.width())
        metrics, half = QFontMetrics(small_font()), round(room.height() / 2)
        self.prepareGeometryChange()
        self._pole = QRectF(x, 0 if self._is_upper else half, 1, half)
        self._flag = QRectF(0, 0, metrics.horizontalAdvance(self._name) + 6, metrics.height())
        left = x if x + self._flag.width() < room.width() else x - self._flag.width()
        self._flag.moveTo(QPointF(left, 0 if self._is_upper else 2 * half - metrics.height()))
