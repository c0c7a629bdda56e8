"""The skimmer, and the stations that it has heard."""

import logging
from dataclasses import dataclass, replace

from PyQt5.QtCore import QObject, QTimer, pyqtSignal

from ...events import Event, Kind
from ...io.event_formats import one_line
from ...io.signals import Signal
from ...io.station_lines import edited, mode_of
from ...modes import mode_named
from ...survey.spots.directory import installed_directory
from ...units import format_hz
from ..sessions.survey import SkimSession
from ..tuning import Station, Tuning
from .receiver import ReceiverControl
from .source import SourceControl
from .supervisor import Supervisor

log = logging.getLogger(__name__)

_LABEL_SECONDS, _LIST_SECONDS = 60, 600  # of silence; only one with a call sign is listed so long
_UPDATE_MS = 500
_LONGEST_NAME, _LONGEST_TEXT = 16, 80  # characters
_LEAST_VARIETY = 10  # of different characters


@dataclass(frozen=True)
class Heard:
    """A line of the skimmer's list."""

    number: int  # the skimmer's for the station
    station: Station
    call: str  # or a broadcaster's name; empty until it is known
    country: str
    mode: str  # its variant, where it has them
    snr: float | None
    age: int  # seconds since it was last heard
    is_calling: bool  # it was spotted calling CQ


@dataclass
class _Notes:
    latest: Event
    text: str = ""
    caller: str = ""  # the call sign that was last spotted there, if it called CQ


class SkimmerControl(QObject):
    switched = pyqtSignal()
    changed = pyqtSignal()  # of `stations`
    listed = pyqtSignal()  # `heard` has changed, if only by ageing

    def __init__(
        self, supervisor: Supervisor, source: SourceControl, receiver: ReceiverControl
    ) -> None:
        super().__init__()
        self._supervisor, self._source, self._receiver = supervisor, source, receiver
        self.is_on = False
        self.stations: list[Station] = []  # that are labelled
        self.heard: list[Heard] = []
        self._skim: SkimSession | None = None
        self._notes: dict[int, _Notes] = {}  # by station
        self._timer = QTimer(self, interval=_UPDATE_MS, timeout=self._update)
        source.opened.connect(self._restart)
        source.recentred.connect(self.suspend)  # a tuning follows, with the new dial
        receiver.tuned.connect(self._follow_dial)
        receiver.rig_changed.connect(self._restart)  # other stations are heard at each tone

    def switch(self, on: bool) -> None:
        self.is_on = on
        self._restart()
        self.switched.emit()

    def suspend(self) -> None:
        """Until the source is opened, or the receiver is tuned."""
        if self._skim:
            self._skim.stop()
        self._skim, self._notes, self.stations, self.heard = None, {}, [], []
        self._timer.stop()
        self.changed.emit()
        self.listed.emit()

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
            notes = self._notes.setdefault(event.fields["station"], _Notes(event))
            if event.kind == Kind.SPOT:
                notes.caller = event.fields["call"] if event.fields.get("after") == "CQ" else ""
                # It comes some seconds after the call sign was sent.
                event = replace(event, time=max(event.time, notes.latest.time))
            elif event.kind == Kind.TEXT:
                notes.text = edited(notes.text, event)[-_LONGEST_TEXT:]
            elif event.kind == Kind.FRAME:
                notes.text = (event.text or notes.text)[-_LONGEST_TEXT:]
            notes.latest = event

    def _update(self) -> None:
        assert self._skim
        stream = self._skim.signal
        now = self._skim.feed.items_read / stream.rate
        self._notes = {n: notes for n, notes in self._notes.items() if _is_kept(notes.latest, now)}
        heard = [_heard(stream, notes, now) for notes in self._notes.values() if _is_sure(notes)]
        stations = [each.station for each in heard if each.age < _LABEL_SECONDS]
        if stations != self.stations:
            self.stations = stations
            self.changed.emit()
        if heard != self.heard:
            self.heard = heard
            self.listed.emit()

    def _on_end(self, ended: SkimSession) -> None:
        if ended is self._skim and ended.problem:
            self.switch(False)


def _is_kept(latest: Event, now: float) -> bool:
    return now - latest.time < (_LIST_SECONDS if "call" in latest.fields else _LABEL_SECONDS)


def _is_sure(notes: _Notes) -> bool:
    """Speech and key clicks can be read as text, but only as the few shortest codes."""
    return len(set(notes.text) - {" "}) >= _LEAST_VARIETY or bool(
        mode_named(notes.latest.mode).voice or notes.latest.fields.keys() & {"call", "name"}
    )


def _heard(stream: Signal, notes: _Notes, now: float) -> Heard:
    event = notes.latest
    mode, said, variant = mode_named(event.mode), event.fields, mode_of(event).upper()
    chosen = {o.name: said[o.name] for o in mode.receiver.options if o.choices and o.name in said}
    tuning = Tuning(mode, 0, chosen).aimed_at(event.freq or 0, stream.is_iq)
    name = one_line((said.get("call") or said.get("name", "")).strip())[:_LONGEST_NAME]
    return Heard(
        number=said["station"],
        station=Station(name or variant, tuning, one_line(" ".join(notes.text.split()))),
        call=name,
        country=("call" in said and installed_directory().country_of(said["call"])) or "",
        mode=variant,
        snr=event.snr,
        age=max(int(now - event.time), 0),
        is_calling=notes.caller == said.get("call"),
    )
