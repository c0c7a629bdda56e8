"""The dial and the signal meter, the source, and the on-air sign."""

from pathlib import Path

from PyQt5.QtCore import QSignalBlocker, Qt
from PyQt5.QtWidgets import QSizePolicy, QSlider, QWidget

from ...io.event_formats import one_line
from ...units import format_duration, format_hz
from ..controls.desk import Desk
from ..sessions.input import Input
from .dial_entry import DialEntry
from .signal_meter import SignalMeter
from .theme import button, column, label, row

_SEEK_STEPS = 1000


class TopBar(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.dial, self.meter = DialEntry(desk.receiver, desk.source), SignalMeter(desk)
        self.name, self._stream = label(), label(role="note")
        for line in (self.name, self._stream):
            line.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        about = column(self.name, self._stream)
        about.setSpacing(0)
        self.simulated, self.on_air = label("SIMULATED", "badge"), label(role="on-air")
        self.simulated.setSizePolicy(QSizePolicy.Fixed, QSizePolicy.Fixed)
        self.stop = button("Stop", desk.transmitter.stop, "stop", "Esc")
        self.retry = button("Reconnect", desk.source.reopen, "main")
        self.transport = Transport(desk)
        self.setLayout(
            row(
                self.dial,
                self.meter,
                self.simulated,
                (about, 1),
                self.retry,
                (self.transport, 2),
                self.on_air,
                self.stop,
            )
        )
        self.layout().setSpacing(10)
        for control in (desk.source, desk.transmitter):
            control.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        source, transmitter = self._desk.source, self._desk.transmitter
        stream, sending = source.input, transmitter.transmission
        self.name.setText(one_line(_name_of(stream)) if stream else "No source")
        self._stream.setText(str(stream.signal) if stream else "")
        self.simulated.setVisible(bool(self._desk.simulated))
        self.retry.setVisible(source.is_lost)
        self.transport.setVisible(bool(stream and stream.seconds))
        freq = sending and sending.order.hints.freq
        self.on_air.setText(f"ON AIR   {format_hz(freq)}" if freq else "ON AIR")
        for widget in (self.on_air, self.stop):
            widget.setVisible(transmitter.is_on_air)


def _name_of(stream: Input) -> str:
    if stream.device:
        return stream.device.profile.label
    return "Sound card" if stream.is_sound_card else Path(stream.source.name).name


class Transport(QWidget):
    """Pause and seek, for a file."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._source = desk.source
        self.play = button("", lambda: desk.source.pause(not self._is_still))
        self.play.setFixedWidth(self.fontMetrics().horizontalAdvance("Pause") + 30)
        self.bar = QSlider(Qt.Horizontal, maximum=_SEEK_STEPS, pageStep=100, tracking=False)
        self.bar.valueChanged.connect(self._seek)
        self.time = label(role="note")
        self.setLayout(row(self.play, (self.bar, 1), self.time))
        desk.source.changed.connect(self.refresh)

    def refresh(self) -> None:
        stream = self._source.input
        if not (stream and stream.seconds) or self._source.opening:
            return
        self.play.setText("Play" if self._is_still else "Pause")
        self.time.setText(f"{format_duration(stream.position)} / {format_duration(stream.seconds)}")
        if not self.bar.isSliderDown():
            with QSignalBlocker(self.bar):
                self.bar.setValue(round(_SEEK_STEPS * stream.position / stream.seconds))

    @property
    def _is_still(self) -> bool:
        return not (self._source.is_running and self._source.input) or self._source.input.is_paused

    def _seek(self, step: int) -> None:
        if (stream := self._source.input) and stream.seconds:
            seconds = step / _SEEK_STEPS * stream.seconds
            self._source.reopen(seconds, is_paused=self._source.is_running and stream.is_paused)
