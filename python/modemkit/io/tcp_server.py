"""A TCP server for a few clients, none of which can hold up the others or the receiver."""

import ipaddress
import logging
import socket
import sys
import threading
import time
from contextlib import suppress
from socketserver import ThreadingTCPServer
from typing import Any, Self

from ..errors import RefusalError, reason, require_printable, require_range

log = logging.getLogger(__name__)

MOST_CLIENTS = 16
_SEND_BUFFER = 1 << 18  # bytes that a client may leave unread: half an hour of packet, or of spots
_POLL_SECONDS = 0.1
_SECONDS_BETWEEN_WARNINGS = 5


class TcpServer(ThreadingTCPServer):
    """Listens at once, and serves for as long as it is entered.

    `flags` are those that set the address, for a refusal to name.
    """

    allow_reuse_address = True
    request_queue_size = MOST_CLIENTS

    def __init__(self, host: str, port: int, flags: str) -> None:
        require_range("port", port, 0, 65535)
        require_printable("address to listen on", host)
        if not host:
            raise RefusalError("The address to listen on is empty; 0.0.0.0 stands for all of them.")
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), self._serve)  # type: ignore[arg-type]
        except (OSError, TypeError) as error:  # the second is for a name that IDNA cannot encode
            why = reason(error) if isinstance(error, OSError) else "that is no host's name"
            raise RefusalError(
                f"Cannot listen on {host} port {port}: {why}; see {flags}."
            ) from None
        self.has_had_a_client = threading.Event()  # one that hears what is broadcast
        self._last_warning = -float("inf"), ""
        self._clients: dict[socket.socket, str] = {}  # with their names
        self._audience: set[socket.socket] = set()
        self._lock = threading.RLock()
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

    @property
    def place(self) -> str:
        host, port = self.socket.getsockname()[:2]
        return f"{host} port {port}"

    @property
    def is_local(self) -> bool:
        return ipaddress.ip_address(self.socket.getsockname()[0]).is_loopback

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
        return True

    def _listen_to(self, client: socket.socket) -> None:
        """Runs in the client's own thread. To return is to hang up."""
        raise NotImplementedError

    def _admit(self, client: socket.socket) -> None:
        """From now on it is sent what all are sent."""
        with self._lock:
            self._audience.add(client)
        self.has_had_a_client.set()

    def _send_to_all(self, message: bytes) -> None:
        with self._lock:
            for client in self._audience:
                self._send(client, message)

    def _send(self, client: socket.socket, message: bytes) -> None:
        """Never waits: a client that has stopped reading is dropped."""
        with self._lock:
            if client not in self._clients:
                return
            try:
                if client.send(message, socket.MSG_DONTWAIT) == len(message):
                    return
            except BlockingIOError:
                pass
            except OSError:
                return  # it has left, as its thread will find
            name = self._clients[client]
            log.warning(f"Dropped the client at {name}, which has stopped reading.")
            self._dismiss(client)

    def _serve(self, client: socket.socket, *_: object) -> None:
        try:
            with suppress(OSError):
                self._listen_to(client)
        finally:
            with self._lock:
                self._audience.discard(client)
                if name := self._clients.pop(client, None):
                    log.info(f"The client at {name} has left.")

    def _dismiss(self, client: socket.socket) -> None:
        del self._clients[client]
        with suppress(OSError):
            client.shutdown(socket.SHUT_RDWR)  # its thread then ends, and closes it

    def _warn(self, warning: str) -> None:
        when, last = self._last_warning
        if warning != last or time.monotonic() - when > _SECONDS_BETWEEN_WARNINGS:
            self._last_warning = time.monotonic(), warning
            log.warning(warning)
