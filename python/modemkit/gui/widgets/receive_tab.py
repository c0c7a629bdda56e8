"""The mode and its settings, the volume, and recording."""

from dataclasses import replace
from functools import partial

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QComboBox, QFileDialog, QGridLayout, QWidget

from ...modes import all_modes
from ...units import format_duration
from ..controls.desk import Desk
from .fields import OptionForm, Slider, capitalised
from .skimmer_list import StationsPane
from .theme import button, column, field, heading, label, row, switch

_MODES_ACROSS = 4


class ReceiveTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, receiver = desk, desk.receiver
        grid, self.modes = QGridLayout(spacing=4), {}
        for index, mode in enumerate(sorted(all_modes(), key=lambda m: bool(m.audio_rate))):
            choose = partial(lambda mode, _: receiver.set_mode(mode), mode)
            self.modes[mode.name] = switch(mode.name.upper(), choose, "mode", mode.summary)
            grid.addWidget(self.modes[mode.name], *divmod(index, _MODES_ACROSS))
        self._summary, self.options = label(role="note", wraps=True), OptionForm()
        self.options.changed.connect(receiver.set_option)
        self.sideband = QComboBox()
        self.sideband.addItems(["upper", "lower"])
        self.sideband.textActivated.connect(self._set_sideband)
        self._sideband_field = field("Sideband", self.sideband)

        self.stations = StationsPane(desk)
        self.volume = Slider(0, 100, 1, "%")
        self.volume.set_value(round(100 * min(max(desk.preferences.volume, 0), 1)))
        self.volume.changed.connect(lambda percent: desk.speaker.set_volume(percent / 100))
        self.mute = switch("Mute", desk.speaker.mute, "small")
        desk.speaker.changed.connect(lambda: self.mute.setChecked(desk.speaker.is_muted))
        self.record_input = switch("", desk.record_input, "alarm", "The source's whole stream")
        self.record_sound = switch("", desk.record_sound, "alarm", "What you hear")
        self._folder = label(role="note")
        folder = row((self._folder, 1), button("Folder…", self._choose_folder, "small"))
        self.setLayout(
            column(
                *(heading("Mode"), grid, self._summary, self._sideband_field, self.options),
                *(heading("Stations"), (self.stations, 1)),
                *(row(heading("Sound"), None, self.mute), field("Volume", self.volume)),
                *(heading("Record"), row(self.record_input, self.record_sound), folder),
                margin=8,
            )
        )
        receiver.tuned.connect(self._show_tuning)
        for recorder in (desk.input_recorder, desk.sound_recorder):
            recorder.changed.connect(self.refresh)
        self._show_tuning()
        self.refresh()

    def refresh(self) -> None:
        desk = self._desk
        for widget, recorder, what in (
            (self.record_input, desk.input_recorder, "I/Q" if desk.receiver.is_iq else "Input"),
            (self.record_sound, desk.sound_recorder, "Audio"),
        ):
            running = recorder.recording
            time = running and format_duration(running.feed.items_read / running.signal.rate)
            widget.setChecked(bool(running))
            widget.setText(f"■  {what}  {time}" if running else f"●  {what}")
        folder = f"to {desk.preferences.folder or 'your home folder'}"
        self._folder.setText(self.fontMetrics().elidedText(folder, Qt.ElideMiddle, 220))

    def _show_tuning(self) -> None:
        tuning, is_iq = self._desk.receiver.tuning, self._desk.receiver.is_iq
        for mode in all_modes():
            self.modes[mode.name].setChecked(mode is tuning.mode)
            self.modes[mode.name].setEnabled(is_iq or bool(mode.audio_rate))
        self._summary.setText(capitalised(tuning.mode.summary))
        self._sideband_field.setVisible(is_iq and tuning.mode.has_sideband)
        self.sideband.setCurrentText(tuning.sideband)
        self.options.show_options(tuning.mode.receiver.options, tuning.settings)

    def _set_sideband(self, sideband: str) -> None:
        """The same signal stays in the passband."""
        old = self._desk.receiver.tuning
        new = replace(old, sideband=sideband)
        self._desk.receiver.tune(replace(new, freq=new.freq + old.middle - new.middle))

    def _choose_folder(self) -> None:
        preferences = self._desk.preferences
        chosen = QFileDialog.getExistingDirectory(self, "Record to", preferences.folder)
        preferences.folder = chosen or preferences.folder
        self.refresh()
