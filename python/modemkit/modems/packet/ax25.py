"""AX.25 frames: their addresses and their types."""

import re
from dataclasses import dataclass
from typing import Any, Self

from ...errors import RefusalError

LONGEST_FRAME = 2048  # bytes without the checksum; most stations stay under 330
MOST_DIGIPEATERS = 8
UI, NO_PROTOCOL = 0x03, 0xF0  # the control and protocol bytes of a plain datagram

_ADDRESS_LENGTH = 7
# An address may hold any ASCII. These could steer a terminal, forge a monitor line or markup, end a
# cell of a CSV file, or start a formula in one.
_UNSAFE = re.compile(r"""[^ -~]|[<>:,*";]|^[ =+@-]""")
_POLL_BIT = 0x10
_SUPERVISORY = ("RR", "RNR", "REJ", "SREJ")
_UNNUMBERED = {
    UI: "UI",
    0x2F: "SABM",
    0x6F: "SABME",
    0x43: "DISC",
    0x0F: "DM",
    0x63: "UA",
    0x87: "FRMR",
    0xAF: "XID",
    0xE3: "TEST",
}


@dataclass(frozen=True)
class Address:
    call: str
    ssid: int = 0
    is_marked: bool = False  # a digipeater has repeated; in the first two, command or response

    @classmethod
    def from_bytes(cls, field: bytes) -> Self:
        call = bytes(byte >> 1 for byte in field[:6]).decode().rstrip(" \0")
        return cls(call, field[6] >> 1 & 15, field[6] >= 0x80)

    def to_bytes(self, is_last: bool) -> bytes:
        ssid_byte = self.is_marked << 7 | 0x60 | self.ssid << 1 | is_last
        return bytes([*(byte << 1 for byte in self.call.ljust(6).encode()), ssid_byte])

    def __str__(self) -> str:
        call = _UNSAFE.sub(lambda match: f"<0x{ord(match[0]):02x}>", self.call)
        return f"{call}-{self.ssid}" if self.ssid else call


@dataclass(frozen=True)
class Frame:
    """Sequence numbers are read modulo 8: only a link's two ends know if it counts to 128."""

    destination: Address
    source: Address
    path: tuple[Address, ...] = ()
    control: int = UI
    protocol: int | None = NO_PROTOCOL  # only I and UI frames have one
    info: bytes = b""

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read a frame that has no flags and no checksum."""
        if len(data) > LONGEST_FRAME:
            raise RefusalError(f"a frame may have {LONGEST_FRAME} bytes, not {len(data)}.")
        length = next((i + 1 for i, byte in enumerate(data) if byte & 1), 0)
        count, rest = divmod(length, _ADDRESS_LENGTH)
        if rest or not 2 <= count <= 2 + MOST_DIGIPEATERS or len(data) == length:
            raise RefusalError("it does not begin with AX.25 addresses and a control byte.")
        destination, source, *path = (
            Address.from_bytes(data[i:]) for i in range(0, length, _ADDRESS_LENGTH)
        )
        control, body = data[length], data[length + 1 :]
        if body and _type_of(control) in ("I", "UI"):
            return cls(destination, source, tuple(path), control, body[0], body[1:])
        return cls(destination, source, tuple(path), control, None, body)

    def to_bytes(self) -> bytes:
        route = (self.destination, self.source, *self.path)
        addresses = b"".join(each.to_bytes(i == len(route) - 1) for i, each in enumerate(route))
        protocol = [] if self.protocol is None else [self.protocol]
        return addresses + bytes([self.control, *protocol]) + self.info

    @property
    def type(self) -> str:
        return _type_of(self.control)

    @property
    def is_plain(self) -> bool:
        """Whether it is a datagram with no protocol, as beacons and APRS are."""
        return (self.control, self.protocol) == (UI, NO_PROTOCOL)

    @property
    def is_command(self) -> bool | None:
        """None from a station older than AX.25 version 2, which marks both addresses or neither."""
        marked = self.destination.is_marked
        return None if marked == self.source.is_marked else marked

    @property
    def polls(self) -> bool:
        """The poll bit of a command, or the final bit of a response."""
        return bool(self.control & _POLL_BIT)

    @property
    def sequence_numbers(self) -> dict[str, int]:
        """`ns` is this frame's, and `nr` the next that its sender expects."""
        sent = {"ns": self.control >> 1 & 7} if self.type == "I" else {}
        return sent | ({"nr": self.control >> 5} if self.control & 3 != 3 else {})

    def describe(self) -> dict[str, Any]:
        fields = {
            "source": str(self.source),
            "destination": str(self.destination),
            "path": [f"{hop}*" if hop.is_marked else str(hop) for hop in self.path],
            "type": self.type,
            "command": self.is_command,
            "poll": self.polls,
            **self.sequence_numbers,
            "pid": self.protocol,
        }
        return {key: value for key, value in fields.items() if value not in (None, [])}


def _type_of(control: int) -> str:
    if not control & 1:
        return "I"
    if not control & 2:
        return _SUPERVISORY[control >> 2 & 3]
    return _UNNUMBERED.get(control & ~_POLL_BIT, "U")
