"""Running the Qt flowgraphs of examples/ on a screen of 1366 by 768, and working their windows."""

import atexit
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from multiprocessing.connection import Connection, Listener
from pathlib import Path
from typing import Any

from .command import size_of, wait_until
from .grc import grc_environment, script_of


class Running:
    """A flowgraph in a process of its own. It has the methods of example_process.Window too."""

    def __init__(self, name: str, link: Connection, folder: Path) -> None:
        self.name, self._link, self._folder = name, link, folder
        self._is_open = True

    def __getattr__(self, method: str) -> Callable[..., Any]:
        def call(*values: object) -> Any:
            try:
                self._link.send((method, values))
                return self._link.recv()
            except (EOFError, OSError):
                raise AssertionError(f"{self.name} has ended: {self.logged()}") from None

        return call

    def finish(self) -> None:
        """Close the window, which must be whole."""
        if self._is_open:
            self._is_open = False
            assert self.is_whole(), f"{self.name} scrolls"
            self.close()

    def logged(self) -> str:
        return (self._folder / "stderr").read_text(errors="replace")

    def wait_for(self, text: str, panel: str = "panel") -> str:
        """Returns what the panel shows, once `text` is part of it."""

        def shown() -> str:
            return "\n".join(self.panels()[panel])

        try:
            wait_until(lambda: text in shown(), pause=0.2)
        except AssertionError:
            raise AssertionError(f"{self.name} shows no {text!r}: {shown()}") from None
        return shown()


@contextmanager
def running(name: str, parent: Path, *arguments: str, **variables: object) -> Iterator[Running]:
    """Start an example, and insist that its window is whole and that it ends cleanly."""
    folder = Path(tempfile.mkdtemp(dir=parent))
    texts = {key: str(value) for key, value in variables.items()}
    with Listener() as listener:
        order = {"script": str(script_of(name)), "arguments": arguments, "folder": str(folder)}
        order |= {
            "variables": texts | {"XDG_CONFIG_HOME": str(folder)},
            "address": listener.address,
        }
        print(json.dumps(order), file=_server(texts.get("LD_PRELOAD", "")).stdin, flush=True)
        link = listener.accept()
    with link:
        flowgraph, process = Running(name, link, folder), link.recv()
        try:
            yield flowgraph
            flowgraph.finish()
            wait_until(lambda: size_of(folder / "status"))
        finally:
            if not size_of(folder / "status"):
                with suppress(ProcessLookupError):
                    os.kill(process, signal.SIGKILL)
    logged, status = flowgraph.logged(), (folder / "status").read_text()
    assert status == "0" and "Traceback" not in logged and ":error:" not in logged, (name, logged)


@contextmanager
def all_running(names: Iterable[str], parent: Path) -> Iterator[dict[str, Running]]:
    """At once, since each spends its time waiting for a signal that comes in real time."""
    with ExitStack() as stack:
        yield {name: stack.enter_context(running(name, parent)) for name in names}


@cache
def _display() -> str:
    call = ["setpriv", "--pdeathsig", "TERM", "Xvfb"]  # it ends however this process does
    call += ["-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    screen = subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    atexit.register(lambda: screen.terminate() or screen.wait())
    return f":{screen.stdout.readline().strip()}"


@cache
def _server(preload: str) -> subprocess.Popen[str]:
    variables = {"DISPLAY": _display(), "QT_QPA_PLATFORM": "xcb", "LD_PRELOAD": preload}
    variables["GR_CONF_THRIFT_NTHREADS"] = "1"  # or a fork waits at its exit for ControlPort's pool
    call = [sys.executable, "-uP", Path(__file__).with_name("example_process.py")]
    variables = grc_environment() | variables
    server = subprocess.Popen(call, stdin=subprocess.PIPE, env=variables, text=True)
    atexit.register(server.communicate)
    return server
