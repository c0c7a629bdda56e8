"""Sending a message, a sound, a recording or the operator's voice."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from PyQt5.QtWidgets import (
    QApplication,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QWidget,
)

from ...errors import RefusalError
from ...flows.iq import ReplayOrder
from ...flows.transmission import TransmitOrder
from ...io import sound_card
from ...io.signals import Hints
from ...modes import all_modes
from ...modes.entry import Mode
from ...parsing import parse_hz
from ...units import format_duration
from ..controls.desk import Desk
from ..tuning import TONE, with_defaults
from .destination import Destination
from .fields import FileField, OptionForm, parsed, refusing
from .theme import boxed, button, column, field, row

REPLAY = "I/Q file"
_PROGRESS_STEPS = 1000


class TransmitTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._transmitter = desk, desk.transmitter
        self._modes = {mode.name.upper(): mode for mode in all_modes() if mode.transmitter}
        self.mode, self.options = QComboBox(maxVisibleItems=20), OptionForm()
        self.mode.addItems([*self._modes, REPLAY])
        self.text, self.file = QPlainTextEdit(tabChangesFocus=True), FileField()
        self.text.setMinimumHeight(50)
        self.text.setSizePolicy(self.text.sizePolicy().Expanding, self.text.sizePolicy().Ignored)
        self.rate = QLineEdit(placeholderText="as the file says")
        self.microphone = QLineEdit(placeholderText="the usual one")
        self._file_row, self._rate_row = field("From file", self.file), field("Its rate", self.rate)
        self._microphone_row = field("Microphone", self.microphone)
        self.destination = Destination(desk)
        self._fields = boxed(
            column(
                *(field("Send", self.mode), (self.text, 100), self._file_row, self._rate_row),
                *(self._microphone_row, self.options, None, self.destination),
            )
        )
        self.send = button("Send", refusing(self._send), "main")
        self.talk = button("Hold to talk", None, "talk")
        self.talk.pressed.connect(refusing(self._talk))
        self.talk.released.connect(self._stop_talking)
        self.stop = button("Stop", desk.transmitter.stop, "stop", "Esc")
        self.progress = QProgressBar(maximum=_PROGRESS_STEPS)
        buttons = row(self.send, self.talk, self.stop)
        self.setLayout(column((self._fields, 1), self.progress, buttons, margin=8))
        self._is_talking = False
        self._followed: tuple[Any, ...] = ()
        self._is_following = True  # the signal, until the operator sets an option here
        self._edited: defaultdict[str, dict[str, Any]] = defaultdict(dict)  # options, by mode
        self.options.changed.connect(self._keep_option)
        self.mode.currentIndexChanged.connect(self._show_mode)
        desk.receiver.tuned.connect(self._follow_receiver)
        desk.reply.changed.connect(self._follow_signal)
        desk.transmitter.changed.connect(self._show_state)
        self._show_mode()
        self._show_state()

    def refresh(self) -> None:
        sending = self._transmitter.transmission
        sent, whole = (sending.run.seconds_written, sending.seconds) if sending else (0, None)
        self.progress.setValue(round(_PROGRESS_STEPS * min(1, sent / whole)) if whole else 0)
        time = format_duration(sent) + (f" of {format_duration(whole)}" if whole else "")
        parts = [time, sending.meter.reading()] if sending else []
        self.progress.setFormat(", ".join(filter(None, parts)))

    @property
    def _chosen(self) -> Mode | None:
        return self._modes.get(self.mode.currentText())

    def _follow_receiver(self) -> None:
        """A reply is in the same mode, with the same settings."""
        tuning = self._desk.receiver.tuning
        heard = tuning.mode, tuning.settings
        if (
            heard != self._followed
            and tuning.mode.transmitter
            and not self._transmitter.transmission
        ):
            self._followed, self._is_following = heard, True
            self.mode.setCurrentText(tuning.mode.name.upper())
            self._show_mode()

    def _follow_signal(self) -> None:
        is_being_edited = self.options.isAncestorOf(QApplication.focusWidget())
        if (
            self._is_following
            and self._chosen is self._desk.reply.tuning.mode
            and not is_being_edited
        ):
            self._show_mode()

    def _show_mode(self) -> None:
        mode, tuning = self._chosen, self._desk.receiver.tuning
        entry = mode.transmitter if mode else None
        messages = entry.messages if entry else None
        self.text.setVisible(bool(messages))
        self.text.setPlaceholderText(messages.prompt if messages else "")
        self._file_row.setVisible(not entry or bool(entry.sound))
        is_optional = entry and not entry.needs_stream
        self.file.entry.setPlaceholderText("silence" if is_optional else "sound" if mode else "I/Q")
        self._rate_row.setVisible(not mode)
        for widget in (self._microphone_row, self.talk):
            widget.setVisible(bool(mode and mode.voice))
        options = [o for o in entry.options if not o.is_for_typing] if entry else []
        shared = {o.name for o in options if o.name == TONE or o in tuning.mode.receiver.options}
        heard = tuning.settings if mode is tuning.mode else {}
        shared |= {o.name for o in options if heard.get(o.name) in (o.choices or ())}
        replying = {name: heard[name] for name in shared & heard.keys()}
        if mode and mode.is_typed and mode is self._desk.reply.tuning.mode:
            replying |= self._desk.reply.tuning.settings
        self.options.show_options(options, self._edited[self.mode.currentText()] | replying)

    def _keep_option(self, name: str, value: Any) -> None:
        self._edited[self.mode.currentText()][name], self._is_following = value, False

    def _show_state(self) -> None:
        is_idle = not self._transmitter.transmission
        self._fields.setEnabled(is_idle)
        self.send.setEnabled(is_idle)
        self.talk.setEnabled(is_idle or self._is_talking)
        self.stop.setEnabled(not is_idle)
        self.refresh()

    def _send(self) -> None:
        entry, path = self._chosen.transmitter if self._chosen else None, self.file.entry.text()
        if entry and entry.messages:
            if not self.text.toPlainText().strip():
                raise RefusalError("There is nothing to send; type a message.")
            self._transmit(text=self.text.toPlainText())
        elif not path and (not entry or entry.needs_stream):
            raise RefusalError("There is nothing to send; choose a file.")
        elif entry:
            self._transmit(sound=path or None)
        else:
            self._replay(path)

    def _talk(self) -> None:
        if not self._transmitter.transmission:
            self._is_talking = True
            self._transmit(sound=sound_card.PREFIX + self.microphone.text().strip())
            if not self.talk.isDown():  # let go, to answer a question
                self._stop_talking()

    def _stop_talking(self) -> None:
        if self._is_talking:
            self._is_talking = False
            self._transmitter.finish()

    def _transmit(self, text: str | None = None, sound: str | None = None) -> None:
        mode = self._chosen
        assert mode and mode.transmitter
        settings = with_defaults(mode.transmitter.options, self.options.settings())
        stream = mode.transmitter.sound if sound else None
        if output := self.destination.output(needs_iq=False):
            order = TransmitOrder(mode, *output, settings, text, sound, stream)
            level = self._transmitter.level if output[0].startswith(sound_card.PREFIX) else 0
            self._transmitter.send(replace(order, level=level))

    def _replay(self, path: str) -> None:
        stored = Hints(parsed(self.rate, parse_hz, "Its rate"))
        if output := self.destination.output(needs_iq=True):
            self._transmitter.send(ReplayOrder(path, stored, *output))
