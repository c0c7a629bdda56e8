"""Starting Qt, and running the window until it is closed."""

import logging
import os
import signal
import sys
import traceback
from types import TracebackType
from typing import Any

from PyQt5.QtCore import Qt, QtFatalMsg, qInstallMessageHandler
from PyQt5.QtWidgets import QApplication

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

    window = Window()
    sys.excepthook = _report  # or PyQt would abort, with a radio perhaps on the air
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: application.quit())
    window.show()
    window.open(spec or SIMULATED, hints, mode)
    try:
        application.exec_()
    finally:
        window.close()


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    traceback.print_exception(error)
    log.error(f"An internal error occurred: {error!r}.")
