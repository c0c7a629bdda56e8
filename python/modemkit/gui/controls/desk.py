"""Every control of one analyzer, and what they do to each other."""

import logging
from dataclasses import replace

from PyQt5.QtCore import QObject, pyqtSignal

from ...events import Kind
from ...flows.listening import SOUND
from ...io import sound_card
from ...modes import all_modes
from ..preferences import Bookmark, load_preferences, save_preferences
from ..sessions.simulated_band import simulated_stations
from ..tuning import Station, Tuning, readable
from .contact import ContactControl
from .logs import EventLog
from .over import OverControl
from .receiver import ReceiverControl
from .reply import ReplyControl
from .rig import RigControl
from .scanner import ScannerControl
from .skimmer import SkimmerControl
from .sound import Recorder, Speaker
from .source import SourceControl
from .supervisor import Supervisor
from .transmitter import TransmitterControl

log = logging.getLogger(__name__)


class Desk(QObject):
    bookmarks_changed = pyqtSignal()
    settings_changed = pyqtSignal()  # of the station or the macros

    def __init__(self) -> None:
        super().__init__()
        self.preferences = preferences = load_preferences()
        self.supervisor = supervisor = Supervisor()
        self.source = source = SourceControl(supervisor, preferences)
        self.receiver = ReceiverControl(supervisor, source, preferences)
        self.speaker = Speaker(supervisor, self.receiver.sound, preferences)
        self.transmitter = TransmitterControl(supervisor, source, self.speaker, preferences)
        self.rig = RigControl(supervisor, source, self.receiver, self.transmitter, preferences)
        self.reply = ReplyControl(self.receiver, self.transmitter, preferences)
        self.over = OverControl(supervisor, self.receiver, self.transmitter, self.reply)
        self.contact = ContactControl(source, self.receiver, self.reply, self.over, preferences)
        self.skimmer = SkimmerControl(supervisor, source, self.receiver)
        self.scanner = ScannerControl(supervisor, source, self.receiver)
        self.input_recorder = Recorder(supervisor, preferences)
        self.sound_recorder = Recorder(supervisor, preferences)
        self.text_log = EventLog(set(Kind) - {Kind.STATUS})
        self.status_log = EventLog({Kind.STATUS})
        self.receiver.decoded.connect(self.text_log.add)
        self.receiver.decoded.connect(self.status_log.add)
        self.receiver.restarted.connect(self._mute_while_keyed)
        source.replaced.connect(self._remember_card)
        source.replaced.connect(self._prevent_howling)
        source.recentred.connect(self._split_recording)
        self.scanner.changed.connect(self._make_way_for_scanner)

    @property
    def simulated(self) -> list[Station]:
        stream = self.source.input
        return list(simulated_stations()) if stream and stream.is_simulated else []

    @property
    def stations(self) -> list[Station]:
        """Those that are shown."""
        return self.skimmer.stations if self.skimmer.is_on else self.simulated

    @property
    def bookmarks(self) -> list[Station]:
        """Less any of a mode that is unknown here."""
        modes = {mode.name: mode for mode in all_modes()}
        return [
            Station(
                mark.name, Tuning(mode, mark.freq, readable(mode, mark.settings), mark.sideband)
            )
            for mark in self.preferences.bookmarks
            if (mode := modes.get(mark.mode))
        ]

    def click(self, hz: float, reach: float = 0) -> None:
        """Tune to the station within `reach` Hz of a click or, with none, to the signal there."""

        def distance(station: Station) -> float:
            return abs(station.middle - hz) - station.tuning.width / 2

        nearest = min([*self.skimmer.stations, *self.simulated], key=distance, default=None)
        if nearest and distance(nearest) <= reach:
            self.visit(nearest)
        else:
            self.receiver.go_near(hz, reach)

    def visit(self, station: Station) -> None:
        """Where the station does not say, its mode keeps the user's settings."""
        tuning, usual = station.tuning, self.receiver.usual(station.tuning.mode, 0)
        tuning = replace(tuning, settings={**usual.settings, **tuning.settings})
        if not self.receiver.is_iq:
            tuning = replace(tuning, freq=0, sideband="upper")
        self.receiver.go_to(tuning)

    def add_bookmark(self, name: str) -> None:
        tuning = self.receiver.tuning
        mark = Bookmark(tuning.mode.name, tuning.freq, name, tuning.sideband, dict(tuning.settings))
        self._set_bookmarks(sorted([*self.preferences.bookmarks, mark], key=lambda mark: mark.freq))

    def remove_bookmark(self, station: Station) -> None:
        unwanted = station.name, station.tuning.mode.name, station.tuning.freq
        marks = self.preferences.bookmarks
        self._set_bookmarks([m for m in marks if (m.name, m.mode, m.freq) != unwanted])

    def record_input(self, on: bool) -> None:
        stream = self.source.input
        if on and stream and self.source.is_running and not self.scanner.is_moving_the_radio:
            self.input_recorder.start(stream.hub, stream.signal, stream.signal.centre)
        else:
            self.input_recorder.stop()

    def record_sound(self, on: bool) -> None:
        if on:
            self.sound_recorder.start(self.receiver.sound, SOUND, max(self.receiver.tuning.freq, 0))
        else:
            self.sound_recorder.stop()

    def apply_settings(self) -> None:
        """Those of the station, or the macros, have been changed."""
        save_preferences(self.preferences)
        self.rig.reconnect()
        self.speaker.follow_settings()
        self.contact.reload()
        self.settings_changed.emit()

    def close(self) -> None:
        self.rig.close()
        self.supervisor.close()
        self.text_log.close()
        self.status_log.close()
        save_preferences(self.preferences)

    def _set_bookmarks(self, marks: list[Bookmark]) -> None:
        self.preferences.bookmarks = marks
        save_preferences(self.preferences)
        self.bookmarks_changed.emit()

    def _mute_while_keyed(self) -> None:
        """Or a rig's monitor would make our own text pass for received."""
        if self.receiver.reception:
            self.receiver.reception.feed.is_muted = self.transmitter.is_keyed

    def _remember_card(self) -> None:
        if (stream := self.source.input) and stream.is_sound_card:
            self.preferences.transceiver.input = stream.spec.removeprefix(sound_card.PREFIX)

    def _prevent_howling(self) -> None:
        stream = self.source.input
        if stream and stream.is_live and not stream.signal.is_iq:
            self.speaker.mute(True)
            log.info("The sound is muted, since a microphone would hear it.")

    def _split_recording(self) -> None:
        """A recording has one centre frequency."""
        if self.input_recorder.recording:
            self.record_input(True)

    def _make_way_for_scanner(self) -> None:
        if self.scanner.is_moving_the_radio:
            self.input_recorder.stop()
            self.skimmer.suspend()
