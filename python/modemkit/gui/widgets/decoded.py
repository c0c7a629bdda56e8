"""The pane of text and the line of status."""

from dataclasses import replace
from pathlib import Path

from PyQt5.QtWidgets import QFileDialog, QPushButton, QSizePolicy, QWidget

from ...events import Event, Kind
from ...io.event_formats import readings
from ...modes import all_modes
from ...units import format_hz
from ..controls.desk import Desk
from ..controls.logs import EventLog
from .mode_panels import make_panel
from .theme import AMBER, FAINT, GREEN, RED, button, column, fixed_font, heading, label, row
from .transcript import Transcript


class LogButton(QPushButton):
    def __init__(self, desk: Desk, event_log: EventLog, what: str) -> None:
        super().__init__(f"Log {what}…", checkable=True, toolTip=f"Append the {what} to a file")
        self.setProperty("role", "small")
        self._desk, self._log, self._what = desk, event_log, what
        self.clicked.connect(self._toggle)
        desk.receiver.decoded.connect(lambda: self.setChecked(event_log.is_open))

    def _toggle(self) -> None:
        usual = Path(self._desk.preferences.folder or Path.home(), f"modemkit-{self._what}.log")
        if self._log.is_open:
            self._log.close()
        elif path := QFileDialog.getSaveFileName(
            self, self.toolTip(), str(usual), options=QFileDialog.DontConfirmOverwrite
        )[0]:
            self._log.open(path)
        self.setChecked(self._log.is_open)


class TextPane(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._receiver, self._transmitter = desk.receiver, desk.transmitter
        self.text, self.log = Transcript(), LogButton(desk, desk.text_log, "text")
        self.text.setPlaceholderText("What a digital mode decodes appears here.")
        self.text.setFont(fixed_font(10))
        self.panels = {
            m.name: make_panel(m.receiver.panel) for m in all_modes() if m.receiver.panel
        }
        top = row(heading("Text"), None, button("Clear", self.text.clear, "small"), self.log)
        self.setLayout(column(top, *self.panels.values(), (self.text, 1)))
        for panel in self.panels.values():
            panel.reset_asked.connect(desk.receiver.reset)
        desk.receiver.decoded.connect(self._add)
        desk.receiver.restarted.connect(self._start_afresh)
        desk.over.sent.connect(self.text.add_sent)
        self._start_afresh()

    def _start_afresh(self) -> None:
        tuning = self._receiver.tuning
        place = format_hz(tuning.freq) if self._receiver.is_iq else ""
        self.text.start_section(f"{tuning.mode.name.upper()}  {place}".strip())
        for name, panel in self.panels.items():
            panel.clear()
            panel.setVisible(name == (tuning.mode.receiver.companion or tuning.mode.name))

    def _add(self, event: Event) -> None:
        self.text.add(event, is_late=self._transmitter.is_keyed())
        if panel := self.panels.get(event.mode):
            panel.add(event)


class StatusLine(QWidget):
    """What the receiver reports or, if it is not running, why."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._latest: Event | None = None
        self._lamp, self.text, self._colour = label("●"), label(), ""
        self.text.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self.log = LogButton(desk, desk.status_log, "status")
        self.setLayout(row(self._lamp, (self.text, 1), self.log))
        desk.receiver.decoded.connect(self._add)
        desk.receiver.restarted.connect(self._forget)
        for control in (desk.receiver, desk.source):
            control.changed.connect(self._show)

    def _forget(self) -> None:
        self._latest = None

    def _add(self, event: Event) -> None:
        companion = self._desk.receiver.tuning.mode.receiver.companion
        if event.kind == Kind.STATUS and event.mode != companion:
            self._latest = event
            self._show()

    def _show(self) -> None:
        source, receiver, latest = self._desk.source, self._desk.receiver, self._latest
        if source.state:
            text, colour = source.state, AMBER
        elif receiver.problem:
            text, colour = f"Not decoding. {receiver.problem}", RED
        else:
            said = _said(latest) if latest else "searching"
            text = f"{receiver.tuning.mode.name.upper()}:  {said}"
            colour = GREEN if latest and latest.shows_a_signal else FAINT
        self.text.setText(text)
        if colour != self._colour:
            self._colour = colour
            self._lamp.setStyleSheet(f"color: {colour}")


def _said(status: Event) -> str:
    place = "" if status.freq is None else f", at {format_hz(round(status.freq))}"
    return readings(replace(status, freq=None)) + place
