"""The contact that is being made: what is known of the other station, the macros and the log."""

import logging
import os
from datetime import UTC, datetime
from pathlib import Path

from PyQt5.QtCore import QObject, pyqtSignal
from PyQt5.QtGui import QTextCursor

from ...errors import RefusalError
from ...io.adif import Record, add_to_log, band_of, read_log
from ..exchange import LOCATOR, meaning_of
from ..macros import Macro, expand
from ..practice import LEARNER_CALL
from ..preferences import Preferences
from ..tuning import Tuning
from .over import OverControl
from .receiver import ReceiverControl
from .reply import ReplyControl
from .source import SourceControl

log = logging.getLogger(__name__)

_BLANK = {"call": "", "sent": "599", "received": "", "name": "", "qth": "", "locator": ""}


def usual_log_path(name: str = "contacts.adi") -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "modemkit", name)


class ContactControl(QObject):
    changed = pyqtSignal()  # of `fields`
    log_changed = pyqtSignal()

    def __init__(
        self,
        source: SourceControl,
        receiver: ReceiverControl,
        reply: ReplyControl,
        over: OverControl,
        preferences: Preferences,
    ) -> None:
        super().__init__()
        self._source, self._receiver, self._reply, self._over = source, receiver, reply, over
        self._preferences = preferences
        self.fields = dict(_BLANK)
        self.dial: float | None = None  # of a transceiver that cannot be asked, on upper sideband
        self._records: list[Record] | None = None
        self._start: datetime | None = None  # of the first over to this station
        self._place: tuple[Tuning, float | None] | None = None  # and where the last one went
        over.began.connect(self._note_over)
        source.replaced.connect(self.reload)

    @property
    def is_practice(self) -> bool:
        return self._source.input is not None and self._source.input.is_simulated

    @property
    def own_call(self) -> str:
        return self._preferences.operator.call or LEARNER_CALL * self.is_practice

    @property
    def log_path(self) -> Path:
        """Practice stays out of the real log."""
        if self.is_practice:
            return usual_log_path("practice.adi")
        return Path(os.path.expanduser(self._preferences.logbook or usual_log_path()))  # noqa: PTH111

    @property
    def records(self) -> list[Record]:
        if self._records is None:
            self._records = []
            try:
                self._records = read_log(self.log_path)
            except RefusalError as refusal:
                log.error(refusal)
        return self._records

    @property
    def earlier(self) -> Record | None:
        """The last contact with this station."""
        call = self.fields["call"]
        records = reversed(self.records if call else [])
        return next((each for each in records if each.get("CALL", "").upper() == call), None)

    @property
    def needs_dial(self) -> bool:
        stream = self._source.input
        return not (self._receiver.rig or (stream and stream.signal.centre is not None))

    @property
    def radio_frequency(self) -> float | None:
        """Of a reply, where that is known."""
        if (hz := self._reply.frequency) is None:
            return None
        if self.needs_dial:
            return self.dial + hz if self.dial else None
        return self._receiver.radio_frequency(hz)

    def set_field(self, name: str, value: str) -> None:
        self.fields[name] = value.upper() if name in ("call", "locator") else value
        if not self.fields["call"]:
            self._start = self._place = None
        self.changed.emit()

    def take_word(self, word: str, before: str) -> bool:
        """One that was received. Returns whether it belongs in a field."""
        if not (meaning := meaning_of(word, before)) or meaning[1] == self.own_call:
            return False
        if meaning[0] == "call" and meaning[1] != self.fields["call"]:
            self._start = self._place = None
            self._reply.listen_there()
        self.set_field(*meaning)
        return True

    def clear(self) -> None:
        self.fields = dict(_BLANK)
        self.set_field("call", "")

    def reload(self) -> None:
        self._records = None
        self.log_changed.emit()

    def run(self, macro: Macro, selection: QTextCursor) -> None:
        """Its text takes the place of any `selection` in the draft, or else goes at the end."""
        operator, fields = self._preferences.operator, self.fields
        own = {"mycall": self.own_call, "myname": operator.name, "myqth": operator.qth}
        values = {**fields, **own, "mylocator": operator.locator, "rst": fields["sent"]}
        text, commands = expand(macro, values)
        if "log" in commands:
            self.save()
        if not selection.hasSelection():
            selection.movePosition(QTextCursor.End)
        selection.insertText(" " * ("tx" in commands and self._over.is_on) + text)
        if "tx" in commands:
            self._over.transmit()
        if "rx" in commands:
            self._over.receive()

    def save(self) -> None:
        """The fields are cleared only once the contact is safely in the log."""
        record = self._record()
        add_to_log(self.log_path, record)
        lack = "" if record["FREQ"] else ", with no frequency"
        log.info(f"Logged {record['CALL']} in {self.log_path}{lack}.")
        self.clear()
        self.reload()

    def _note_over(self) -> None:
        if self.fields["call"]:
            self._start = self._start or datetime.now(UTC)
            self._place = self._reply.tuning, self.radio_frequency

    def _record(self) -> Record:
        fields, operator, now = self.fields, self._preferences.operator, datetime.now(UTC)
        if not fields["call"]:
            raise RefusalError("There is nothing to log; click or type the other station's call.")
        if fields["locator"] and not LOCATOR.fullmatch(fields["locator"]):
            raise RefusalError(f"{fields['locator']} is no locator; write it like FN31 or FN31PR.")
        tuning, hz = self._place or (self._reply.tuning, None)
        hz, start = hz or self.radio_frequency, self._start or now
        mode, submode = _adif_mode(tuning)
        return {
            "CALL": fields["call"],
            "QSO_DATE": f"{start:%Y%m%d}",
            "TIME_ON": f"{start:%H%M%S}",
            "QSO_DATE_OFF": f"{now:%Y%m%d}",
            "TIME_OFF": f"{now:%H%M%S}",
            "FREQ": f"{hz / 1e6:.6f}" if hz else "",
            "BAND": band_of(hz or 0),
            "MODE": mode,
            "SUBMODE": submode,
            "RST_SENT": fields["sent"],
            "RST_RCVD": fields["received"],
            "NAME": fields["name"],
            "QTH": fields["qth"],
            "GRIDSQUARE": fields["locator"],
            "STATION_CALLSIGN": self.own_call,
            "MY_GRIDSQUARE": operator.locator,
            "COMMENT": "Simulated, for practice" * self.is_practice,
        }


def _adif_mode(tuning: Tuning) -> tuple[str, str]:
    in_adif = tuning.mode.contact.adif
    return in_adif(tuning.settings) if in_adif else (tuning.mode.name.upper(), "")
