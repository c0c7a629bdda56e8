"""The names of stations, over the waterfall."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PyQt5.QtCore import QPointF, QRectF, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QFontMetrics, QPainter

from ..tuning import Station
from .plots import small_font
from .theme import DEEP, RAISED

_MOST_ROWS, _GAP = 6, 3  # pixels

Marked = tuple[Station, str]  # with its colour


class StationLabels(pg.GraphicsObject):
    """Drawn in the view's pixels, and only when they change."""

    chosen = pyqtSignal(object)  # a Station

    def __init__(self, view: pg.ViewBox) -> None:
        super().__init__()
        self._view, self._bounds = view, QRectF()
        self.placed: list[tuple[QRectF, float, Station, str]] = []  # a box, and its signal's x
        self._tuned: Station | None = None
        self.setParentItem(view)
        self.setZValue(10)
        self.setCacheMode(self.CacheMode.DeviceCoordinateCache)

    def arrange(self, stations: Sequence[Marked], centre: float, tuned: Station | None) -> None:
        """Those that come first get a place first."""
        metrics, width = QFontMetrics(small_font()), self._view.width()
        (low, high), height = self._view.viewRange()[0], metrics.height() + 4
        self.placed, self._tuned = [], tuned
        for station, colour in stations:
            x = (station.middle - centre - low) / (high - low) * width
            size = metrics.horizontalAdvance(station.name) + 10
            left = min(max(x - size / 2, 0), width - size)
            for index in range(_MOST_ROWS if 0 <= x <= width else 0):
                box = QRectF(round(left), 5 + index * (height + _GAP), size, height)
                if not any(box.adjusted(-_GAP, 0, _GAP, 0).intersects(p[0]) for p in self.placed):
                    self.placed.append((box, x, station, colour))
                    break
        self.prepareGeometryChange()
        self._bounds = QRectF(0, 0, width, max((p[0].bottom() + 2 for p in self.placed), default=0))
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(small_font())
        for box, x, _station, colour in self.placed:
            painter.setPen(QColor(colour))
            painter.drawLine(QPointF(x, 0), QPointF(x, box.top()))
        painter.setRenderHint(QPainter.Antialiasing)
        for box, _x, station, colour in self.placed:
            is_tuned = station == self._tuned
            painter.setPen(QColor(colour))
            painter.setBrush(QColor(colour if is_tuned else RAISED))
            painter.drawRoundedRect(box.translated(0.5, 0.5), 3, 3)
            painter.setPen(QColor(DEEP if is_tuned else colour))
            painter.drawText(box, Qt.AlignCenter, station.name)

    def mouseClickEvent(self, event: Any) -> None:
        for box, _x, station, _colour in self.placed:
            if box.contains(event.pos()) and event.button() == Qt.LeftButton:
                event.accept()
                self.chosen.emit(station)
                return
