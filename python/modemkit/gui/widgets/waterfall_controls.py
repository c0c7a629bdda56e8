"""The waterfall's level, range and speed."""

from collections.abc import Sequence

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QSlider, QWidget

from ..preferences import WaterfallMemory
from ..spectra import WINDOW_SECONDS
from .plots import small_font
from .theme import label, row


class _Setting(QWidget):
    """A short slider for one of `choices`, which stands at the nearest to `stored`.

    A first choice of 0 leaves it to the analyzer.
    """

    def __init__(self, form: str, choices: Sequence[int], stored: float, tip: str) -> None:
        super().__init__(toolTip=tip)
        self._form, self._choices = form, choices
        self.bar = QSlider(Qt.Horizontal, maximum=len(choices) - 1, pageStep=1)
        self.bar.setValue(min(range(len(choices)), key=lambda n: abs(choices[n] - stored)))
        self.bar.setMinimumWidth(30)
        self.bar.setMaximumWidth(90)
        self.bar.setFocusPolicy(Qt.TabFocus)
        self.caption = label(self._caption_of(self.value), "note")
        self.caption.setFont(small_font())
        widths = map(self.caption.fontMetrics().horizontalAdvance, map(self._caption_of, choices))
        self.caption.setFixedWidth(max(widths) + 2)
        self.caption.setAlignment(Qt.AlignRight | Qt.AlignVCenter)
        self.setLayout(row(self.caption, (self.bar, 1)))
        self.bar.valueChanged.connect(lambda: self.caption.setText(self._caption_of(self.value)))

    @property
    def value(self) -> int:
        return self._choices[int(self.bar.value())]

    def _caption_of(self, value: int) -> str:
        return self._form.format("auto" if value == self._choices[0] == 0 else value)


class WaterfallControls(QWidget):
    changed = pyqtSignal()

    def __init__(self, memory: WaterfallMemory) -> None:
        super().__init__()
        self._memory = memory
        self.level = _Setting(
            "Level {:+}", range(-30, 31, 2), memory.level, "dB by which the waterfall is brighter"
        )
        self.range = _Setting(
            "Range {}", (0, *range(15, 91, 5)), memory.range, "dB from its first colour to its last"
        )
        self.speed = _Setting(
            "Speed {}",
            (0, *WINDOW_SECONDS),
            memory.speed,
            "Rows a second. Slow parts close signals, and fast shows keying",
        )
        self.setLayout(row(*((each, 1) for each in (self.level, self.range, self.speed))))
        for setting in (self.level, self.range, self.speed):
            setting.bar.valueChanged.connect(self._remember)

    def _remember(self) -> None:
        memory = self._memory
        memory.level, memory.range = self.level.value, self.range.value
        memory.speed = self.speed.value
        self.changed.emit()
