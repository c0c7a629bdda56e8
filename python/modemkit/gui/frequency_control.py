"""Tuning by a click on a plot, in the window of a user's own flowgraph.

GNU Radio's blocks for this set the variable from a thread of their own, which crashes a Qt sink
whose centre follows it.
"""

from collections.abc import Callable
from typing import Any

from PyQt5.QtCore import QSignalBlocker, Qt, pyqtSignal
from PyQt5.QtWidgets import QDoubleSpinBox, QWidget

from ..blocks.base import Block
from ..blocks.commands import message_frequency
from ..errors import require_range
from .text_panel import require_qt
from .widgets.theme import fixed_font, label, row

_HIGHEST_HZ = 1e11


class _Control(QWidget):
    clicked = pyqtSignal(float)
    told = pyqtSignal(float)

    def __init__(self, title: str) -> None:
        super().__init__()
        self.box = QDoubleSpinBox(decimals=0, suffix=" Hz", keyboardTracking=False)
        self.box.setGroupSeparatorShown(True)
        self.box.setFont(fixed_font(14))
        self.setLayout(row(label(title), (self.box, 1), margin=4))
        self.clicked.connect(self.box.setValue, Qt.QueuedConnection)
        self.told.connect(self._show)

    def _show(self, hz: float) -> None:
        with QSignalBlocker(self.box):
            self.box.setValue(hz)


class frequency_control(Block):
    """A box for a frequency from `low` to `high` Hz, which a click on `freq` sets too.

    A click goes to the nearest `step`. `on_change` is called in Qt's thread. Lay `qwidget()` out.
    """

    def __init__(
        self,
        title: str = "",
        value: float = 0,
        low: float = 0,
        high: float = 6e9,
        step: float = 1,
        on_change: Callable[[float], object] | None = None,
    ) -> None:
        require_range("highest frequency", high, low, _HIGHEST_HZ, "Hz")
        require_range("step", step, 1, _HIGHEST_HZ, "Hz")
        require_qt("A frequency control")
        super().__init__()
        self._control, self._limits, self._step = _Control(title), (low, high), step
        self._control.box.setRange(low, high)
        self._control.box.setSingleStep(step)
        self.set_value(value)
        if on_change:
            self._control.box.valueChanged.connect(on_change)
        self.on_message("freq", self._take_click)

    def set_value(self, value: float) -> None:
        """Show it, without calling `on_change`."""
        require_range("frequency", value, *self._limits, "Hz")
        self._control.told.emit(value)

    def qwidget(self) -> QWidget:
        return self._control

    def _take_click(self, message: Any) -> None:
        self._control.clicked.emit(self._step * round(message_frequency(message) / self._step))
