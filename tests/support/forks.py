"""Having command_server.py run the command."""

import atexit
import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path


def run_in_fork(
    words: list[str], stdin: bytes, variables: dict[str, str]
) -> subprocess.CompletedProcess[bytes]:
    """As subprocess.run, with pipes on all three streams."""
    orders = _server(words[0], variables.get("LD_PRELOAD", ""))
    order = {"words": words, "folder": str(Path.cwd()), "variables": variables}
    their_input, our_input = os.pipe()
    ours, theirs = zip(*(os.pipe() for _ in range(3)), strict=True)
    socket.send_fds(orders, [json.dumps(order).encode()], [their_input, *theirs])
    for end in (their_input, *theirs):
        os.close(end)
    with ThreadPoolExecutor(4) as threads:
        threads.submit(_write, our_input, stdin)
        stdout, stderr, status = threads.map(_read, ours)
    return subprocess.CompletedProcess(words, int(status), stdout, stderr)


def _write(descriptor: int, data: bytes) -> None:
    with suppress(BrokenPipeError), os.fdopen(descriptor, "wb") as pipe:
        pipe.write(data)


def _read(descriptor: int) -> bytes:
    with os.fdopen(descriptor, "rb") as pipe:
        return pipe.read()


@cache
def _server(launcher: str, preload: str) -> socket.socket:
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    script = Path(__file__).with_name("command_server.py")
    with theirs:
        server = subprocess.Popen(
            [sys.executable, "-P", script, launcher, str(theirs.fileno())],
            env=os.environ | {"LD_PRELOAD": preload},
            cwd=os.sep,
            pass_fds=[theirs.fileno()],
            stdin=subprocess.PIPE,  # Python takes note of what kind its streams are
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
    atexit.register(lambda: ours.close() or server.communicate())
    return ours
