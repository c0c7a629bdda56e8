"""Compiling flowgraphs with grcc, and running the scripts that it makes."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from .command import BUILD, ROOT, STORED, environment, wait_until

_LEAST_SECONDS = 1.0  # that a flowgraph runs, so that a crash has time to show

# Runs a generated script's own main(). What comes on standard input is typed into its message box,
# and at the end of that its window is closed.
_RUN_UNTIL_TOLD = """
import os, runpy, sys
from PyQt5 import Qt
enter_event_loop = Qt.QApplication.exec_
def obey():
    if not (text := os.read(0, 4096).decode()):
        return Qt.QApplication.closeAllWindows()
    for box in Qt.QApplication.allWidgets():
        if isinstance(box, Qt.QLineEdit) and not isinstance(box.parent(), Qt.QAbstractSpinBox):
            box.setText(text)
            box.returnPressed.emit()
def until_told(*_):
    notifier = Qt.QSocketNotifier(0, Qt.QSocketNotifier.Read)
    notifier.activated.connect(lambda _: obey())
    print("running", flush=True)
    return enter_event_loop()
Qt.QApplication.exec_ = until_told
del sys.argv[0]
sys.path.insert(0, os.path.dirname(sys.argv[0]))  # for its Embedded Python Blocks
runpy.run_path(sys.argv[0])["main"]()
"""


def read_yaml(path: Path) -> Any:
    return yaml.load(path.read_text(), yaml.CSafeLoader)  # ten times as fast as safe_load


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


def compile_flowgraphs(flowgraphs: Sequence[Path], folder: Path) -> None:
    command = [sys.executable, "/usr/bin/grcc", "-o", folder, *flowgraphs]
    done = subprocess.run(command, env=grc_environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def script_of(example: str | Path) -> Path:
    """`example` is a name within examples/, or the path of a stored flowgraph."""
    name = read_yaml(ROOT / "examples" / example)["options"]["parameters"]["id"]
    return _compiled_examples() / f"{name}.py"


@cache
def _compiled_examples() -> Path:
    """Their folder. It is starting grcc that takes the time, so one call serves every test."""
    examples = sorted([*ROOT.glob("examples/*/*.grc"), *STORED.glob("*.grc")])
    sources = sorted([*examples, *ROOT.glob("grc/*"), *ROOT.glob("python/**/*.py")])
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    folder = BUILD / "test-examples"
    stamp = folder / digest
    with (BUILD / "test-examples.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # against the other workers
        if not stamp.exists():
            shutil.rmtree(folder, ignore_errors=True)
            compile_flowgraphs(examples, folder)
            stamp.touch()
    return folder


class Running:
    """A Qt flowgraph in a process of its own."""

    def __init__(self, process: subprocess.Popen[bytes], folder: Path) -> None:
        self._process, self._folder = process, folder

    def printed(self) -> str:
        return (self._folder / "stdout").read_text(errors="replace")

    def logged(self) -> str:
        return (self._folder / "stderr").read_text(errors="replace")

    def type(self, text: str) -> None:
        os.write(self._process.stdin.fileno(), text.encode())

    def wait_for(self, text: str) -> None:
        def has_printed() -> bool:
            assert self._process.poll() is None, self.logged()
            return text in self.printed()

        wait_until(has_printed)


@contextmanager
def running(name: str, folder: Path, *arguments: str, **variables: object) -> Iterator[Running]:
    """Start a Qt flowgraph of examples/, and insist that it ends cleanly."""
    script = script_of(name)
    with (
        (folder / "stdout").open("wb") as stdout,
        (folder / "stderr").open("wb") as stderr,
        subprocess.Popen(
            [sys.executable, "-u", "-c", _RUN_UNTIL_TOLD, script, *arguments],
            cwd=folder,
            env=grc_environment() | {key: str(value) for key, value in variables.items()},
            stdin=subprocess.PIPE,
            stdout=stdout,
            stderr=stderr,
        ) as process,
    ):
        try:
            flowgraph = Running(process, folder)
            flowgraph.wait_for("running\n")
            time.sleep(_LEAST_SECONDS)
            yield flowgraph
            process.communicate(timeout=30)
        finally:
            process.kill()
    logged = flowgraph.logged()
    assert process.returncode == 0 and "Traceback" not in logged and ":error:" not in logged, logged


def run_example(name: str, folder: Path, until: str = "", **variables: object) -> str:
    """What a Qt flowgraph of examples/ prints, up to `until` or later."""
    with running(name, folder, **variables) as flowgraph:
        flowgraph.wait_for(until)
    return flowgraph.printed().replace("running\n", "", 1)
