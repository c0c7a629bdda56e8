"""Single key presses from standard input."""

import os
import select
import signal
import termios
import tty
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

END_OF_INPUT = "\x04"  # as Ctrl-D gives it


@contextmanager
def unbuffered_keys(keeps_earlier: bool = False) -> Iterator[None]:
    """The terminal is put back however this ends, and for as long as Ctrl-Z suspends it.

    Keys that were pressed before are dropped, unless it `keeps_earlier` ones.
    """
    if not os.isatty(0):
        yield
        return
    before = termios.tcgetattr(0)

    def restore() -> None:
        with suppress(termios.error):  # it may have been closed
            termios.tcsetattr(0, termios.TCSAFLUSH, before)

    def suspend(*_: object) -> None:
        restore()
        os.kill(os.getpid(), signal.SIGSTOP)
        tty.setcbreak(0)

    def interrupt(*_: object) -> None:
        signal.raise_signal(signal.SIGTERM)

    handlers = {signal.SIGTSTP: suspend, signal.SIGQUIT: interrupt, signal.SIGHUP: interrupt}
    with ExitStack() as afterwards:
        for number, handler in handlers.items():
            if signal.getsignal(number) == signal.SIG_DFL:
                afterwards.callback(signal.signal, number, signal.signal(number, handler))
        afterwards.callback(restore)
        tty.setcbreak(0, termios.TCSANOW if keeps_earlier else termios.TCSAFLUSH)
        yield


def next_key() -> str | None:
    """The oldest key that is waiting, if any is."""
    if not select.select([0], [], [], 0)[0]:
        return None
    return os.read(0, 1).decode("latin-1") or END_OF_INPUT
