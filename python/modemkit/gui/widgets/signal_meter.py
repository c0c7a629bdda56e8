"""How strong the signal in the passband is."""

from PyQt5.QtCore import QRectF, Qt, QTimer
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QWidget

from ..controls.desk import Desk
from ..levels import AUDIO_SPAN, PassbandMeter
from ..spectra import FLOOR_DB
from .plots import small_font
from .theme import DEEP, FAINT, GREEN, MUTED, TEXT

_READING_MS = 125
_LOWEST_DB, _TICK_DB = -120, 20
_NOTHING_DB = -160  # under the noise of any converter
_FALL_DB = 2  # a reading, so that it holds between dits
_BAR_HEIGHT = 7


class SignalMeter(QWidget):
    """A bar in dBFS, which is grey as far as the noise and green above."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(toolTip="The power in the passband, and how far it is over the noise")
        self._desk = desk
        self._meter: PassbandMeter | None = None
        self._count = 0  # of the stream's items at the last reading
        self.level = self.noise = FLOOR_DB
        self.setFont(small_font())
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance("-120 dBFS   100 dB over noise")
        self.setFixedSize(width, 2 * metrics.height() + _BAR_HEIGHT + 4)
        desk.source.opened.connect(self._start)
        QTimer(self, interval=_READING_MS, timeout=self._read).start()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, line = QPainter(self), self.fontMetrics().height()
        for level, colour in ((0, DEEP), (self.level, GREEN), (min(self.noise, self.level), FAINT)):
            painter.fillRect(QRectF(0, line + 1, self._x(level), _BAR_HEIGHT), QColor(colour))
        painter.setPen(QColor(MUTED))
        for tick in range(_LOWEST_DB + _TICK_DB, 0, _TICK_DB):
            x, top = round(self._x(tick)), line + 1 + _BAR_HEIGHT
            painter.drawLine(x, top, x, top + 2)
            painter.drawText(QRectF(x - 20, top + 3, 40, line), Qt.AlignCenter, str(tick))
        if self.level < _NOTHING_DB:
            painter.drawText(self.rect(), Qt.AlignLeft, "No signal")
            return
        over = max(self.level - self.noise, 0)
        painter.drawText(self.rect(), Qt.AlignRight, f"{over:.0f} dB over noise")
        painter.setPen(QColor(TEXT))
        painter.drawText(self.rect(), Qt.AlignLeft, f"{self.level:.0f} dBFS")

    def _x(self, level: float) -> float:
        return float(self.width() * min(max(1 - level / _LOWEST_DB, 0), 1))

    def _start(self) -> None:
        stream = self._desk.source.input
        assert stream
        self._meter, self._count = PassbandMeter(stream.hub, stream.signal), 0
        self.level = self.noise = FLOOR_DB
        self.update()

    def _read(self) -> None:
        receiver, stream = self._desk.receiver, self._desk.source.input
        is_seen = self.isVisible() and not self.window().isMinimized()
        if is_seen and stream and self._meter and stream.hub.count != self._count:
            self._count = stream.hub.count
            low, high = (edge - stream.centre for edge in receiver.passband or AUDIO_SPAN)
            if reading := self._meter.read((low, high), receiver.signal_width):
                level, self.noise = reading
                self.level = max(level, self.level - max(_FALL_DB, (self.level - level) / 8))
                self.update()
