"""The waterfall, whose past follows a zoom."""

from collections import deque
from itertools import groupby
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import QRectF
from PyQt5.QtGui import QImage, QPainter

from ...arrays import Array
from ..spectra import Span, columns

_MOST_ROWS = 800
_KEPT_BINS = 1 << 14  # across the whole stream, for each row
_STEPS_A_DB, _LOWEST_DB = 2, -35  # of a byte, which counts from the noise
_NOISE_SHADE = 0.12  # where among the colours the noise is, at a level of 0
# With no range set, the colours up to a knee are for weak signals, and the rest reach the peak.
_KNEE_DB, _KNEE_SHADE, _LEAST_PEAK_DB, _PEAK_SLACK_DB = 16, 0.48, 38, 3
_COLOURS = {
    0.0: "#05070d",
    0.14: "#0a1633",
    0.3: "#123c7c",
    0.46: "#1a86c8",
    0.6: "#4fd6c8",
    0.74: "#ffe066",
    0.88: "#ff7b39",
    1.0: "#fff4ec",
}


class Waterfall(pg.GraphicsObject):
    """It fills its view with a row and a column to a pixel, so that none is lost.

    Only new rows are coloured, where pyqtgraph's image would colour them all for each frame.
    """

    def __init__(self, view: pg.ViewBox) -> None:
        super().__init__()
        self._view, self._bounds = view, QRectF()
        self._colours = pg.ColorMap(list(_COLOURS), list(map(pg.mkColor, _COLOURS.values())))
        self._past: deque[Array] = deque(maxlen=_MOST_ROWS)  # of the whole stream
        self._shown = np.zeros((1, 1), np.uint8)  # the newest row first
        self.pixels = np.zeros((1, 1), np.uint32)  # its colours, as 0xAARRGGBB
        self._rate, self._span, self._is_stale = 1.0, (-0.5, 0.5), True
        self._peak = float(_LEAST_PEAK_DB)
        self.set_colours(0, 0)
        self.setParentItem(view)
        self.setZValue(-10)

    def start(self, rate: float) -> None:
        self._past.clear()
        self._rate, self._is_stale = rate, True

    def set_span(self, span: Span) -> None:
        """Also when the view's size has changed."""
        self._span, self._is_stale = span, True

    def set_colours(self, level: float, range_db: float) -> None:
        """They span `range_db`, unless that is 0, and show everything `level` dB stronger."""
        self._level, self._range_db = level, range_db
        over_noise = np.arange(256) / _STEPS_A_DB + _LOWEST_DB + level
        if range_db:
            shades = _NOISE_SHADE + over_noise / range_db
        else:
            weak = _NOISE_SHADE + (_KNEE_SHADE - _NOISE_SHADE) * over_noise / _KNEE_DB
            strong = np.interp(over_noise, (_KNEE_DB, self._peak), (_KNEE_SHADE, 1))
            shades = np.minimum(weak, strong)
        shades[0] = 0  # where there is no row yet
        red, green, blue, alpha = self._colours.map(shades).astype(np.uint32).T
        self._palette = alpha << 24 | red << 16 | green << 8 | blue
        self.pixels = self._palette[self._shown]
        self.update()

    def follow_peak(self, over_noise: float) -> None:
        peak = max(over_noise + _PEAK_SLACK_DB, _LEAST_PEAK_DB)
        if abs(peak - self._peak) > _PEAK_SLACK_DB:
            self._peak = peak
            self.set_colours(self._level, self._range_db)

    def add(self, over_noise: Array) -> None:
        """Rows of the whole stream, in dB, with the newest last."""
        rows = np.clip(_STEPS_A_DB * (over_noise - _LOWEST_DB), 0, 255).astype(np.uint8)
        whole = -self._rate / 2, self._rate / 2
        is_large = rows.shape[1] > _KEPT_BINS
        self._past.extend(columns(rows, self._rate, whole, _KEPT_BINS) if is_large else rows)
        if not self._is_stale:
            self._scroll(rows)

    def catch_up(self) -> None:
        """Draw the past anew, if the view has changed."""
        if self._is_stale:
            width, height = (max(round(n), 1) for n in (self._view.width(), self._view.height()))
            self.prepareGeometryChange()
            self._bounds, self._is_stale = QRectF(0, 0, width, height), False
            self._shown = np.zeros((min(height, _MOST_ROWS), width), np.uint8)
            self.pixels = self._palette[self._shown]
            for _, rows in groupby(list(self._past)[-len(self._shown) :], len):
                self._scroll(np.array(list(rows)))
            self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        height, width = self.pixels.shape
        painter.drawImage(
            self._bounds, QImage(self.pixels.data, width, height, QImage.Format_RGB32)
        )

    def _scroll(self, rows: Array) -> None:
        height, width = self._shown.shape
        new = columns(rows[-height:][::-1], self._rate, self._span, width).astype(np.uint8)
        self._shown = np.concatenate([new, self._shown[: -len(new)]])
        self.pixels = np.concatenate([self._palette[new], self.pixels[: -len(new)]])
        self.update()
