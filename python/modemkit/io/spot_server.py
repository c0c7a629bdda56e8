"""Spots over telnet, as CW Skimmer serves them to loggers and the Reverse Beacon Network."""

import re
import selectors
import socket
import time
import unicodedata
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from .. import __version__
from ..errors import RefusalError
from ..events import Event
from .spot_lines import spot_line
from .tcp_server import TcpServer
from .telnet import END_OF_INPUT, LineReader

LOG_IN_SECONDS = 60  # after which a client that has not named itself gives up its place

_ADDRESS = re.compile(r"(?:\[(.*)\]:|([^:\[\]]*):)?([0-9]{1,9})")
_LOOPBACK = "127.0.0.1"
_CALL = re.compile(r"(?=.*[0-9])(?=.*[A-Z])[A-Z0-9]+(/[A-Z0-9]+){0,2}(-[0-9]{1,2})?")
_LONGEST_CALL = 20
_GRID = re.compile(r"([A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2})?)?)?")
_FAREWELLS = "BYE", "B", "QUIT", "Q", "EXIT", END_OF_INPUT
_SHOW_SPOTS = re.compile(r"SH(?:OW)?/DX(?:[/ ] *([0-9]+))?")
_USUALLY_SHOWN, _MOST_SHOWN = 10, 100


def parse_address(text: str) -> tuple[str, int]:
    """The host and the port in `7300`, `0.0.0.0:7300` or `[::1]:7300`."""
    if not (match := _ADDRESS.fullmatch(text)):
        raise RefusalError(f"{text!a} is no address; write it like 7300 or 0.0.0.0:7300.")
    host = match[2] if match[1] is None else match[1]
    return _LOOPBACK if host is None else host, int(match[3])


@dataclass(frozen=True)
class Spotter:
    """Who runs the skimmer."""

    call: str
    name: str = ""
    qth: str = ""
    grid: str = ""

    def __post_init__(self) -> None:
        is_short = self.call.isascii() and len(self.call) <= _LONGEST_CALL
        if not (is_short and _CALL.fullmatch(self.call.upper())):
            raise RefusalError(f"{self.call!a} is no call sign; write it like N0CALL or N0CALL-2.")
        if not (self.grid.isascii() and _GRID.fullmatch(self.grid.upper())):
            raise RefusalError(f"{self.grid!a} is no locator; write it like JJ00 or JJ00aa.")

    def __str__(self) -> str:
        """Programs take this apart, so it keeps its shape whatever is left out."""
        name, qth = (_plain(words) or "unknown" for words in (self.name, self.qth))
        return f"{name}, {self.call.upper()} in {qth} ({self.grid.upper()})"


def _plain(words: str) -> str:
    letters = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode()
    return " ".join(re.sub("[^!-~]", " ", letters).split())


class SpotServer(TcpServer):
    """A client is sent spots once it has logged in, with any call sign and no password."""

    def __init__(
        self,
        address: str,
        spotter: Spotter,
        clock: Callable[[], datetime] = lambda: datetime.now(UTC),
    ) -> None:
        super().__init__(*parse_address(address), "--telnet")
        self.span = 0.0, 0.0  # the radio frequencies that are skimmed
        self._spotter, self._clock = spotter, clock
        self._recent: deque[str] = deque(maxlen=_MOST_SHOWN)

    def announce(self, spot: Event) -> None:
        """`spot` has its radio frequency."""
        line = spot_line(self._spotter.call.upper(), spot, self._clock())
        with self._lock:
            self._recent.append(line)
            self._send_to_all(_message(line))

    def _listen_to(self, client: socket.socket) -> None:
        welcome = (
            "Welcome to the modemkit Telnet cluster port!",
            f"modemkit {__version__} is operated by {self._spotter}",
            "Please enter your callsign:",
        )
        self._send(client, _message(*welcome))
        try:
            self._converse(client)
        except RefusalError as refusal:
            self._warn(f"Dropped a client, since {refusal}.")

    def _converse(self, client: socket.socket) -> None:
        reader, user, deadline = LineReader(), "", time.monotonic() + LOG_IN_SECONDS
        while received := _receive(client, None if user else deadline):
            for line in reader.read(received):
                command = " ".join(line.upper().split())
                if command in _FAREWELLS:
                    self._send(client, _message("CU AGN!"))
                    return
                if user:
                    self._send(client, _message(*self._answer(command), self._prompt(user)))
                elif user := _user_in(command):
                    with self._lock:  # so that no spot falls between the two
                        self._send(client, _message(self._prompt(user)))
                        self._admit(client)

    def _answer(self, command: str) -> list[str]:
        if command in ("SKIMMER/SETT", "SETT"):
            low, high = sorted(self.span)
            return [f"SETT: vlNormal {low / 1000:.1f}-{high / 1000:.1f}"]
        if asked := _SHOW_SPOTS.fullmatch(command):
            with self._lock:
                return list(self._recent)[::-1][: int(asked[1] or _USUALLY_SHOWN)][::-1]
        return ["Unknown command; there are SH/DX, SKIMMER/SETT and BYE."] if command else []

    def _prompt(self, user: str) -> str:
        return f"{user} de SKIMMER {self._clock():%Y-%m-%d %H:%M}Z CwSkimmer >"


def _user_in(line: str) -> str:
    """Nothing, for an empty line."""
    if re.search(r" HTTP/[0-9.]+$", line):
        raise RefusalError("it speaks HTTP, not telnet")
    return line.partition(" ")[0][:_LONGEST_CALL]


def _receive(client: socket.socket, deadline: float | None) -> bytes:
    # A timeout on the socket itself would also make sending wait.
    if deadline is not None:
        with selectors.PollSelector() as selector:
            selector.register(client, selectors.EVENT_READ)
            if (left := deadline - time.monotonic()) < 0 or not selector.select(left):
                raise RefusalError(f"it did not log in within {LOG_IN_SECONDS} s")
    return client.recv(4096)


def _message(*lines: str) -> bytes:
    """A prompt has a line end too, without which tlf loses the spot that follows it."""
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")
