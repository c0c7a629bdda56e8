"""Runs generated scripts, each in a fork of this process, which has loaded GNU Radio and Qt.

A script's own main() runs, and its process ends in the ordinary way. Meanwhile a test calls the
methods of `Window`, which do what a user can.
"""

import gc
import json
import os
import runpy
import sys
import traceback
from contextlib import suppress
from multiprocessing.connection import Client
from pathlib import Path

from gnuradio import analog, audio, blocks, channels, gr, modemkit, qtgui  # noqa: F401
from PyQt5 import Qt
from PyQt5.QtTest import QTest


class Window:
    def __init__(self):
        (self._top,) = (w for w in Qt.QApplication.topLevelWidgets() if isinstance(w, gr.top_block))

    def draw_seldom(self):
        """Drawing is most of what a flowgraph costs."""
        for block in vars(self._top).values():
            if hasattr(type(block), "set_update_time"):
                block.set_update_time(1)

    def panels(self):
        """By block: its text, its status and its error rate."""
        return {
            name: (panel.text.toPlainText(), panel.status.text(), panel.errors.text())
            for name, block in vars(self._top).items()
            if isinstance(block, modemkit.text_panel) and (panel := block.qwidget())
        }

    def is_whole(self):
        """Whether all of it is on the screen, with no scroll bar."""
        area, screen = self._top.top_scroll, self._top.screen().size()
        hidden = area.horizontalScrollBar().maximum() + area.verticalScrollBar().maximum()
        return not hidden and self._top.size().boundedTo(screen) == self._top.size()

    def type(self, name, text):
        """Into a Message Edit Box, an Entry or a Frequency Control."""
        parts = vars(self._top)
        parent = (
            parts.get(f"_{name}_win") or parts.get(f"_{name}_tool_bar") or parts[name].qwidget()
        )
        box = parent.findChild(Qt.QLineEdit)
        box.setText(text)
        QTest.keyClick(box, Qt.Qt.Key_Return)

    def set(self, variable, value):
        getattr(self._top, f"set_{variable}")(value)

    def get(self, variable):
        return getattr(self._top, variable)

    def click(self, plot, share):
        """Double-click this share of the way across it."""
        widgets = getattr(self._top, f"_{plot}_win").findChildren(Qt.QWidget)
        (canvas,) = (w for w in widgets if w.inherits("QwtPlotCanvas"))
        place = Qt.QPoint(round(share * canvas.width()), canvas.height() // 2)
        QTest.mouseDClick(canvas, Qt.Qt.LeftButton, pos=place)

    def close(self):
        Qt.QTimer.singleShot(0, self._top.close)


def run(script, arguments, folder, variables, address):
    os.chdir(folder)
    os.environ.update(variables)
    for descriptor, name in ((0, os.devnull), (1, "stdout"), (2, "stderr")):
        os.dup2(os.open(name, os.O_RDWR | os.O_CREAT | os.O_APPEND), descriptor)
    test, enter_event_loop = Client(address), Qt.QApplication.exec_
    test.send(os.getpid())

    def obey(window):
        try:
            method, values = test.recv()
            test.send(getattr(window, method)(*values))
        except Exception:
            traceback.print_exc()
            os._exit(1)

    def with_remote_control(*_):
        notifier, window = Qt.QSocketNotifier(test.fileno(), Qt.QSocketNotifier.Read), Window()
        window.draw_seldom()
        notifier.activated.connect(lambda _: obey(window))
        return enter_event_loop()

    Qt.QApplication.exec_ = with_remote_control
    sys.argv = [script, *arguments]
    sys.path.insert(0, str(Path(script).parent))  # for its Embedded Python Blocks
    runpy.run_path(script)["main"]()


def serve():
    for name in modemkit.__all__:
        getattr(modemkit, name)
    gc.freeze()  # or each fork would copy all of this to collect it
    for line in sys.stdin:
        order = json.loads(line)
        if os.fork():
            continue
        if not (child := os.fork()):
            return run(**order)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        Path(order["folder"], "status").write_text(str(status))
        os._exit(0)
    with suppress(ChildProcessError):
        while True:
            os.wait()
    return None


if __name__ == "__main__":
    serve()
