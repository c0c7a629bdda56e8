"""KISS over TCP, for several clients at once."""

import logging
import re
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from socketserver import ThreadingTCPServer
from typing import Any, Self

from ..errors import RefusalError, reason, require_printable, require_range
from ..modems.packet.ax25 import LONGEST_FRAME
from .kiss import Command, Splitter, encode

log = logging.getLogger(__name__)

MOST_CLIENTS = 16
_SEND_BUFFER = 1 << 18  # bytes that a client may leave unread: half an hour of a full channel
_POLL_SECONDS = 0.1
_SECONDS_BETWEEN_WARNINGS = 5
# A web page can make a browser post any bytes to a port on loopback, and so key a transmitter.
_HTTP_REQUEST = re.compile(rb"(GET|HEAD|POST|OPTIONS) /")


class KissServer(ThreadingTCPServer):
    """Listens at once, and serves for as long as it is entered.

    `obey` gets each message in its client's thread, and raises RefusalError to drop it.
    """

    allow_reuse_address = True
    request_queue_size = MOST_CLIENTS

    def __init__(self, host: str, port: int, obey: Callable[[bytes], None]) -> None:
        require_range("port", port, 0, 65535)
        require_printable("address to listen on", host)
        if not host:
            raise RefusalError("The address to listen on is empty; 0.0.0.0 stands for all of them.")
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), self._serve)  # type: ignore[arg-type]
        except OSError as error:
            raise RefusalError(
                f"Cannot listen on {host} port {port}: {reason(error)}; see --listen and --port."
            ) from None
        self.has_had_a_client = threading.Event()
        self._obey, self._last_warning = obey, (-float("inf"), "")
        self._clients: dict[socket.socket, str] = {}  # with their names
        self._lock = threading.Lock()
        self._bug: BaseException | None = None

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=[_POLL_SECONDS], daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.shutdown()
        with self._lock:
            for client in list(self._clients):
                self._dismiss(client)
        self.server_close()

    def broadcast(self, frame: bytes) -> None:
        """Never waits: a client that has stopped reading must not hold up the others."""
        message = encode(bytes([Command.DATA]) + frame)
        with self._lock:
            for client, name in list(self._clients.items()):
                with suppress(OSError):
                    if client.send(message, socket.MSG_DONTWAIT) == len(message):
                        continue
                log.warning(f"Dropped the client at {name}, which has stopped reading.")
                self._dismiss(client)

    def handle_error(self, request: Any, client_address: Any) -> None:
        self._bug = self._bug or sys.exception()

    def check_health(self) -> None:
        """Raise what a client's thread raised, which socketserver would print and forget."""
        if self._bug:
            raise self._bug

    def verify_request(self, request: Any, client_address: Any) -> bool:
        name = f"{client_address[0]} port {client_address[1]}"
        with self._lock:
            if len(self._clients) >= MOST_CLIENTS:
                self._warn(f"Turned a client away, since there are {MOST_CLIENTS} already.")
                return False
            request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            request.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            request.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)
            self._clients[request] = name
        log.info(f"A client connected from {name}.")
        self.has_had_a_client.set()
        return True

    def _serve(self, client: socket.socket, *_: object) -> None:
        try:
            with suppress(OSError):
                self._listen_to(client)
        finally:
            with self._lock:
                if name := self._clients.pop(client, None):
                    log.info(f"The client at {name} has left.")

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

    def _dismiss(self, client: socket.socket) -> None:
        del self._clients[client]
        with suppress(OSError):
            client.shutdown(socket.SHUT_RDWR)  # its thread then ends, and closes it

    def _warn(self, warning: str) -> None:
        when, last = self._last_warning
        if warning != last or time.monotonic() - when > _SECONDS_BETWEEN_WARNINGS:
            self._last_warning = time.monotonic(), warning
            log.warning(warning)
