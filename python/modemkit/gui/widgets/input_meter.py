"""The peak level of the source."""

import numpy as np
from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QWidget

from ...dsp.level import FULL_SCALE, decibels
from ..controls.source import SourceControl
from .theme import CHOSEN, DEEP, RED, TEXT

_LOWEST_DB = -80
_FALL_DB = 2  # at each refresh, as a needle would
_SECONDS, _MOST_SAMPLES = 0.15, 1 << 14  # that are looked at


class InputMeter(QWidget):
    def __init__(self, source: SourceControl) -> None:
        super().__init__(toolTip="The peak of the input. Aim for -10 dBFS")
        self._source = source
        self.level: float = _LOWEST_DB  # dBFS
        self.setFixedSize(self.fontMetrics().horizontalAdvance("-80 dBFS") + 24, 20)

    def refresh(self) -> None:
        peak = 0.0
        if (stream := self._source.input) and self._source.is_running:
            latest = stream.hub.latest(min(round(_SECONDS * stream.signal.rate), _MOST_SAMPLES))
            peak = np.nan_to_num(np.abs(latest.view(latest.real.dtype))).max(initial=0)
        level = max(round(decibels(min(peak, 1)), 2), self.level - _FALL_DB, _LOWEST_DB)
        if level != self.level:
            self.level = level
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        is_clipping = self.level >= decibels(FULL_SCALE)
        painter, share = QPainter(self), 1 - self.level / _LOWEST_DB
        painter.fillRect(self.rect(), QColor(DEEP))
        bar = QRectF(0, 0, share * self.width(), self.height())
        painter.fillRect(bar, QColor(RED if is_clipping else CHOSEN))
        painter.setPen(QColor(TEXT))
        reading = f"{round(self.level)} dBFS" if share else "silent"
        painter.drawText(self.rect(), Qt.AlignCenter, "clipping" if is_clipping else reading)
