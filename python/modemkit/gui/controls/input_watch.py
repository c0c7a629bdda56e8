"""Noticing that nothing comes from an input which is open."""

from collections.abc import Callable

import numpy as np
from PyQt5.QtCore import QObject, QTimer, pyqtSignal

from ...dsp.faults import without_faults
from ..sessions.input import Input
from .source import SourceControl

_CHECK_MS = 250
_PATIENCE_SECONDS = 3  # longer than a pause between words
_MOST_SAMPLES = 1 << 14  # that are looked at each time
# RMS, which is -85 dBFS or 2 steps of 16 bits: a sound card's own noise, with no radio's above it.
_CARD_NOISE = 6e-5


class InputWatch(QObject):
    changed = pyqtSignal()

    def __init__(self, source: SourceControl, is_sending: Callable[[], bool]) -> None:
        super().__init__()
        self._source, self._is_sending = source, is_sending
        self.trouble = ""  # with what to do about it
        self._count = self._alive_at = 0  # in the stream's items
        self._idle_checks = 0
        self._timer = QTimer(self, interval=_CHECK_MS, timeout=self._check)
        source.opened.connect(self._start)

    def _start(self) -> None:
        self._count = self._alive_at = self._idle_checks = 0
        self._timer.start()
        self._report("")

    def _check(self) -> None:
        stream = self._source.input
        if not (stream and self._source.is_running):
            self._timer.stop()
            self._report("")
        elif not stream.is_paused:
            self._report(self._trouble_with(stream))

    def _trouble_with(self, stream: Input) -> str:
        earlier, self._count = self._count, stream.hub.count
        if self._count == earlier:
            self._idle_checks += 1
            # A radio or sound card that stalls ends by itself, and a file waits for its readers.
            is_stalled = stream.is_pipe and self._idle_checks * _CHECK_MS > 1000 * _PATIENCE_SECONDS
            return "No samples are arriving." if is_stalled else self.trouble
        self._idle_checks, is_card = 0, stream.is_sound_card
        samples = without_faults(stream.hub.latest(min(self._count - earlier, _MOST_SAMPLES)))
        # A transceiver is silent while it sends.
        if self._is_sending() or np.std(samples - samples[0]) > _CARD_NOISE * is_card:
            self._alive_at = self._count
        if self._count - self._alive_at < _PATIENCE_SECONDS * stream.signal.rate:
            return ""
        if is_card:
            return "The input is silent; check the cable, the radio's volume and the sound device."
        return "The input is silent."

    def _report(self, trouble: str) -> None:
        if trouble != self.trouble:
            self.trouble = trouble
            self.changed.emit()
