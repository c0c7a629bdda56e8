"""Where a transmission goes, and how the radio is set for it."""

from functools import partial
from operator import setitem
from pathlib import Path
from typing import Any

from PyQt5.QtWidgets import QCheckBox, QComboBox, QLineEdit, QMessageBox, QWidget

from ...errors import RefusalError
from ...io import sound_card
from ...io.files import STANDARD_OUTPUT
from ...io.radios.devices import names_a_radio
from ...io.radios.settings import USUAL_TIME_LIMIT
from ...io.signals import Hints
from ...parsing import parse_hz
from ...units import format_hz
from ..controls.desk import Desk
from .fields import FileField, parsed
from .gains import gain_field
from .theme import Form, boxed, column, field

FILE, SOUND_CARD = "File", "Sound card"


class Destination(QWidget):
    """A radio is offered only while it is the source, and can transmit."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.kind, self.file = QComboBox(), FileField(True, "such as cq.wav")
        self.card = QLineEdit(placeholderText="the station's")
        self.freq, self.bias_tee = QLineEdit(), QCheckBox("Antenna power")
        self.time_limit = QLineEdit(placeholderText=f"{USUAL_TIME_LIMIT}")
        self.gains: dict[str, Any] = {}
        self.bias_tee.toggled.connect(partial(setattr, desk.transmitter, "bias_tee"))
        self._file_row, self._card_row = field("File", self.file), field("Device", self.card)
        self._power_row, self._stages = field("Bias tee", self.bias_tee), boxed(Form())
        limit = field("Time limit (s)", self.time_limit, "On the air; 0 for none")
        self._radio_rows = boxed(
            column(field("Frequency", self.freq), limit, self._stages, self._power_row)
        )
        self.setLayout(
            column(field("To", self.kind), self._file_row, self._card_row, self._radio_rows)
        )
        self.kind.currentIndexChanged.connect(self._show_kind)
        desk.source.replaced.connect(self._offer)
        for signal in (desk.receiver.tuned, desk.reply.changed):
            signal.connect(self._follow_dial)
        self._offer()

    def output(self, needs_iq: bool) -> tuple[str, Hints] | None:
        """None if the user would rather keep the file that is there."""
        stream, tuning = self._desk.source.input, self._desk.receiver.tuning
        kind = self.kind.currentText()
        if kind == SOUND_CARD:
            return self._on_sound_card()
        if kind == FILE:
            path = self.file.entry.text()
            if not path or path in STANDARD_OUTPUT or names_a_radio(path):
                raise RefusalError("Name a file to write the signal to.")
            return (path, Hints(sideband=tuning.sideband)) if self._may_write(path) else None
        assert stream
        radio = self._desk.transmitter.radio_arguments()
        if (limit := parsed(self.time_limit, float, "Time limit")) is not None:
            radio["time_limit"] = limit
        if (freq := parsed(self.freq, parse_hz, "Frequency")) is None:
            raise RefusalError("Transmitting needs a frequency; give one that your licence covers.")
        rate = None if needs_iq else stream.signal.rate  # a recording may need more
        return stream.spec, Hints(rate, freq=freq, sideband=tuning.sideband, radio=radio)

    def _on_sound_card(self) -> tuple[str, Hints]:
        """The station's own card has the station's PTT."""
        transceiver = self._desk.preferences.transceiver
        card = self.card.text().strip() or transceiver.output
        is_keyed = card == transceiver.output and (transceiver.rig or transceiver.ptt)
        return sound_card.PREFIX + card, transceiver.hints if is_keyed else Hints()

    def _may_write(self, path: str) -> bool:
        if Path(path).is_file() and path != self.file.chosen:
            question = QMessageBox(
                QMessageBox.Question, "Transmit", "That file exists. Replace it?"
            )
            question.setStandardButtons(QMessageBox.Yes | QMessageBox.No)
            if question.exec_() != QMessageBox.Yes:
                return False
        self.file.chosen = path
        return True

    def _offer(self) -> None:
        transmitter = self._desk.transmitter
        radio = transmitter.radio
        self.kind.clear()
        self.kind.addItems([*([radio.label] if radio else []), FILE, SOUND_CARD])
        self._stages.layout().clear()
        self.gains, transmitter.gains = {}, {}
        self.bias_tee.setChecked(False)
        if radio:
            self._power_row.setVisible(bool(radio.bias_tee_setting))
            for stage in radio.transmit_stages or ():
                on_change = partial(setitem, transmitter.gains, stage.name)
                self.gains[stage.name] = gain_field(stage, stage.default, on_change)
                self._stages.layout().add(stage.name, self.gains[stage.name])

    def _show_kind(self) -> None:
        kind = self.kind.currentText()
        self._file_row.setVisible(kind == FILE)
        self._card_row.setVisible(kind == SOUND_CARD)
        self._radio_rows.setVisible(kind not in (FILE, SOUND_CARD))

    def _follow_dial(self) -> None:
        self.freq.setText(format_hz(self._desk.reply.tuning.freq))
