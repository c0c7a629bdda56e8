"""KISS over TCP, for several clients at once."""

import re
import socket
from collections.abc import Callable
from typing import Any

from ..errors import RefusalError
from ..io.tcp_server import TcpServer
from ..modems.packet.ax25 import LONGEST_FRAME
from .kiss import Command, Splitter, encode

# A web page can make a browser post any bytes to a port on loopback, and so key a transmitter.
_HTTP_REQUEST = re.compile(rb"(GET|HEAD|POST|OPTIONS) /")


class KissServer(TcpServer):
    """`obey` gets each message in its client's thread, and raises RefusalError to drop it."""

    def __init__(self, host: str, port: int, obey: Callable[[bytes], None]) -> None:
        super().__init__(host, port, "--listen and --port")
        self._obey = obey

    def broadcast(self, frame: bytes) -> None:
        self._send_to_all(encode(bytes([Command.DATA]) + frame))

    def process_request(self, request: Any, client_address: Any) -> None:
        self._admit(request)  # KISS has no log-in
        super().process_request(request, client_address)

    def _listen_to(self, client: socket.socket) -> None:
        splitter, received = Splitter(1 + LONGEST_FRAME), client.recv(4096)
        if _HTTP_REQUEST.match(received):
            self._warn("Dropped a client that speaks HTTP, not KISS.")
            return
        while received:
            for message in splitter.split(received):
                try:
                    if isinstance(message, RefusalError):
                        raise message
                    self._obey(message)
                except RefusalError as refusal:
                    self._warn(f"Dropped a client's frame: {refusal}")
            received = client.recv(4096)
