"""A client of Hamlib's rigctld."""

import re
import socket
from typing import BinaryIO

from ...errors import RefusalError, RunError, reason, require_printable

USUAL_PORT = 4532
_REPLY_SECONDS = 4  # Hamlib asks a silent rig several times before it gives up
_LONGEST_REPLY = 256  # bytes in a line
_ADDRESS = re.compile(r"(?:\[(?P<v6>[^]]+)\]|(?P<name>[^:\[\]]+))(?::(?P<port>[0-9]{1,5}))?")
_REPORT = re.compile("RPRT (-?[0-9]+)")
_ERRORS = {
    -1: "a setting is invalid",
    -4: "Hamlib cannot do that with this rig",
    -5: "the rig does not answer",
    -6: "the rig's port has failed",
    -9: "the rig rejected it",
    -11: "the rig cannot do that",
}


class RigError(RunError):
    """Its text is a reason, to go at the end of a sentence."""


def parse_address(text: str) -> tuple[str, int]:
    require_printable("rig's address", text)
    match = _ADDRESS.fullmatch(text)
    if not match or not 0 < (port := int(match["port"] or USUAL_PORT)) < 65536:
        raise RefusalError(
            f"{text!r} is not the address of a rigctld; write it like localhost or "
            f"localhost:{USUAL_PORT}."
        )
    return match["v6"] or match["name"], port


class Rigctld:
    """One connection, for one thread at a time. If it breaks, the next command makes another."""

    def __init__(self, address: str) -> None:
        self.host, self.port = parse_address(address)
        self.name = f"rigctld at {self.host} port {self.port}"
        self._link: tuple[socket.socket, BinaryIO] | None = None
        self._wants_vfo = False
        try:
            self._connect()
        except RigError as error:
            raise RefusalError(
                f"Cannot reach {self.name}: {error}. Start it, as in "
                "`rigctld -m MODEL -r /dev/ttyUSB0 -T 127.0.0.1`."
            ) from None

    def ask(self, command: str, *arguments: object, lines: int = 1) -> list[str]:
        """The `lines` of its reply. Raises RigError."""
        if self._link:
            try:
                return _checked(self._exchange(self.line(command, *arguments), lines))
            except RigError:
                if self._link:
                    raise
        self._connect()  # rigctld may have been restarted
        return _checked(self._exchange(self.line(command, *arguments), lines))

    def line(self, command: str, *arguments: object) -> bytes:
        words = [command, *["currVFO"] * self._wants_vfo, *map(str, arguments)]
        return " ".join(words).encode() + b"\n"

    def close(self) -> None:
        for part in self._link or ():
            part.close()
        self._link = None

    def _connect(self) -> None:
        try:
            link = socket.create_connection((self.host, self.port), _REPLY_SECONDS)
        except OSError as error:
            raise RigError(reason(error)) from None
        except UnicodeError:
            raise RigError("that is no host's name") from None
        self._link = link, link.makefile("rb")
        (reply,) = self._exchange(b"\\chk_vfo\n", 1)
        if not (answer := re.fullmatch("(?:CHKVFO )?([01])", reply)):
            self.close()
            raise RigError("some other program answers there")
        self._wants_vfo = answer[1] == "1"

    def _exchange(self, line: bytes, count: int) -> list[str]:
        """A failure closes the link, since a late reply would pass for the next one."""
        assert self._link
        link, replies = self._link
        lines: list[str] = []
        try:
            link.sendall(line)
            while len(lines) < count and not (lines and _REPORT.fullmatch(lines[-1])):
                if not (reply := replies.readline(_LONGEST_REPLY)).endswith(b"\n"):
                    raise ConnectionError("its reply broke off")
                lines.append(reply.decode("ascii", "replace").strip())
        except OSError as error:
            self.close()
            raise RigError(reason(error)) from None
        return lines


def _checked(lines: list[str]) -> list[str]:
    if (report := _REPORT.fullmatch(lines[-1])) and (code := int(report[1])):
        raise RigError(_ERRORS.get(code, f"Hamlib's error {code}"))
    return lines
