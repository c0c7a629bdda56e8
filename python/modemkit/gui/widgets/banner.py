"""Messages, which are what the package logs."""

import logging

from PyQt5.QtCore import QEvent, Qt, QTimer, pyqtSignal
from PyQt5.QtWidgets import QFrame, QWidget

from ...io.event_formats import one_line
from .theme import button, label, row

_PACKAGE = __name__.rsplit(".", 3)[0]
_NEWS_MS, _TROUBLE_MS = 8000, 20000
_MOST_LINES, _LONGEST_LINE = 3, 400


class _Handler(logging.Handler):
    def __init__(self, banner: "Banner") -> None:
        super().__init__(logging.INFO)
        self._banner = banner

    def emit(self, record: logging.LogRecord) -> None:
        self._banner.logged.emit(record.getMessage(), record.levelno >= logging.WARNING)


class Banner(QFrame):
    """It floats over the bottom of its parent, so that nothing moves under the pointer."""

    logged = pyqtSignal(str, bool)  # from any thread; with whether it is trouble

    def __init__(self) -> None:
        super().__init__(visible=False)
        self.text = label(wraps=True)
        self.text.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self.setLayout(row((self.text, 1), button("Dismiss", self.dismiss, "small"), margin=7))
        self._lines: dict[str, bool] = {}
        self._timer = QTimer(self, singleShot=True, timeout=self.dismiss)
        self.logged.connect(self._add)
        self._handler = _Handler(self)
        logging.getLogger(_PACKAGE).setLevel(logging.INFO)
        logging.getLogger(_PACKAGE).addHandler(self._handler)

    def stop_listening(self) -> None:
        logging.getLogger(_PACKAGE).removeHandler(self._handler)

    def dismiss(self) -> None:
        self._lines.clear()
        self.text.clear()
        self.hide()

    def float_over(self, parent: QWidget) -> None:
        self.setParent(parent)
        self.setVisible(bool(self._lines))
        parent.installEventFilter(self)

    def eventFilter(self, parent: QWidget, event: QEvent) -> bool:
        if event.type() == QEvent.Resize:
            self._fit()
        return False

    def _fit(self) -> None:
        if parent := self.parentWidget():
            width = parent.width() - 70
            height = self.layout().totalHeightForWidth(width)
            self.setGeometry(62, parent.height() - height - 8, width, height)

    def _add(self, message: str, is_trouble: bool) -> None:
        lines = [*self._lines.items(), (one_line(message)[:_LONGEST_LINE], is_trouble)]
        self._lines = dict(list(dict(lines).items())[-_MOST_LINES:])
        has_trouble = any(self._lines.values())
        self.text.setText("\n".join(self._lines))
        self.setProperty("role", "trouble" if has_trouble else "card")
        self.style().polish(self)
        self._fit()
        self.setVisible(self.parentWidget() is not None)
        self._timer.start(_TROUBLE_MS if has_trouble else _NEWS_MS)
