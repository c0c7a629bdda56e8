"""Running the modemkit command of the build tree."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .forks import run_in_fork

ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "tests/stored"
BUILD = Path(os.environ.get("MODEMKIT_BUILD", ROOT / "build"))
MODEMKIT = str(BUILD / "bin/modemkit")
USB_STAND_IN = BUILD / "tests/stand_ins/libusb_stand_in.so"
# A run with any other variable is started afresh, since a library may read that as it loads.
_FIT_FOR_A_FORK = ("ALSA_CONFIG_PATH", "LD_PRELOAD", "SOAPY_SDR_", "TEST_RADIO")


def environment(**changes: object) -> dict[str, str]:
    """This process's, but with no sound card unless `changes` gives one."""
    return {**os.environ, "ALSA_CONFIG_PATH": os.devnull} | {k: str(v) for k, v in changes.items()}


def modemkit(
    *arguments: object, stdin: bytes = b"", status: int = 0, **variables: object
) -> subprocess.CompletedProcess[bytes]:
    """Run to the end, and insist on the exit status."""
    words, whole = [MODEMKIT, *map(str, arguments)], environment(**variables)
    if all(name.startswith(_FIT_FOR_A_FORK) for name in variables):
        done = run_in_fork(words, stdin, whole)
    else:
        done = subprocess.run(words, input=stdin, capture_output=True, env=whole)
    assert done.returncode == status, done.stderr.decode(errors="replace")
    return done


def refusal(*arguments: object, stdin: bytes = b"", **variables: object) -> str:
    """The one line with which a call is refused."""
    done = modemkit(*arguments, stdin=stdin, status=2, **variables)
    assert done.stdout == b""
    (line,) = done.stderr.decode().splitlines()
    return line


@contextmanager
def start(*arguments: object, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """Start with pipes on all three streams, unless `options` says otherwise."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    options = {"env": environment(), "bufsize": 0, **pipes, **options}
    with subprocess.Popen([MODEMKIT, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition: Callable[[], object], seconds: float = 60, pause: float = 0.02) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause)


def size_of(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0
