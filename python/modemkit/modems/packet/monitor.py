"""Monitor lines, as a TNC2 prints them: `SOURCE>DESTINATION,PATH:text`."""

import re
import unicodedata
from dataclasses import replace

from ...errors import RefusalError
from .ax25 import LONGEST_FRAME, MOST_DIGIPEATERS, Address, Frame

_ADDRESS = re.compile(r"([A-Z0-9]{1,6})(?:-(1[0-5]|0?[0-9]))?")
_ESCAPE = re.compile(rb"<0x([0-9a-fA-F]{2})>")
_START_OF_LINE = re.compile(rb"[A-Z0-9-]+>")


def format_line(frame: Frame) -> str:
    hops = [str(hop) for hop in frame.path]
    if repeated := [index for index, hop in enumerate(frame.path) if hop.is_marked]:
        hops[repeated[-1]] += "*"
    route = ",".join([str(frame.destination), *hops])
    return f"{frame.source}>{route}:{'' if frame.is_plain else _label(frame)}{escape(frame.info)}"


def format_other(data: bytes) -> str:
    """For a frame without an address field, as some satellites send."""
    return f"(not AX.25) {escape(data)}"


def _label(frame: Frame) -> str:
    role = {True: " cmd", False: " res", None: ""}[frame.is_command]
    parts = [f"U 0x{frame.control:02x}" if frame.type == "U" else frame.type + role]
    parts += [f"n({name[1]})={number}" for name, number in frame.sequence_numbers.items()]
    parts.append(f"{'f' if frame.is_command is False else 'p'}={frame.polls:d}")
    if frame.protocol is not None:
        parts.append(f"pid=0x{frame.protocol:02x}")
    return f"({', '.join(parts)})"


def escape(info: bytes) -> str:
    """Text from which `parse_line` gets the same bytes. UTF-8 is kept, if all of it is valid."""
    info = _ESCAPE.sub(rb"<0x3c>0x\1>", info)
    text = info.decode(errors="replace")
    # A text file is normalised as it is read, which would change the bytes.
    if text.encode() != info or not unicodedata.is_normalized("NFC", text):
        return "".join(chr(byte) if 32 <= byte < 127 else _spelt_out(byte) for byte in info)
    return "".join(c if c.isprintable() else _spelt_out(*c.encode()) for c in text)


def _spelt_out(*codes: int) -> str:
    return "".join(f"<0x{code:02x}>" for code in codes)


def parse_line(line: bytes) -> Frame:
    """The UI frame that a monitor line stands for."""
    header, colon, text = line.partition(b":")
    source, arrow, route = header.decode(errors="replace").partition(">")
    if not (colon and arrow):
        raise RefusalError("it should look like N0CALL>APRS,WIDE2-1:text.")
    destination, *hops = route.split(",")
    if len(hops) > MOST_DIGIPEATERS:
        raise RefusalError(f"it may have {MOST_DIGIPEATERS} digipeaters, not {len(hops)}.")
    repeated = max((i + 1 for i, hop in enumerate(hops) if hop.endswith("*")), default=0)
    frame = Frame(
        source=_address(source),
        destination=_address(destination, is_marked=True),
        path=tuple(_address(hop.removesuffix("*"), i < repeated) for i, hop in enumerate(hops)),
    )
    info = _ESCAPE.sub(lambda match: bytes([int(match[1], 16)]), text)
    if len(info) > (room := LONGEST_FRAME - len(frame.to_bytes())):
        raise RefusalError(f"its text may have {room} bytes, not {len(info)}.")
    return replace(frame, info=info)


def _address(text: str, is_marked: bool = False) -> Address:
    if not (match := _ADDRESS.fullmatch(text)):
        raise RefusalError(
            f"{text[:20]!r} is not an address, which is up to six capitals or digits, "
            "and perhaps an SSID from -0 to -15."
        )
    return Address(match[1], int(match[2] or 0), is_marked)


def frame_bytes(message: bytes) -> bytes:
    """What to send for a message, which is a monitor line or a frame already."""
    # A frame's characters are shifted, so it begins with no capital and has no ">" among them.
    is_line = _START_OF_LINE.match(message)
    if not is_line:
        try:
            Frame.from_bytes(message)
            return message
        except RefusalError:
            if not message[:6].isascii():
                raise
    return parse_line(message.rstrip(b"\r\n")).to_bytes()
