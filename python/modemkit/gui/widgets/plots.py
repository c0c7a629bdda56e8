"""pyqtgraph's parts, as the analyzer wants them."""

import math
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PyQt5.QtCore import QRectF, Qt, pyqtSignal
from PyQt5.QtGui import QFont

from .theme import FAINT, MUTED

_PIXELS_A_TICK = 100


def small_font() -> QFont:
    font = QFont()
    font.setPointSize(8)
    return font


def plain_plot(view: Any = None, axes: dict[str, Any] | None = None) -> pg.PlotItem:
    """With only the given axes, and no menu, buttons or ranging of its own."""
    plot = pg.PlotItem(viewBox=view, axisItems=axes, enableMenu=False)
    plot.hideButtons()
    plot.disableAutoRange()
    plot.setMouseEnabled(x=view is not None, y=False)
    plot.layout.setContentsMargins(0, 0, 0, 0)
    for side in ("left", "bottom"):
        plot.showAxis(side, side in (axes or {}))
        axis = plot.getAxis(side)
        axis.setPen(FAINT)
        axis.setTextPen(MUTED)
        axis.setTickFont(small_font())
    return plot


class Curve(pg.PlotCurveItem):
    """It claims its whole view, which saves measuring each new set of points."""

    def boundingRect(self) -> QRectF:
        view = self.getViewBox()
        return view.viewRect() if isinstance(view, pg.ViewBox) else QRectF()


class FrequencyAxis(pg.AxisItem):
    """Plots are in Hz from `centre`, since Qt cannot draw a few Hz of some GHz.

    With a `sense` of -1 the frequency falls to the right, as in a lower sideband's audio.
    """

    def __init__(self, pixels_a_tick: int = _PIXELS_A_TICK) -> None:
        super().__init__("bottom")
        self._centre, self._sense, self._pixels_a_tick = 0.0, 1, pixels_a_tick

    def set_centre(self, centre: float, sense: int = 1) -> None:
        self._centre, self._sense, self.picture = centre, sense, None
        self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        least = max((high - low) * self._pixels_a_tick / max(size, 1), 1)
        decade = 10 ** math.floor(math.log10(least))
        step = next(decade * each for each in (1, 2, 5, 10) if decade * each >= least)
        start = self._sense * self._centre
        first, last = (math.ceil((edge + start) / step) for edge in (low, high))
        return [(step, [index * step - start for index in range(first, last)])]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        values = [self._centre + self._sense * value for value in values]
        top = max(map(abs, values), default=0)
        unit, size = (
            ("MHz", 1e6)
            if top >= 1e6
            else ("kHz", 1e3)
            if top >= 1e4 or spacing >= 1e3
            else ("Hz", 1)
        )
        decimals = max(0, math.ceil(math.log10(size / spacing) - 1e-9))
        return [f"{value / size:.{decimals}f} {unit}" for value in values]


class ClickableView(pg.ViewBox):
    """The wheel zooms, a drag pans, and a click is signalled."""

    clicked = pyqtSignal(float)  # at this x

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setCursor(Qt.CrossCursor)

    def mouseClickEvent(self, event: Any) -> None:
        if event.button() == Qt.LeftButton:
            event.accept()
            self.clicked.emit(self.mapSceneToView(event.scenePos()).x())
