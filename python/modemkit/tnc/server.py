"""KISS over TCP and a pty, for several clients at once."""

import itertools
import re
import socket
from collections.abc import Callable, Iterable
from typing import Any, Self

from ..errors import RefusalError
from ..io.tcp_server import TcpServer
from ..modems.packet.ax25 import LONGEST_FRAME
from .kiss import Command, Splitter, encode
from .pty import Pty

# A web page can make a browser post any bytes to a port on loopback, and so key a transmitter.
_HTTP_REQUEST = re.compile(rb"(GET|HEAD|POST|OPTIONS) /")


class KissServer(TcpServer):
    """`obey` gets each message in its client's thread, and raises RefusalError to drop it.

    With a `link`, a pty of that name has one more client.
    """

    def __init__(
        self, host: str, port: int, obey: Callable[[bytes], None], link: str | None = None
    ) -> None:
        super().__init__(host, port, "--listen and --port")
        self._obey, self._link = obey, link
        self._pty: Pty | None = None

    def __enter__(self) -> Self:
        if self._link is not None:
            try:
                self._pty = Pty(self._link, self._obey_stream, self.has_had_a_client.set)
            except RefusalError:
                self.server_close()
                raise
        return super().__enter__()

    def __exit__(self, *exception: object) -> None:
        if self._pty:
            self._pty.close()
        super().__exit__(*exception)

    def check_health(self) -> None:
        super().check_health()
        if self._pty:
            self._pty.check_health()

    def broadcast(self, frame: bytes) -> None:
        self._send_to_all(message := encode(bytes([Command.DATA]) + frame))
        if self._pty and not self._pty.send(message):
            self._warn(f"Dropped a frame for {self._link}, whose client has stopped reading.")

    def process_request(self, request: Any, client_address: Any) -> None:
        self._admit(request)  # KISS has no log-in
        super().process_request(request, client_address)

    def _listen_to(self, client: socket.socket) -> None:
        if _HTTP_REQUEST.match(first := client.recv(4096)):
            self._warn("Dropped a client that speaks HTTP, not KISS.")
        else:
            self._obey_stream(itertools.chain([first], iter(lambda: client.recv(4096), b"")))

    def _obey_stream(self, pieces: Iterable[bytes]) -> None:
        splitter = Splitter(1 + LONGEST_FRAME)
        for message in itertools.chain.from_iterable(map(splitter.split, pieces)):
            try:
                if isinstance(message, RefusalError):
                    raise message
                self._obey(message)
            except RefusalError as refusal:
                self._warn(f"Dropped a client's frame: {refusal}")
