"""Compiling flowgraphs with grcc, and running the scripts that it makes."""

import subprocess
import sys
import time
from pathlib import Path

from .command import BUILD, ROOT, environment, wait_until

_LEAST_SECONDS = 1.5  # that a flowgraph runs, so that a crash has time to show

# Runs a generated script's own main(), and closes its window when standard input ends.
_RUN_UNTIL_TOLD = """
import runpy, sys
from PyQt5 import Qt
enter_event_loop = Qt.QApplication.exec_
def until_told(*_):
    notifier = Qt.QSocketNotifier(0, Qt.QSocketNotifier.Read)
    notifier.activated.connect(Qt.QApplication.closeAllWindows)
    print("running", flush=True)
    return enter_event_loop()
Qt.QApplication.exec_ = until_told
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


def run_example(name: str, folder: Path, until: str = "", **variables: object) -> str:
    """Compile a Qt flowgraph of examples/, and return what it prints up to `until` or later."""
    script = compile_flowgraph(ROOT / "examples" / name, folder)
    out, errors = folder / "stdout", folder / "stderr"
    with (
        out.open("wb") as stdout,
        errors.open("wb") as stderr,
        subprocess.Popen(
            [sys.executable, "-u", "-c", _RUN_UNTIL_TOLD, script],
            cwd=folder,
            env=grc_environment() | {key: str(value) for key, value in variables.items()},
            stdin=subprocess.PIPE,
            stdout=stdout,
            stderr=stderr,
        ) as process,
    ):

        def has_printed(text: str) -> bool:
            assert process.poll() is None, errors.read_text()
            return text in out.read_text(errors="replace")

        try:
            wait_until(lambda: has_printed("running\n"))
            time.sleep(_LEAST_SECONDS)
            wait_until(lambda: has_printed(until))
            process.communicate(timeout=30)
        finally:
            process.kill()
    logged = errors.read_text()
    assert process.returncode == 0 and "Traceback" not in logged and ":error:" not in logged, logged
    return out.read_text(errors="replace").replace("running\n", "", 1)
