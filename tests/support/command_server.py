"""Runs the command in forks of this process, which has done the loading that most of a run is.

The argument is a socket. Each order on it brings the three standard streams and a pipe for the
exit status. A fork runs the launcher, and ends in the ordinary way.
"""

import gc
import json
import os
import runpy
import socket
import sys
from contextlib import suppress
from importlib import import_module

LONGEST_ORDER = 1 << 17  # bytes


def load(launcher):
    sys.argv = [launcher, "--version"]
    with suppress(SystemExit):
        runpy.run_path(launcher)
    sys.stdout.flush()
    import_module("gnuradio.modemkit.cli")._prepare_libraries()
    os.environ["GR_CONF_THRIFT_NTHREADS"] = (
        "1"  # or a fork waits at its exit for ControlPort's pool
    )
    for name in ("reception", "transmission"):
        import_module(f"gnuradio.modemkit.flows.{name}")
    gc.freeze()  # or each fork would copy all of this to collect it


def run(streams, words, folder, variables):
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    sys.argv = words
    runpy.run_path(words[0])


def serve(orders):
    while (message := socket.recv_fds(orders, LONGEST_ORDER, 4))[0]:
        order, (*streams, status), *_ = message
        if not (child := os.fork()):
            os.close(status)
            orders.close()
            return run(streams, **json.loads(order))
        for stream in streams:
            os.close(stream)
        with os.fdopen(status, "w") as pipe:
            print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), file=pipe)
    return None


if __name__ == "__main__":
    _, launcher, descriptor = sys.argv
    load(launcher)
    serve(socket.socket(fileno=int(descriptor)))
