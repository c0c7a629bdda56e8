"""The skimmer, and the stations that it has heard."""

import logging

from PyQt5.QtCore import QObject, QTimer, pyqtSignal

from ...events import Event, Kind
from ...io.event_formats import one_line
from ...io.signals import Signal
from ...io.station_lines import edited
from ...modes import mode_named
from ...units import format_hz
from ..sessions.survey import SkimSession
from ..tuning import Station, Tuning
from .receiver import ReceiverControl
from .source import SourceControl
from .supervisor import Supervisor

log = logging.getLogger(__name__)

_MEMORY_SECONDS = 60  # for which a silent station keeps its label
_UPDATE_MS = 500
_LONGEST_NAME, _LONGEST_TEXT = 16, 80  # characters
_LEAST_VARIETY = 10  # of different characters


class SkimmerControl(QObject):
    changed = pyqtSignal()

    def __init__(
        self, supervisor: Supervisor, source: SourceControl, receiver: ReceiverControl
    ) -> None:
        super().__init__()
        self._supervisor, self._source, self._receiver = supervisor, source, receiver
        self.is_on = False
        self.stations: list[Station] = []
        self._skim: SkimSession | None = None
        self._heard: dict[int, tuple[Event, str]] = {}  # each station's latest event and text
        self._timer = QTimer(self, interval=_UPDATE_MS, timeout=self._update)
        source.opened.connect(self._restart)
        source.recentred.connect(self.suspend)  # a tuning follows, with the new dial
        receiver.tuned.connect(self._follow_dial)

    def switch(self, on: bool) -> None:
        self.is_on = on
        self._restart()

    def suspend(self) -> None:
        """Until the source is opened, or the receiver is tuned."""
        if self._skim:
            self._skim.stop()
        self._skim, self._heard, self.stations = None, {}, []
        self._timer.stop()
        self.changed.emit()

    def _follow_dial(self) -> None:
        if self.is_on and not (self._skim and self._skim.covers(self._receiver.tuning.freq)):
            self._restart()

    def _restart(self) -> None:
        self.suspend()
        if self.is_on and self._source.is_running and (stream := self._source.input):

            def on_event(event: Event) -> None:
                self._supervisor.post(lambda: self._add(skim, event))

            self._skim = skim = SkimSession(stream, self._receiver.tuning.freq, on_event)
            if skim.width:
                log.info(f"Skimming {format_hz(skim.width)} around {format_hz(skim.middle)}.")
            stream.hub.attach(skim.feed)
            self._supervisor.launch(skim, on_end=lambda: self._on_end(skim))
            self._timer.start()

    def _add(self, skim: SkimSession, event: Event) -> None:
        if skim is self._skim and event.shows_a_signal and "station" in event.fields:
            text = self._heard.get(event.fields["station"], (event, ""))[1]
            if event.kind == Kind.TEXT:
                text = edited(text, event)
            elif event.kind == Kind.FRAME:
                text = event.text or text
            self._heard[event.fields["station"]] = event, text[-_LONGEST_TEXT:]

    def _update(self) -> None:
        assert self._skim
        stream = self._skim.signal
        since = self._skim.feed.items_read / stream.rate - _MEMORY_SECONDS
        self._heard = {key: each for key, each in self._heard.items() if each[0].time >= since}
        stations = [_station(stream, *each) for each in self._heard.values() if _is_sure(*each)]
        if stations != self.stations:
            self.stations = stations
            self.changed.emit()

    def _on_end(self, ended: SkimSession) -> None:
        if ended is self._skim and ended.problem:
            self.switch(False)


def _is_sure(event: Event, text: str) -> bool:
    """Speech and key clicks can be read as text, but only as the few shortest codes."""
    return len(set(text) - {" "}) >= _LEAST_VARIETY or bool(
        mode_named(event.mode).voice or event.fields.keys() & {"call", "name"}
    )


def _station(stream: Signal, event: Event, text: str) -> Station:
    mode, said = mode_named(event.mode), event.fields
    chosen = {o.name: said[o.name] for o in mode.receiver.options if o.choices and o.name in said}
    tuning = Tuning(mode, 0, chosen).aimed_at(event.freq or 0, stream.is_iq)
    name = said.get("call") or said.get("name") or said.get("variant", mode.name).upper()
    return Station(one_line(name.strip())[:_LONGEST_NAME], tuning, one_line(" ".join(text.split())))
