"""A pty with a steady name, for a program that expects its TNC on a serial port."""

import os
import select
import threading
import tty
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from ..errors import RefusalError, reason, require_printable

_POLL_SECONDS = 0.1


class Pty:
    """Serves until it is closed. In its thread, `listen` gets the bytes of each client in turn."""

    def __init__(
        self, link: str, listen: Callable[[Iterable[bytes]], None], on_client: Callable[[], None]
    ) -> None:
        require_printable("name of the pty", link)
        self._link, self._listen, self._on_client = Path(link), listen, on_client
        self._master, slave = os.openpty()
        self._device = Path(os.ttyname(slave))
        tty.setraw(slave)  # or it would echo, and every frame that is heard be sent
        os.fchmod(slave, 0o600)
        os.close(slave)  # so that the master shows whether a client has it open
        os.set_blocking(self._master, False)
        self._make_link()
        self._unsent, self._sending, self._closing = b"", threading.Lock(), threading.Event()
        self._thread = ThreadPoolExecutor(1)
        self._service = self._thread.submit(self._serve)

    def send(self, message: bytes) -> bool:
        """Never waits. Returns False if a client has left no room for it."""
        if self._poll(0) & select.POLLHUP:
            return True  # a later client must not get old frames
        if not self._flush():
            return False
        with self._sending:
            self._unsent = message
        self._flush()
        return True

    def check_health(self) -> None:
        if self._service.done():
            self._service.result()

    def close(self) -> None:
        self._closing.set()
        self._thread.shutdown()
        with suppress(OSError):
            if self._link.readlink() == self._device:
                self._link.unlink()
        os.close(self._master)

    def _make_link(self) -> None:
        try:
            if self._link.is_symlink() and self._link.readlink().parent == self._device.parent:
                self._link.unlink()  # a TNC that was killed has left it
            self._link.symlink_to(self._device)
        except OSError as error:
            os.close(self._master)
            raise RefusalError(
                f"Cannot make the link {self._link}: {reason(error)}; name another with --pty."
            ) from None

    def _serve(self) -> None:
        while not self._closing.wait(_POLL_SECONDS):
            if self._poll(0) != select.POLLHUP:
                self._on_client()
                self._listen(self._pieces())

    def _pieces(self) -> Iterator[bytes]:
        while not self._closing.is_set() and (state := self._poll(_POLL_SECONDS)) != select.POLLHUP:
            self._flush()
            if state & select.POLLIN:
                with suppress(OSError):  # it has just left
                    yield os.read(self._master, 4096)

    def _flush(self) -> bool:
        """Returns whether all has gone."""
        with self._sending, suppress(OSError):
            if self._unsent:
                self._unsent = self._unsent[os.write(self._master, self._unsent) :]
        return not self._unsent

    def _poll(self, seconds: float) -> int:
        poller = select.poll()
        poller.register(self._master, select.POLLIN)
        return sum(state for _, state in poller.poll(1000 * seconds))
