"""A table whose rows stand for things to tune to."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem

from ...units import format_hz
from ..tuning import Station
from .theme import FAINT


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
            signal.connect(lambda item: self.chosen.emit(self._thing_of(item)))

    def current(self) -> Any:
        return self._thing_of(self.currentItem())

    def show_rows(
        self,
        rows: Iterable[tuple[Any, Sequence[str]]],
        identity: Callable[[Any], object] | None = None,
        tip: Callable[[Any], str] = lambda thing: "",
    ) -> None:
        """Rows are rewritten in place, so that the list does not jump under the pointer.

        With an `identity`, the selection stays with its thing when that moves to another row.
        """
        selected, self._things = self.current(), []
        for index, (thing, cells) in enumerate(rows):
            self._things.append(thing)
            item, text = self.topLevelItem(index) or QTreeWidgetItem(self), tip(thing)
            for place, cell in enumerate(cells):
                item.setText(place, cell)
                item.setToolTip(place, text)
        while self.topLevelItemCount() > len(self._things):
            self.takeTopLevelItem(len(self._things))
        if identity and selected:
            places = (
                n for n, each in enumerate(self._things) if identity(each) == identity(selected)
            )
            self.setAutoScroll(False)
            self.setCurrentItem(self.topLevelItem(next(places, -1)))
            self.setAutoScroll(True)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._things:
            painter = QPainter(self.viewport())
            painter.setPen(QColor(FAINT))
            painter.drawText(self.viewport().rect(), Qt.AlignCenter, self._when_empty)

    def _thing_of(self, item: QTreeWidgetItem | None) -> Any:
        return self._things[self.indexOfTopLevelItem(item)] if item else None


class StationList(Choices):
    def __init__(self, when_empty: str) -> None:
        super().__init__(when_empty, "Frequency", "Mode", "Station")

    def show_stations(self, stations: Iterable[Station]) -> None:
        self.show_rows((station, _cells(station)) for station in stations)


def _cells(station: Station) -> list[str]:
    """In audio, where there is no dial, the frequency is the signal's own."""
    mode, freq = station.tuning.mode, station.tuning.freq or round(station.middle)
    name = mode.summary if station.name == mode.name.upper() else station.name
    return [format_hz(freq), mode.name.upper(), name]
