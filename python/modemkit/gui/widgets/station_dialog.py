"""What is set once: the operator's call sign, the sound cards, the rig and the macros."""

from dataclasses import replace

from PyQt5.QtCore import QSize
from PyQt5.QtGui import QShowEvent
from PyQt5.QtWidgets import QComboBox, QDialog, QGridLayout, QLineEdit, QWidget

from ...errors import RefusalError
from ...io import sound_card
from ...io.radios.discovery import find_sound_cards
from ...io.rig.blocks import check_timing
from ...io.rig.rigctld import parse_address
from ...io.signals import Hints
from ..controls.contact import usual_log_path
from ..controls.desk import Desk
from ..exchange import LOCATOR
from ..macros import COMMANDS, FIELDS, KEYS, Macro, expand
from ..preferences import Operator, Transceiver
from .fields import CALL_SIGN, FileField, limited_entry, parsed
from .theme import Part, boxed, button, column, field, heading, label, row

_USUAL_PTTS = "rig", "data", "vox", "rts:/dev/ttyUSB0", "dtr:/dev/ttyUSB0", "cm108"
_LINE_END = "\\n"  # as it is written in a macro's one line


class _SettingsDialog(QDialog):
    """It is not modal, so that Esc and Stop still end a transmission."""

    def __init__(self, desk: Desk, parent: QWidget, title: str) -> None:
        super().__init__(parent, windowTitle=title)
        self._desk = desk
        self.problem = label(role="large", wraps=True)
        self.save = button("Save", self.try_saving, "main")
        self.save.setDefault(True)

    def show_settings(self) -> None:
        raise NotImplementedError

    def take_settings(self) -> None:
        """Raises RefusalError, and takes none, if one is wrong."""
        raise NotImplementedError

    def lay_out(self, width: int, *parts: Part) -> None:
        buttons = row((self.problem, 1), button("Cancel", self.reject), self.save)
        self.setLayout(column(*parts, None, buttons, margin=12))
        self.resize(self.sizeHint().expandedTo(QSize(width, 0)))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self.problem.clear()
            self.show_settings()

    def try_saving(self) -> bool:
        try:
            self.take_settings()
        except RefusalError as refusal:
            self.problem.setText(str(refusal))
            return False
        self._desk.apply_settings()
        self.accept()
        return True


class StationDialog(_SettingsDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(desk, parent, "Station")
        self.call, self.locator = limited_entry(CALL_SIGN), QLineEdit(placeholderText="FN31PR")
        self.name, self.qth, self.logbook = QLineEdit(), QLineEdit(), FileField(is_appended=True)
        self.input, self.output, self.speaker = (_choice("the usual one") for _ in range(3))
        self.listen = button("Save and listen", self._listen, tip="Make it the source")
        self.rig = QLineEdit(placeholderText="none, or such as localhost:4532")
        self.ptt = _choice("rig if there is one, or else vox")
        self.ptt.addItems(_USUAL_PTTS)
        self.lead, self.time_limit = QLineEdit(), QLineEdit()
        self.lay_out(
            520,
            *(heading("Operator"), field("Call sign", self.call), field("Locator", self.locator)),
            *(field("Name", self.name), field("QTH", self.qth), field("ADIF log", self.logbook)),
            heading("Sound cards"),
            field("From the rig", boxed(row((self.input, 1), self.listen))),
            *(field("To the rig", self.output), field("Loudspeaker", self.speaker)),
            heading("Rig"),
            field("rigctld", self.rig, "The address of Hamlib's rigctld"),
            field("PTT", self.ptt),
            field("PTT lead (s)", self.lead, "From PTT to the signal"),
            field("Time limit (s)", self.time_limit, "On the air; 0 for none"),
        )

    def show_settings(self) -> None:
        preferences = self._desk.preferences
        for name in ("call", "locator", "name", "qth"):
            getattr(self, name).setText(getattr(preferences.operator, name))
        self.logbook.entry.setText(preferences.logbook)
        self.logbook.entry.setPlaceholderText(str(usual_log_path()))
        cards = [card.name.removeprefix(sound_card.PREFIX) for card in find_sound_cards()]
        rig = preferences.transceiver
        for box, device in (
            (self.input, rig.input),
            (self.output, rig.output),
            (self.speaker, preferences.speaker),
        ):
            box.clear()
            box.addItems(cards)
            box.setEditText(device)
        self.rig.setText(rig.rig)
        self.ptt.setEditText(rig.ptt)
        self.lead.setText(f"{rig.lead:g}")
        self.time_limit.setText(f"{rig.time_limit:g}")

    def take_settings(self) -> None:
        preferences = self._desk.preferences
        operator, transceiver = self._operator(), self._transceiver()
        preferences.operator, preferences.transceiver = operator, transceiver
        preferences.logbook = self.logbook.entry.text().strip()
        preferences.speaker = _device(self.speaker)

    def _operator(self) -> Operator:
        locator = self.locator.text().strip().upper()
        if locator and not LOCATOR.fullmatch(locator):
            raise RefusalError(f"{locator} is no locator; write it like FN31 or FN31PR.")
        return Operator(self.call.text().upper(), locator, self.name.text(), self.qth.text())

    def _transceiver(self) -> Transceiver:
        if rig := self.rig.text().strip():
            parse_address(rig)
        lead = parsed(self.lead, float, "PTT lead")
        limit = parsed(self.time_limit, float, "Time limit")
        transceiver = replace(
            self._desk.preferences.transceiver,
            input=_device(self.input),
            output=_device(self.output),
            rig=rig,
            ptt=self.ptt.currentText().strip(),
            lead=Transceiver.lead if lead is None else lead,
            time_limit=Transceiver.time_limit if limit is None else limit,
        )
        check_timing(transceiver.lead, transceiver.time_limit)
        return transceiver

    def _listen(self) -> None:
        if self.try_saving():
            self._desk.source.open(sound_card.PREFIX + _device(self.input), Hints())


class MacroDialog(_SettingsDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(desk, parent, "Macros")
        self.names = [limited_entry(".{0,16}", "A long name") for _ in range(KEYS)]
        self.texts = [QLineEdit() for _ in range(KEYS)]
        grid = QGridLayout(spacing=6)
        for index, entries in enumerate(zip(self.names, self.texts, strict=True)):
            for place, widget in enumerate((label(f"F{index + 1}", "note"), *entries)):
                grid.addWidget(widget, index, place)
        fields = [f"{{{word}}}  {meaning}" for word, meaning in FIELDS.items()]
        commands = [f"{{{word}}}  {meaning}" for word, meaning in COMMANDS.items()]
        lists = fields[:4], fields[4:], [*commands, f"{_LINE_END}  starts a line"]
        legend = row(*(column(label("\n".join(lines), "note"), None) for lines in lists))
        legend.setSpacing(24)
        self.lay_out(800, grid, legend)

    def show_settings(self) -> None:
        for index in range(KEYS):
            macro = self._desk.preferences.macro(index)
            self.names[index].setText(macro.name)
            self.texts[index].setText(macro.text.replace("\n", _LINE_END))
            self.texts[index].home(False)

    def take_settings(self) -> None:
        entries = zip(self.names, self.texts, strict=True)
        macros = [
            Macro(name.text(), text.text().replace(_LINE_END, "\n")) for name, text in entries
        ]
        for macro in macros:
            expand(macro, FIELDS)
        self._desk.preferences.macros = macros


def _choice(when_empty: str) -> QComboBox:
    box = QComboBox(editable=True, insertPolicy=QComboBox.NoInsert)
    box.lineEdit().setPlaceholderText(when_empty)
    return box


def _device(box: QComboBox) -> str:
    return str(box.currentText().strip().removeprefix(sound_card.PREFIX))
