"""Starting sessions, and bringing their news to the window's thread."""

import time
from collections.abc import Callable, Iterable
from functools import partial

from PyQt5.QtCore import QObject, Qt, pyqtSignal

from ..sessions.session import Session

_CLOSING_SECONDS = 10


class Supervisor(QObject):
    _posted = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sessions: set[Session] = set()
        self._is_closed = False
        self._posted.connect(self._call, Qt.QueuedConnection)

    def post(self, action: Callable[[], object]) -> None:
        """Have `action` called in the window's thread. Safe to call from any."""
        if not self._is_closed:
            self._posted.emit(action)

    def launch(
        self,
        session: Session,
        on_start: Callable[[], None] = lambda: None,
        on_end: Callable[[], None] = lambda: None,
        after: Iterable[Session] = (),
    ) -> None:
        def end() -> None:
            self.sessions.discard(session)
            on_end()

        self.sessions.add(session)
        session.start(partial(self.post, on_start), partial(self.post, end), after)

    def stopping(self, *kinds: type[Session]) -> list[Session]:
        """Those of `kinds` that were told to stop, and may still hold their hardware."""
        ending = (session for session in self.sessions if session.is_stopping)
        return [each for each in ending if isinstance(each, kinds) and each.holds_hardware]

    def close(self) -> None:
        """Stop everything, and wait for radios and files to be closed."""
        self._is_closed, deadline = True, time.monotonic() + _CLOSING_SECONDS
        for session in self.sessions:
            session.stop()
        for session in self.sessions:
            session.wait(max(0, deadline - time.monotonic()))
        self.sessions.clear()

    def _call(self, action: Callable[[], object]) -> None:
        if not self._is_closed:
            action()
