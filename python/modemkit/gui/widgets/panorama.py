"""The spectrum over the waterfall."""

import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import QEvent, QPointF, QSignalBlocker, Qt, pyqtSignal
from PyQt5.QtGui import QKeyEvent

from ...arrays import Array
from ...io.signals import Signal
from ..levels import PEAK_FALL_DB
from ..spectra import Span, columns
from ..tuning import Station
from .labels import Marked, StationLabels
from .marks import Mark
from .plots import ClickableView, Curve, FrequencyAxis, plain_plot, small_font
from .theme import ACCENT, AMBER, DEEP, GREEN, MUTED, RED
from .waterfall import Waterfall

_HINT = "Click to tune, scroll to zoom, drag to pan"
_NARROWEST_HZ = 200
_SMOOTHING = 0.3  # the share of a new spectrum in the trace
_AXIS_WIDTH = 46
_LEAST_RANGE_DB, _RANGE_STEP_DB = 60, 10


class Panorama(pg.GraphicsLayoutWidget):
    """Its signals and methods give frequencies on the scale of the dial."""

    clicked = pyqtSignal(float)
    dragged = pyqtSignal(float)  # the passband, until its middle was here
    pointed_at = pyqtSignal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setBackground(DEEP)
        self.ci.setContentsMargins(0, 6, 0, 0)
        self.ci.setSpacing(0)
        self.axis, self._stream = FrequencyAxis(), Signal(1000, True)
        level_axis = pg.AxisItem("left")
        level_axis.setTickSpacing(levels=[(20, 0)])
        level_axis.tickStrings = lambda values, *_: [f"{value:.0f} dB" for value in values]
        self._upper = plain_plot(ClickableView(), {"left": level_axis, "bottom": self.axis})
        self._lower = plain_plot(ClickableView())
        level_axis.setWidth(_AXIS_WIDTH + 8)
        self._lower.layout.setContentsMargins(_AXIS_WIDTH + 8, 0, 0, 0)
        self._upper.showGrid(x=True, y=True, alpha=0.35)
        for index, (plot, share) in enumerate([(self._upper, 2), (self._lower, 3)]):
            self.addItem(plot, index, 0)
            self.ci.layout.setRowStretchFactor(index, share)
            plot.vb.clicked.connect(lambda x: self.clicked.emit(x + self._centre))
            plot.vb.sigXRangeChanged.connect(self._follow_view)
        self.waterfall_view = self._lower.vb
        self.waterfall_view.setYRange(0, 1, padding=0)
        self.waterfall_view.sigResized.connect(lambda: self._set_span(self.span))

        self.peaks, self.trace = Curve(pen="#b98a35"), Curve(pen=ACCENT)
        self.passband = pg.LinearRegionItem(hoverBrush=AMBER + "40", pen=AMBER + "90")
        for edge in self.passband.lines:
            edge.setMovable(False)
        self.passband.setCursor(Qt.SizeHorCursor)
        self.passband.sigRegionChanged.connect(self._on_drag)
        self._dial = pg.InfiniteLine(pen=pg.mkPen(AMBER, style=Qt.DotLine))
        self.receive_mark = Mark(self._upper.vb, "RX", GREEN, is_upper=True)
        self.transmit_mark = Mark(self._upper.vb, "TX", RED, is_upper=False)
        self.remark = pg.TextItem(_HINT, color=MUTED, anchor=(1, 1), fill=DEEP)
        self.remark.setFont(small_font())
        self.remark.setParentItem(self.waterfall_view)
        self.remark.textItem.setCacheMode(self.remark.DeviceCoordinateCache)
        self.scene().sigMouseMoved.connect(self._follow_pointer)
        self._notice = pg.TextItem(color=MUTED, anchor=(0.5, 0.5), fill=DEEP)
        self._notice.setParentItem(self.waterfall_view)
        self.waterfall = Waterfall(self.waterfall_view)
        self.labels = StationLabels(self.waterfall_view)
        for item in (self.passband, self._dial, self.peaks, self.trace):
            self._upper.addItem(item, ignoreBounds=True)

        self.span: Span = (-0.5, 0.5)  # from the stream's centre
        self._smoothed: Array | None = None
        self._held: Array | None = None
        self._stations: tuple[Sequence[Marked], Station | None] = [], None
        self._peak = -math.inf
        self.frames_drawn = 0

    @property
    def hz_a_pixel(self) -> float:
        return float((self.span[1] - self.span[0]) / self._columns)

    def show_stream(self, stream: Signal, keeps_zoom: bool) -> None:
        self._stream = stream
        self.passband.moving = False  # or a drag to the edge would run on, retuning the radio
        self.waterfall.start(stream.rate)
        low, high = -stream.rate / 2 * stream.is_iq, stream.rate / 2
        for plot in (self._upper, self._lower):
            plot.vb.setLimits(xMin=low, xMax=high, minXRange=_NARROWEST_HZ)
        self._set_span(self.span if keeps_zoom else (low, high))

    def zoom(self, middle: float, width: float) -> None:
        width = min(width, self._stream.rate)
        self._upper.setXRange(*(middle - self._centre + s * width / 2 for s in (-1, 1)), padding=0)

    def zoom_out(self) -> None:
        self.zoom(self._centre, math.inf)

    def show_tuning(self, band: Span | None, dial: float, is_searched: bool) -> None:
        self.passband.setBrush(AMBER + ("0c" if is_searched else "30"))
        self.passband.setVisible(band is not None)
        self._dial.setVisible(self._stream.is_iq)
        self._dial.setValue(dial - self._centre)
        if band and not self.passband.moving:
            with QSignalBlocker(self.passband):
                self.passband.setRegion([edge - self._centre for edge in band])

    def bring_into_view(self, band: Span, width: float) -> None:
        """So that a signal of that `width` could be seen in `band`."""
        (low, high), middle = (edge + self._centre for edge in self.span), sum(band) / 2
        slack = max(band[1] - band[0] - width, 0) / 2
        is_in_view = low - slack <= middle <= high + slack
        if not self.passband.moving and (high - low < 1.5 * width or not is_in_view):
            self.zoom(middle, max(high - low, 1.5 * width))

    def show_marks(self, receive: float | None, transmit: float | None) -> None:
        for mark, hz in ((self.receive_mark, receive), (self.transmit_mark, transmit)):
            mark.move_to(None if hz is None else hz - self._centre)

    def show_stations(self, stations: Sequence[Marked], tuned: Station | None) -> None:
        self._stations = stations, tuned
        self._arrange_labels()

    def show_notice(self, text: str) -> None:
        self._notice.setText(text)
        self._notice.setVisible(bool(text))

    def show_remark(self, text: str) -> None:
        """In the waterfall's corner, until the pointer leaves."""
        self.remark.setText(text)
        self.remark.show()

    def hold_peaks(self, on: bool) -> None:
        self._held = None
        self.peaks.clear()
        self.peaks.setVisible(on)

    def draw(self, levels: Array, rows: Array, noise: float) -> None:
        """A spectrum of the whole stream, and any more for the waterfall; all in dBFS."""
        if len(rows):
            self.waterfall.add(rows - noise)
        visible = columns(levels, self._stream.rate, self.span, self._columns)
        self._draw_traces(visible)
        self._peak = max(float(visible.max()), self._peak - PEAK_FALL_DB, noise)
        self._fit_levels(noise, self._peak)
        self.waterfall.follow_peak(self._peak - noise)
        self.frames_drawn += 1

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.remark.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows tune by a pixel, or with Shift by ten."""
        if direction := {Qt.Key_Left: -1, Qt.Key_Right: 1}.get(event.key()):
            pixels = direction * (10 if event.modifiers() & Qt.ShiftModifier else 1)
            middle = sum(self.passband.getRegion()) / 2 + self._centre
            self.dragged.emit(middle + pixels * max(self.hz_a_pixel, 1))
        else:
            event.ignore()

    @property
    def _centre(self) -> float:
        return self._stream.centre or 0

    @property
    def _columns(self) -> int:
        return max(round(float(self.waterfall_view.width())), 1)

    def _draw_traces(self, visible: Array) -> None:
        earlier = visible if self._smoothed is None else self._smoothed
        self._smoothed = earlier + _SMOOTHING * (visible - earlier)
        places = np.linspace(*self.span, 2 * len(visible) + 1)[1::2]
        self.trace.setData(places, self._smoothed, skipFiniteCheck=True)
        if self.peaks.isVisible():
            self._held = np.maximum(visible, visible if self._held is None else self._held)
            self.peaks.setData(places, self._held, skipFiniteCheck=True)

    def _fit_levels(self, noise: float, peak: float) -> None:
        """Only when they have left the scale, or most of it is empty."""
        low, high = self._upper.vb.viewRange()[1]
        is_far_below = high - low > _LEAST_RANGE_DB and peak < high - _LEAST_RANGE_DB
        if not low + 8 < noise < low + 25 or peak > high or is_far_below:
            low = _RANGE_STEP_DB * math.floor(noise / _RANGE_STEP_DB - 1)
            high = _RANGE_STEP_DB * math.ceil(peak / _RANGE_STEP_DB)
            high = max(high, min(low + _LEAST_RANGE_DB, 0))
            self._upper.setYRange(low, high, padding=0)

    def _follow_view(self, view: pg.ViewBox, span: Sequence[float]) -> None:
        if not np.allclose(span, self.span, rtol=0, atol=1e-3):
            self._set_span((span[0], span[1]))

    def _set_span(self, span: Span) -> None:
        self.span, self._smoothed, self._held, self._peak = span, None, None, -math.inf
        for plot in (self._upper, self._lower):
            plot.setXRange(*span, padding=0)
        self.waterfall.set_span(span)
        self._arrange_labels()

    def _arrange_labels(self) -> None:
        self.labels.arrange(self._stations[0], self._centre, self._stations[1])
        self._notice.setPos(self.waterfall_view.rect().center())
        self.remark.setPos(self.waterfall_view.rect().bottomRight())

    def _follow_pointer(self, place: QPointF) -> None:
        x = self.waterfall_view.mapSceneToView(place).x()
        if self.span[0] <= x <= self.span[1]:
            self.pointed_at.emit(x + self._centre)

    def _on_drag(self) -> None:
        self.dragged.emit(sum(self.passband.getRegion()) / 2 + self._centre)
