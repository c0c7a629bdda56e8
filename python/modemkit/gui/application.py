"""Starting Qt, and running the window until it is closed."""

import logging
import os
import signal
import sys
import traceback
from types import TracebackType
from typing import Any

from PyQt5.QtCore import Qt, QtFatalMsg, QTimer, qInstallMessageHandler
from PyQt5.QtWidgets import QApplication

from ..errors import RunError
from ..io.signals import Hints

log = logging.getLogger(__name__)

_NO_DISPLAY = (
    "The analyzer needs a display, and cannot open one; start it on a desktop or through "
    "`ssh -X`, or use `modemkit rx`."
)


def start_qt() -> QApplication:
    """With no display, it says so and exits with 2, where Qt would abort."""

    def refuse(kind: Any, context: Any, message: str) -> None:
        if kind == QtFatalMsg:
            log.error(_NO_DISPLAY)
            os._exit(2)

    QApplication.setAttribute(Qt.AA_EnableHighDpiScaling)
    qInstallMessageHandler(refuse)
    application = QApplication(["modemkit"])
    qInstallMessageHandler(None)

    from pyqtgraph.util.garbage_collector import GarbageCollector

    from .widgets.theme import apply_theme

    apply_theme(application)
    # Qt crashes if one of its objects is collected in a flowgraph's thread.
    application.collector = GarbageCollector(interval=1)
    return application


def run_analyzer(spec: str | None, hints: Hints, mode: str | None) -> None:
    application = start_qt()

    from .sessions.simulated_band import SIMULATED
    from .widgets.window import Window

    window, bugs = Window(), _Bugs()
    sys.excepthook = bugs.report  # or PyQt would abort, with a radio perhaps on the air
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            # By a timer, since Qt ignores a call to quit before its loop has begun.
            signal.signal(number, lambda *_: QTimer.singleShot(0, application.quit))
    window.show()
    window.open(spec or SIMULATED, hints, mode)
    try:
        application.exec_()
    finally:
        window.close()
    if bugs.count:
        raise RunError("The analyzer met an internal error; its traceback is above.")


class _Bugs:
    count = 0

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        self.count += 1
        traceback.print_exception(error)
        log.error(f"An internal error occurred: {error!r}.")
