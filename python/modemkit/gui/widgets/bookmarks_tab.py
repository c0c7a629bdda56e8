"""Places to come back to."""

from PyQt5.QtWidgets import QLineEdit, QWidget

from ..controls.desk import Desk
from .lists import StationList
from .theme import button, column, row


class BookmarksTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.name = QLineEdit(placeholderText="Name what is tuned in", maxLength=40)
        self.add, self.remove = button("Add", self._add), button("Remove", self._remove)
        self.list = StationList("No bookmarks yet.")
        self.setLayout(
            column(row(self.name, self.add), (self.list, 1), row(None, self.remove), margin=8)
        )
        self.name.returnPressed.connect(self._add)
        self.list.chosen.connect(desk.visit)
        desk.bookmarks_changed.connect(self._show)
        self._show()

    def _add(self) -> None:
        self._desk.add_bookmark(
            self.name.text().strip() or self._desk.receiver.tuning.mode.name.upper()
        )
        self.name.clear()

    def _remove(self) -> None:
        if station := self.list.current():
            self._desk.remove_bookmark(station)

    def _show(self) -> None:
        self.list.show_stations(self._desk.bookmarks)
        self.remove.setEnabled(bool(self._desk.bookmarks))
