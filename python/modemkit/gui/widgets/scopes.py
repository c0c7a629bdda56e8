"""Small pictures of what the receiver gives."""

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import QPointF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt5.QtWidgets import QWidget

from ...arrays import Array
from ..sessions.reception import SOUND, SYMBOLS_KEPT
from ..sessions.streams import Hub
from ..spectra import columns, spectrum
from .plots import FrequencyAxis, plain_plot
from .theme import ACCENT, DEEP, GREEN, LINE, column, heading, row

_WAVEFORM_SAMPLES = 1024  # 21 ms
_SOUND_SPAN_HZ, _SOUND_RANGE_DB = (0, 4400), (-100, 0)


class Scopes(QWidget):
    """The sound's waveform, and a constellation or, for a mode with none, the sound's spectrum."""

    def __init__(self) -> None:
        super().__init__()
        self.waveform, self.sound_spectrum = (
            pg.PlotCurveItem(pen=GREEN),
            pg.PlotCurveItem(pen=ACCENT),
        )
        self._caption = heading("")
        wave = _view(self.waveform, (0, _WAVEFORM_SAMPLES), (-1, 1))
        self._spectrum_view = _view(
            self.sound_spectrum, _SOUND_SPAN_HZ, _SOUND_RANGE_DB, {"bottom": FrequencyAxis(36)}
        )
        self.constellation = Constellation()
        left = column(heading("Waveform"), (wave, 1))
        right = column(self._caption, (self._spectrum_view, 1), (self.constellation, 1))
        self.setLayout(row((left, 1), (right, 1)))
        self._sound_seen = 0
        self.draw(Hub(1), None)

    def draw(self, sound: Hub, symbols: Hub | None) -> None:
        self._caption.setText("CONSTELLATION" if symbols else "SOUND")
        self._spectrum_view.setVisible(not symbols)
        self.constellation.setVisible(bool(symbols))
        if symbols:
            self.constellation.show_symbols(symbols.latest(SYMBOLS_KEPT))
        is_new, self._sound_seen = sound.count != self._sound_seen, sound.count
        if not is_new:
            return
        left = np.nan_to_num(sound.latest(4 * _WAVEFORM_SAMPLES).real)
        self.waveform.setData(left[-_WAVEFORM_SAMPLES:])
        if not symbols and len(left) >= 2 * _WAVEFORM_SAMPLES:
            levels = columns(spectrum(left, 2 * _WAVEFORM_SAMPLES), SOUND.rate, _SOUND_SPAN_HZ, 180)
            self.sound_spectrum.setData(np.linspace(*_SOUND_SPAN_HZ, len(levels)), levels)


class Constellation(QWidget):
    """pyqtgraph's scatter plot takes ten times as long to draw this."""

    def __init__(self) -> None:
        super().__init__()
        self.points: Array = np.zeros(0, complex)  # the typical one is at a distance of 1

    def show_symbols(self, symbols: Array) -> None:
        symbols = symbols[np.isfinite(symbols)]
        self.points = (
            symbols / (np.percentile(np.abs(symbols), 80) or 1) if len(symbols) else symbols
        )
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, radius = QPainter(self), min(self.width(), self.height()) / 3.2
        painter.fillRect(self.rect(), QColor(DEEP))
        painter.translate(self.rect().center())
        painter.setPen(QColor(LINE))
        painter.drawLine(-self.width(), 0, self.width(), 0)
        painter.drawLine(0, -self.height(), 0, self.height())
        painter.setRenderHint(QPainter.Antialiasing)
        painter.drawEllipse(QPointF(), radius, radius)
        painter.setRenderHint(QPainter.Antialiasing, False)
        painter.setPen(QPen(pg.mkColor(ACCENT + "a0"), 3, cap=Qt.SquareCap))
        places = radius * self.points
        painter.drawPoints(QPolygonF([QPointF(z.real, -z.imag) for z in places.tolist()]))


def _view(
    curve: pg.PlotCurveItem,
    x: tuple[float, float],
    y: tuple[float, float],
    axes: dict[str, pg.AxisItem] | None = None,
) -> pg.PlotWidget:
    plot = plain_plot(axes=axes)
    plot.addItem(curve)
    plot.setRange(xRange=x, yRange=y, padding=0)
    view = pg.PlotWidget(background=DEEP, plotItem=plot)
    view.setMinimumSize(100, 60)
    view.setSizePolicy(view.sizePolicy().Ignored, view.sizePolicy().Ignored)
    return view
