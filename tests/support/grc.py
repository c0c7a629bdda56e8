"""Compiling flowgraphs with grcc, and running the scripts that it makes."""

import subprocess
import sys
from pathlib import Path

from .command import BUILD, ROOT, environment

# Runs a generated script's own main(), and closes its window after a while.
_RUN_WITH_WINDOW = """
import runpy, sys
from PyQt5 import Qt
enter_event_loop = Qt.QApplication.exec_
def for_a_while(*_):
    Qt.QTimer.singleShot(int(1000 * float(sys.argv[2])), Qt.QApplication.closeAllWindows)
    return enter_event_loop()
Qt.QApplication.exec_ = for_a_while
runpy.run_path(sys.argv[1])["main"]()
"""


def grc_environment() -> dict[str, str]:
    home = BUILD / "test-home"  # kept, since GRC's first start is slow
    home.mkdir(exist_ok=True)
    return environment(
        HOME=home,
        XDG_CACHE_HOME=home / ".cache",
        XDG_CONFIG_HOME=home / ".config",
        PYTHONPATH=BUILD / "python",
        GRC_BLOCKS_PATH=ROOT / "grc",
        QT_QPA_PLATFORM="offscreen",
        GR_CONF_LOG_LOG_FILE="stderr",
    )


def compile_flowgraph(flowgraph: Path, folder: Path) -> Path:
    """The generated script."""
    command = [sys.executable, "/usr/bin/grcc", "-o", str(folder), str(flowgraph)]
    done = subprocess.run(command, env=grc_environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    (script,) = [path for path in folder.glob("*.py") if "def main(" in path.read_text()]
    return script


def run_with_window(script: Path, seconds: float) -> str:
    """What the script prints."""
    command = [sys.executable, "-c", _RUN_WITH_WINDOW, str(script), str(seconds)]
    done = subprocess.run(
        command, cwd=script.parent, env=grc_environment(), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr and ":error:" not in done.stderr, done.stderr
    return done.stdout
