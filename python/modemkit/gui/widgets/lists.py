"""A table whose rows stand for things to tune to."""

from collections.abc import Iterable, Sequence
from typing import Any

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem

from ...units import format_hz
from ..tuning import Station
from .theme import FAINT

_SHOWN_TEXT = 20  # characters


class Choices(QTreeWidget):
    chosen = pyqtSignal(object)

    def __init__(self, when_empty: str, *headings: str) -> None:
        super().__init__(rootIsDecorated=False, uniformRowHeights=True)
        self.setHeaderLabels(headings)
        self.header().setSectionResizeMode(QHeaderView.ResizeToContents)
        self.header().setSectionResizeMode(len(headings) - 1, QHeaderView.Stretch)
        self.setSizePolicy(QSizePolicy.Expanding, QSizePolicy.Ignored)
        self.setMinimumHeight(80)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self._when_empty = when_empty
        self._things: list[Any] = []
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda: self.chosen.emit(self.current()))

    def current(self) -> Any:
        item = self.currentItem()
        return self._things[self.indexOfTopLevelItem(item)] if item else None

    def show_rows(self, rows: Iterable[tuple[Any, Sequence[str]]]) -> None:
        """Rows are rewritten in place, so that the list does not jump under the pointer."""
        self._things = []
        for index, (thing, cells) in enumerate(rows):
            self._things.append(thing)
            item = self.topLevelItem(index) or QTreeWidgetItem(self)
            for place, cell in enumerate(cells):
                item.setText(place, cell)
        while self.topLevelItemCount() > len(self._things):
            self.takeTopLevelItem(len(self._things))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._things:
            painter = QPainter(self.viewport())
            painter.setPen(QColor(FAINT))
            painter.drawText(self.viewport().rect(), Qt.AlignCenter, self._when_empty)


class StationList(Choices):
    def __init__(self, when_empty: str) -> None:
        super().__init__(when_empty, "Frequency", "Mode", "Station")

    def show_stations(self, stations: Iterable[Station]) -> None:
        self.show_rows((station, _cells(station)) for station in stations)


def _cells(station: Station) -> list[str]:
    """In audio, where there is no dial, the frequency is the signal's own."""
    mode, freq = station.tuning.mode, station.tuning.freq or round(station.middle)
    name = mode.summary if station.name == mode.name.upper() else station.name
    return [format_hz(freq), mode.name.upper(), station.text[-_SHOWN_TEXT:] or name]
