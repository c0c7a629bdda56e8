"""A decoder's decisions, as a constellation, an eye or crossed ellipses.

They are painted by hand, since pyqtgraph's scatter plot takes ten times as long.
"""

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import QLineF, QPointF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt5.QtWidgets import QWidget

from ...arrays import Array
from ...dsp.faults import without_faults
from ..sessions.reception import SYMBOLS_KEPT, TONES_KEPT
from ..sessions.streams import Hub
from .plots import small_font
from .theme import ACCENT, DEEP, FAINT, LINE

_EYE_TRACES = 160
_UNITS_ACROSS = 3.2


class _SymbolView(QWidget):
    """A cross, over which a subclass draws with the origin in the middle."""

    def __init__(self) -> None:
        super().__init__()
        self._seen: tuple[Hub | None, int] = None, 0

    def _is_new(self, hub: Hub) -> bool:
        earlier, self._seen = self._seen, (hub, hub.count)
        return self._seen != earlier

    def _start_painting(self, is_empty: bool) -> QPainter:
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor(DEEP))
        if is_empty:
            painter.setPen(QColor(FAINT))
            painter.setFont(small_font())
            painter.drawText(self.rect().adjusted(5, 3, 0, 0), Qt.AlignLeft, "No signal yet")
        painter.translate(self.rect().center())
        painter.setPen(QColor(LINE))
        painter.drawLine(-self.width(), 0, self.width(), 0)
        painter.drawLine(0, -self.height(), 0, self.height())
        return painter


class Constellation(_SymbolView):
    def __init__(self) -> None:
        super().__init__()
        self.points: Array = np.zeros(0, complex)  # the typical one is at a distance of 1

    def draw(self, hub: Hub) -> None:
        if self._is_new(hub):
            symbols = hub.latest(SYMBOLS_KEPT)
            symbols = symbols[np.isfinite(symbols)]
            typical = np.percentile(np.abs(symbols), 80) if len(symbols) else 0
            self.points = symbols / (typical or 1)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = self._start_painting(not len(self.points))
        radius = min(self.width(), self.height()) / _UNITS_ACROSS
        painter.setRenderHint(QPainter.Antialiasing)
        painter.drawEllipse(QPointF(), radius, radius)
        painter.setRenderHint(QPainter.Antialiasing, False)
        painter.setPen(QPen(pg.mkColor(ACCENT + "a0"), 3, cap=Qt.SquareCap))
        painter.drawPoints(_polygon(radius * self.points.real, radius * self.points.imag))


class EyeDiagram(_SymbolView):
    def __init__(self) -> None:
        super().__init__()
        self.traces: Array = np.zeros((0, 1))  # of two symbols each, decided in the middle

    def draw(self, hub: Hub, samples_per_symbol: int) -> None:
        if self._is_new(hub):
            end = hub.count - hub.count % samples_per_symbol
            samples = hub.latest(_EYE_TRACES * samples_per_symbol, end)
            length = 2 * samples_per_symbol + 1
            starts = np.arange(0, len(samples) - length, samples_per_symbol)
            self.traces = samples[starts[:, np.newaxis] + np.arange(length)]
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, unit = self._start_painting(not len(self.traces)), self.height() / _UNITS_ACROSS
        places = np.linspace(-self.width() / 2, self.width() / 2, self.traces.shape[1])
        painter.setPen(QPen(QColor(LINE), 1, Qt.DotLine))
        painter.drawLines([QLineF(places[0], y, places[-1], y) for y in (-unit, unit)])
        painter.setRenderHint(QPainter.Antialiasing)
        painter.setPen(pg.mkColor(ACCENT + "58"))  # so that the common paths are the brightest
        for trace in self.traces:
            painter.drawPolyline(_polygon(places, unit * trace))


class CrossedEllipses(_SymbolView):
    """One tone's filter against the other's: an upright cross when both are in tune."""

    def __init__(self) -> None:
        super().__init__()
        self.trace: Array = np.zeros(0, complex)  # the stronger tone reaches 1

    def draw(self, hub: Hub) -> None:
        if self._is_new(hub):
            tones = without_faults(hub.latest(TONES_KEPT))
            self.trace = tones / (np.abs(tones).max(initial=0) or 1)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = self._start_painting(not self.trace.any())
        trace = 0.45 * min(self.width(), self.height()) * self.trace
        painter.setRenderHint(QPainter.Antialiasing)
        painter.setPen(pg.mkColor(ACCENT + "70"))
        painter.drawPolyline(_polygon(trace.real, trace.imag))


def _polygon(right: Array, up: Array) -> QPolygonF:
    return QPolygonF(list(map(QPointF, right.tolist(), (-up).tolist())))
