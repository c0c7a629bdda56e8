"""Small pictures of what the receiver gives."""

import numpy as np
import pyqtgraph as pg
from PyQt5.QtWidgets import QStackedLayout, QWidget

from ...flows.listening import SOUND
from ..controls.receiver import ReceiverControl
from ..spectra import columns, decibels, powers
from .plots import FrequencyAxis, plain_plot
from .symbol_views import Constellation, CrossedEllipses, EyeDiagram
from .theme import ACCENT, DEEP, GREEN, column, heading, row

_WAVEFORM_SAMPLES = 1024  # 21 ms
_SOUND_SPAN_HZ, _SOUND_RANGE_DB = (0, 4600), (-100, 0)


class Scopes(QWidget):
    """The sound's waveform, beside the decoder's own picture or else the sound's spectrum."""

    def __init__(self, receiver: ReceiverControl) -> None:
        super().__init__()
        self._receiver, self._sound_seen = receiver, 0
        self.waveform = pg.PlotCurveItem(pen=GREEN)
        self._spectrum = pg.PlotCurveItem(pen=ACCENT)
        self._spectrum_view = _view(
            self._spectrum, _SOUND_SPAN_HZ, _SOUND_RANGE_DB, {"bottom": FrequencyAxis(36)}
        )
        self.constellation, self.eye, self.tones = Constellation(), EyeDiagram(), CrossedEllipses()
        self._caption, self._views = heading("Sound"), QStackedLayout()
        for view in (self._spectrum_view, self.constellation, self.eye, self.tones):
            self._views.addWidget(view)
        wave = _view(self.waveform, (0, _WAVEFORM_SAMPLES), (-1, 1))
        left = column(heading("Waveform"), (wave, 1))
        self.setLayout(row((left, 1), (column(self._caption, (self._views, 1)), 1)))

    def refresh(self) -> None:
        reception = self._receiver.reception
        if reception and reception.tones:
            self._show("Tuning", self.tones)
            self.tones.draw(reception.tones)
        elif reception and reception.symbols:
            self._show("Constellation", self.constellation)
            self.constellation.draw(reception.symbols)
        elif reception and reception.eye:
            self._show("Eye", self.eye)
            self.eye.draw(reception.eye, reception.samples_per_symbol)
        else:
            self._show("Sound", self._spectrum_view)
        if self._receiver.sound.count != self._sound_seen:
            self._sound_seen = self._receiver.sound.count
            self._draw_sound()

    def _show(self, caption: str, view: QWidget) -> None:
        self._caption.setText(caption.upper())
        self._views.setCurrentWidget(view)

    def _draw_sound(self) -> None:
        left = np.nan_to_num(self._receiver.sound.latest(4 * _WAVEFORM_SAMPLES).real)
        self.waveform.setData(left[-_WAVEFORM_SAMPLES:])
        if self._spectrum_view.isVisible() and len(left) >= 2 * _WAVEFORM_SAMPLES:
            spectrum = decibels(powers(left, 2 * _WAVEFORM_SAMPLES))
            levels = columns(spectrum, SOUND.rate, _SOUND_SPAN_HZ, 180)
            self._spectrum.setData(np.linspace(*_SOUND_SPAN_HZ, len(levels)), levels)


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
