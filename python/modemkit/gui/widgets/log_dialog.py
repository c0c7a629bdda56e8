"""The latest contacts of the log."""

from PyQt5.QtGui import QShowEvent
from PyQt5.QtWidgets import QDialog, QWidget

from ...io.adif import Record
from ...io.event_formats import one_line
from ..controls.contact import ContactControl
from .lists import Choices
from .theme import column, label

_MOST_SHOWN = 1000
_LONGEST_CELL = 40  # characters
_COLUMNS = {  # each shows the first of its fields that a record has
    "Call": ("CALL",),
    "MHz": ("FREQ", "BAND"),
    "Mode": ("SUBMODE", "MODE"),
    "Sent": ("RST_SENT",),
    "Received": ("RST_RCVD",),
    "Name": ("NAME",),
    "QTH": ("QTH", "GRIDSQUARE"),
}


def date_of(record: Record) -> str:
    date = record.get("QSO_DATE", "")
    return one_line(f"{date[:4]}-{date[4:6]}-{date[6:8]}") if date else "before"


class LogDialog(QDialog):
    def __init__(self, contact: ContactControl, parent: QWidget) -> None:
        super().__init__(parent, windowTitle="Contacts")
        self._contact = contact
        self.list = Choices("No contact has been logged yet.", "UTC", *_COLUMNS)
        self._path = label(role="note", wraps=True)
        self.setLayout(column((self.list, 1), self._path, margin=10))
        self.resize(760, 360)
        contact.log_changed.connect(self._show_log)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._contact.reload()  # another program may have added to it

    def _show_log(self) -> None:
        if self.isVisible():
            records = self._contact.records
            self.list.show_rows((each, _cells(each)) for each in reversed(records[-_MOST_SHOWN:]))
            self._path.setText(f"{len(records)} in {one_line(str(self._contact.log_path))}")


def _cells(record: Record) -> list[str]:
    time = record.get("TIME_ON", "")
    values = (next(filter(None, map(record.get, names)), "") for names in _COLUMNS.values())
    cells = f"{date_of(record)} {time[:2]}:{time[2:4]}", *values
    return [one_line(cell[:_LONGEST_CELL]) for cell in cells]
