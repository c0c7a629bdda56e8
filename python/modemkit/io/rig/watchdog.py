"""A process that unkeys a transmitter when the program that keyed it dies or hangs.

    watchdog.py SECONDS (send HOST PORT | write DESCRIPTOR | ioctl DESCRIPTOR REQUEST) HEX

It reads 1 for keyed and 0 for unkeyed. If its input ends after a 1, or is silent for SECONDS, it
delivers the bytes. It imports nothing of the package, and so starts in a few milliseconds.
"""

import fcntl
import os
import select
import signal
import socket
import sys
import time

KEYED, UNKEYED = b"1", b"0"
_ROUNDS, _PAUSE_SECONDS, _REPLY_SECONDS = 10, 0.3, 4


def _deliver(way: str, *words: str) -> None:
    message = bytes.fromhex(words[-1])
    if way == "write":
        os.write(int(words[0]), message)
    elif way == "ioctl":
        fcntl.ioctl(int(words[0]), int(words[1]), message)
    else:
        with socket.create_connection((words[0], int(words[1])), _REPLY_SECONDS) as link:
            link.sendall(message)
            if not link.recv(256).startswith(b"RPRT 0"):
                raise OSError("rigctld refused")


def _unkey(words: list[str]) -> None:
    """Twice, since rigctld may yet obey the program's last command after our first."""
    successes = 0
    for _ in range(_ROUNDS):
        try:
            _deliver(*words)
        except OSError as error:
            failure = error
        else:
            if (successes := successes + 1) == 2:
                return
        time.sleep(_PAUSE_SECONDS)
    print(f"modemkit: THE TRANSCEIVER MAY BE ON THE AIR: {failure}.", file=sys.stderr)


def main(patience: str, *words: str) -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, signal.SIG_IGN)  # a service manager signals all of us at once
    os.write(1, b"ready")
    news = UNKEYED
    while news:
        is_keyed = news.endswith(KEYED)
        is_silent = not select.select([0], [], [], float(patience) if is_keyed else None)[0]
        news = UNKEYED if is_silent else os.read(0, 4096)
        if is_keyed and (is_silent or not news):
            _unkey(list(words))


if __name__ == "__main__":
    main(*sys.argv[1:])
