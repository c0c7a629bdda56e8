"""The dial of the transceiver whose audio is the source."""

import logging
import threading
from functools import partial
from queue import Empty, SimpleQueue

from PyQt5.QtCore import QObject

from ...errors import RefusalError
from ...io.rig.dial import Dial, Reading
from ..preferences import Preferences
from .receiver import ReceiverControl
from .source import SourceControl
from .supervisor import Supervisor
from .transmitter import TransmitterControl

log = logging.getLogger(__name__)

_LOOK_SECONDS = 0.1
_RETRY_SECONDS = 3


class RigControl(QObject):
    def __init__(
        self,
        supervisor: Supervisor,
        source: SourceControl,
        receiver: ReceiverControl,
        transmitter: TransmitterControl,
        preferences: Preferences,
    ) -> None:
        super().__init__()
        self._supervisor, self._source, self._receiver = supervisor, source, receiver
        self._transmitter, self._preferences = transmitter, preferences
        self._closing = threading.Event()
        self._wanted: SimpleQueue[float] = SimpleQueue()
        source.replaced.connect(self._follow_source)
        receiver.rig_tuning_asked.connect(self.tune)

    def reconnect(self) -> None:
        """To the rig that the settings name now."""
        self.close()
        self._closing, self._wanted = threading.Event(), SimpleQueue()
        self._receiver.show_rig(None)
        stream, address = self._source.input, self._preferences.transceiver.rig
        if address and stream and stream.is_sound_card:
            arguments = address, self._wanted, self._closing
            threading.Thread(target=self._work, args=arguments, daemon=True).start()

    def tune(self, freq: float) -> None:
        if self._transmitter.transmission:
            log.warning("The rig stays on its frequency until the transmission has ended.")
        else:
            self._wanted.put(freq)

    def close(self) -> None:
        self._closing.set()

    def _follow_source(self) -> None:
        self.reconnect()
        assert self._source.input
        if (freq := self._source.input.hints.freq) and not self._source.input.signal.is_iq:
            self.tune(freq)

    def _work(self, address: str, wanted: "SimpleQueue[float]", closing: threading.Event) -> None:
        """In a thread of its own, since a rig can take seconds to answer."""

        def show(reading: Reading) -> None:
            if not closing.is_set():
                self._receiver.show_rig(reading)

        if not (dial := _reach(address, closing)):
            return
        dial.start()
        while not closing.is_set():
            self._supervisor.post(partial(show, dial.reading))
            try:
                freq = wanted.get(timeout=_LOOK_SECONDS)
                if wanted.empty():  # or the wheel has been turned further meanwhile
                    dial.tune(freq)
            except Empty:
                pass
            except RefusalError as refusal:
                log.error(refusal)
        dial.close()


def _reach(address: str, closing: threading.Event) -> Dial | None:
    """It keeps trying, since rigctld or the rig may be started later."""
    has_failed = False
    while not closing.wait(_RETRY_SECONDS * has_failed):
        try:
            return Dial(address)
        except RefusalError as refusal:
            if not (has_failed or closing.is_set()):
                log.error(refusal)
            has_failed = True
    return None
