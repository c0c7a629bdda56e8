"""The loudspeaker, and recording."""

import logging
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from PyQt5.QtCore import QObject, pyqtSignal

from ...flows.listening import SOUND
from ...io import sound_card
from ...io.signals import Signal
from ..preferences import Preferences
from ..sessions.session import Playback, Recording
from ..sessions.streams import Hub
from .supervisor import Supervisor

log = logging.getLogger(__name__)


class Speaker(QObject):
    changed = pyqtSignal()

    def __init__(self, supervisor: Supervisor, sound: Hub, preferences: Preferences) -> None:
        super().__init__()
        self._supervisor, self._sound, self._preferences = supervisor, sound, preferences
        self._playback: Playback | None = None
        self._has_failed = self.is_muted = False
        self._card = preferences.speaker

    def switch(self, on: bool) -> None:
        """Open or close the sound card. One that has failed waits for `mute(False)`."""
        if self._playback:
            self._playback.stop()
        self._playback = None
        if on and not self._has_failed:
            self._playback = playback = Playback(sound_card.PREFIX + self._card, SOUND)
            self.set_volume(self._preferences.volume)
            self._sound.attach(playback.feed)
            after = self._supervisor.stopping(Playback)
            self._supervisor.launch(playback, on_end=lambda: self._on_end(playback), after=after)

    def follow_settings(self) -> None:
        """Move to the sound card that they name now."""
        if self._card != self._preferences.speaker:
            self._card, self._has_failed = self._preferences.speaker, False
            self.switch(self._playback is not None)

    def mute(self, on: bool) -> None:
        self.is_muted = on
        self.set_volume(self._preferences.volume)
        if self._has_failed and not on:
            self._has_failed = False
            self.switch(True)
        self.changed.emit()

    def set_volume(self, volume: float) -> None:
        """From 0 to 1, on a scale that suits the ear."""
        self._preferences.volume = volume = min(max(volume, 0), 1)
        if self._playback:
            self._playback.volume.set_k(0 if self.is_muted else 2 * volume**3)

    def _on_end(self, ended: Playback) -> None:
        if ended is self._playback:
            if not ended.problem:
                log.warning("The sound card has stopped playing; unmute to try it again.")
            self._has_failed = True
            self.mute(True)


class Recorder(QObject):
    """Records one stream, to files named for the time and the frequency."""

    changed = pyqtSignal()

    def __init__(self, supervisor: Supervisor, preferences: Preferences) -> None:
        super().__init__()
        self._supervisor, self._preferences = supervisor, preferences
        self.recording: Recording | None = None

    def start(self, hub: Hub, signal: Signal, freq: float | None) -> None:
        self.stop()
        self.recording = recording = Recording(str(self._new_path(signal, freq)), signal)
        hub.attach(recording.feed)
        self._supervisor.launch(recording, on_end=lambda: self._on_end(recording))
        self.changed.emit()

    def stop(self) -> None:
        if self.recording:
            self.recording.stop()
        self.recording = None
        self.changed.emit()

    def _new_path(self, signal: Signal, freq: float | None) -> Path:
        folder = Path(self._preferences.folder or Path.home())
        time, place = f"{datetime.now(UTC):%Y%m%d_%H%M%SZ}", f"_{freq:.0f}Hz" if freq else ""
        suffix = ".sigmf-meta" if signal.is_iq else ".wav"
        starting = [s.path for s in self._supervisor.sessions if isinstance(s, Recording)]
        copies = (f"-{number}" if number > 1 else "" for number in count(1))
        paths = (folder / f"modemkit_{time}{copy}{place}{suffix}" for copy in copies)
        return next(path for path in paths if not (path.exists() or str(path) in starting))

    def _on_end(self, ended: Recording) -> None:
        if not ended.problem:
            log.info(f"Recorded {ended.path}.")
        if ended is self.recording:
            self.stop()
