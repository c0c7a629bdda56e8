"""Whom the skimmer has heard."""

import html
from collections.abc import Callable
from typing import Any

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QHeaderView, QLineEdit, QWidget

from ..controls.desk import Desk
from ..controls.skimmer import Heard
from .lists import Choices, StationList
from .plots import small_font
from .theme import column

# What each column is sorted by. A station with no call sign, country or SNR comes last.
_ORDERS: dict[str, Callable[[Heard], Any]] = {
    "kHz": lambda heard: heard.station.middle,
    "Call": lambda heard: (not heard.call, heard.call),
    "Country": lambda heard: (not heard.country, heard.country),
    "Mode": lambda heard: heard.mode,
    "SNR": lambda heard: (heard.snr is None, heard.snr),
    "Age": lambda heard: heard.age,
}
_NARROW_CELLS = "QTreeWidget::item { padding: 1px 0 } QHeaderView::section { padding: 2px 1px }"


class StationsPane(QWidget):
    """The skimmer's list or, while it is off, that of the simulated band."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.simulated = StationList("Switch the skimmer on to list the stations.")
        self.skimmed = SkimmerList(desk)
        self._desk = desk
        self.setLayout(column(self.simulated, self.skimmed))
        self.simulated.chosen.connect(desk.visit)
        desk.source.opened.connect(self._show)
        desk.skimmer.switched.connect(self._show)
        self._show()

    def _show(self) -> None:
        desk = self._desk
        self.simulated.show_stations(sorted(desk.simulated, key=lambda each: each.middle))
        self.simulated.setVisible(not desk.skimmer.is_on)
        self.skimmed.setVisible(desk.skimmer.is_on)


class SkimmerList(QWidget):
    """A click on a heading sorts by it, and one on a row tunes."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.filter = QLineEdit(
            placeholderText="Filter by call, country, mode or CQ", clearButtonEnabled=True
        )
        self.table = Choices("Nobody yet.", *_ORDERS)
        self.table.setFont(small_font())
        self.table.setStyleSheet(_NARROW_CELLS)
        header = self.table.header()
        header.setFont(small_font())
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(1)
        header.setSectionResizeMode(QHeaderView.ResizeToContents)
        header.setSectionResizeMode(list(_ORDERS).index("Country"), QHeaderView.Stretch)
        header.setSectionsClickable(True)
        header.setSortIndicator(0, Qt.AscendingOrder)
        self.setLayout(column(self.filter, (self.table, 1)))
        self.table.chosen.connect(lambda heard: desk.visit(heard.station))
        for signal in (header.sortIndicatorChanged, self.filter.textChanged, desk.skimmer.listed):
            signal.connect(self._show)

    def _show(self) -> None:
        header, words = self.table.header(), self.filter.text().casefold().split()
        name = list(_ORDERS)[header.sortIndicatorSection()]
        is_falling = header.sortIndicatorOrder() == Qt.DescendingOrder
        titles = [title + "▴▾"[is_falling] * (title == name) for title in _ORDERS]
        self.table.setHeaderLabels(titles)
        wanted = (each for each in self._desk.skimmer.heard if _matches(each, words))
        listed = sorted(wanted, key=_ORDERS[name], reverse=is_falling)
        self.table.show_rows(((each, self._cells(each)) for each in listed), _number, _tip)

    def _cells(self, heard: Heard) -> list[str]:
        khz = self._desk.receiver.radio_frequency(heard.station.middle) / 1000
        return [
            f"{khz:.{3 if abs(khz) < 10 else 1}f}",
            heard.call,
            heard.country,
            heard.mode,
            "" if heard.snr is None else f"{round(heard.snr)}",
            f"{heard.age} s" if heard.age < 60 else f"{heard.age // 60} m",
        ]


def _matches(heard: Heard, words: list[str]) -> bool:
    about = heard.call, heard.country, heard.mode, heard.station.tuning.mode.name
    text = " ".join([*about, "CQ" * heard.is_calling]).casefold()
    return all(word in text for word in words)


def _number(heard: Heard) -> int:
    return heard.number


def _tip(heard: Heard) -> str:
    """Qt takes a tool tip for markup if it looks like it."""
    lines = f"{heard.call} {heard.country}".strip(), heard.station.text
    return "<qt>" + "<br>".join(html.escape(line) for line in lines if line)
