"""An over: the operator's turn to send, from text that may still be being typed."""

import logging

from PyQt5.QtCore import QObject, pyqtSignal
from PyQt5.QtGui import QTextCursor, QTextDocument

from ...flows.carrier import CarrierOrder
from ...flows.transmission import TransmitOrder, typed_text
from ...io.typed_text import BACKSPACE, TypedText
from ..sessions.transmission import TransmissionSession
from ..tuning import TONE
from .receiver import ReceiverControl
from .reply import ReplyControl
from .supervisor import Supervisor
from .transmitter import TransmitterControl

log = logging.getLogger(__name__)

_CARRIER_SECONDS = 20


class OverControl(QObject):
    """`draft` has the text that is still to go out. An over takes it from the front."""

    changed = pyqtSignal()
    began = pyqtSignal()
    sent = pyqtSignal(str)  # a piece of text, or a backspace
    cut_off = pyqtSignal()

    def __init__(
        self,
        supervisor: Supervisor,
        receiver: ReceiverControl,
        transmitter: TransmitterControl,
        reply: ReplyControl,
    ) -> None:
        super().__init__()
        self._supervisor, self._receiver = supervisor, receiver
        self._transmitter, self._reply = transmitter, reply
        self.draft = QTextDocument(self, undoRedoEnabled=False)
        self._session: TransmissionSession | None = None
        self._typed: TypedText | None = None
        self._end: QTextCursor | None = None  # in the draft, where the over is to end
        self._is_due = False  # another, as soon as the transmitter is free
        self.draft.contentsChanged.connect(lambda: supervisor.post(self._top_up))
        transmitter.changed.connect(self._follow_transmitter)

    @property
    def is_on(self) -> bool:
        return self._typed is not None

    @property
    def is_open(self) -> bool:
        """Whether what is typed now goes out, in this over or in one that is due."""
        return (self._is_due or self._takes_text) and not self._end

    @property
    def is_tuning(self) -> bool:
        return self._session is not None and self._typed is None

    @property
    def committed(self) -> int:
        """The position in the draft up to which it is on its way."""
        if self.is_open:
            return int(self.draft.characterCount()) - 1
        return int(self._end.position()) if self._end else 0

    @property
    def _takes_text(self) -> bool:
        return self._typed is not None and not self._typed.is_closed

    def transmit(self) -> None:
        self._end = None
        if not self._transmitter.transmission:
            self._begin()
        elif not self._takes_text:
            self._is_due = True
        self._top_up()
        self.changed.emit()

    def receive(self) -> None:
        """Once what has been typed so far has gone out. The rest waits for the next over."""
        if self._is_due or self._takes_text:
            self._end = QTextCursor(self.draft)
            self._end.movePosition(QTextCursor.End)
            self._end.setKeepPositionOnInsert(True)
            self._top_up()
            self.changed.emit()

    def toggle(self) -> None:
        if self.is_open:
            self.receive()
        else:
            self.transmit()

    def take_back(self) -> None:
        """A character that has left the draft."""
        if self._typed and self._takes_text and not self._end:
            self._typed.take_back()

    def tune(self, on: bool) -> None:
        """Send a steady carrier where a reply would be."""
        if on and not self._transmitter.transmission:
            tuning, level = self._reply.tuning, self._transmitter.level
            output, hints = self._transmitter.outlet(tuning)
            order = CarrierOrder(output, hints, tuning.settings[TONE], _CARRIER_SECONDS, level)
            self._session = self._transmitter.send(order, tuning)
        elif not on and self._session and self.is_tuning:
            self._session.stop()
        self.changed.emit()

    def _begin(self) -> None:
        self._reply.listen_there()
        tuning, level = self._reply.tuning, self._transmitter.level
        typed = typed_text(tuning.mode, tuning.settings, self._report)
        typed.add("\n")  # which keys the transmitter, and parts the text from the noise before it
        output, hints = self._transmitter.outlet(tuning)
        order = TransmitOrder(tuning.mode, output, hints, tuning.settings, level=level, typed=typed)
        self._session = self._transmitter.send(order, tuning)
        self._typed = typed
        if (rig := self._receiver.rig) and rig.pitch:
            log.warning(f"A rig in {rig.mode} may send no audio; put it in USB or a data mode.")
        self.began.emit()

    def _report(self, piece: str) -> None:
        """In the flowgraph's thread."""
        self._supervisor.post(lambda: self.sent.emit(piece))
        self._supervisor.post(self._top_up)

    def _top_up(self) -> None:
        """Only a few characters leave the draft early, so the rest can still be corrected."""
        typed = self._typed
        while typed and not typed.is_closed:
            if self._end and not self._end.position():
                typed.close()
                self._end = None
            elif typed.wants_more and not self.draft.isEmpty():
                first = QTextCursor(self.draft)
                first.movePosition(QTextCursor.NextCharacter, QTextCursor.KeepAnchor)
                typed.add(first.selection().toPlainText())
                first.removeSelectedText()
            else:
                break

    def _follow_transmitter(self) -> None:
        if self._transmitter.transmission:
            return
        ended, typed, is_due = self._session, self._typed, self._is_due
        self._session, self._typed, self._is_due = None, None, False
        is_cut_off = ended is not None and bool(ended.problem or (typed and ended.is_stopping))
        if typed and is_cut_off:
            QTextCursor(self.draft).insertText(typed.unsent.replace(BACKSPACE, "").lstrip("\n"))
            self.cut_off.emit()
        can_send = self._transmitter.has_outlet and self._reply.frequency is not None
        if is_due and can_send and not (self._transmitter.was_stopped or is_cut_off):
            self._begin()
            self._top_up()
        else:
            self._end = None
        self.changed.emit()
