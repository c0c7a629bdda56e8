"""Single key presses from standard input."""

import os
import select
import termios
import tty
from collections.abc import Iterator
from contextlib import contextmanager

END_OF_INPUT = "\x04"  # as Ctrl-D gives it


@contextmanager
def unbuffered_keys() -> Iterator[None]:
    if not os.isatty(0):
        yield
        return
    before = termios.tcgetattr(0)
    try:
        tty.setcbreak(0)
        yield
    finally:
        termios.tcsetattr(0, termios.TCSAFLUSH, before)


def next_key() -> str | None:
    """The oldest key that is waiting, if any is."""
    if not select.select([0], [], [], 0)[0]:
        return None
    return os.read(0, 1).decode("latin-1") or END_OF_INPUT
