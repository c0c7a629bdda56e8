"""The ways to key a transceiver: CAT, a serial port's line, or a pin of a CM108 sound chip."""

import errno
import fcntl
import os
import re
import stat
import struct
import termios
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from ...errors import RefusalError, RunError, reason, require_printable
from .rigctld import Rigctld, RigError

FORMS = "rig, data, vox, rts:PORT, dtr:PORT or cm108[:DEVICE[:GPIO]]"
SERIAL_LINES = {"rts": termios.TIOCM_RTS, "dtr": termios.TIOCM_DTR}
HID_DEVICES = Path("/sys/class/hidraw")

_CAT_STATES = {"rig": 1, "data": 3}  # Hamlib's RIG_PTT_ON and RIG_PTT_ON_DATA
_CM108 = re.compile("cm108(?::(?P<device>.*?)(?::(?P<pin>[1-8]))?)?")
_USUAL_PIN = 3
_C_MEDIA = ":00000D8C:"  # its USB vendor id, as a HID device's uevent has it


@dataclass(frozen=True)
class Release:
    """How another process can turn a switch off: the watchdog's arguments, and what it inherits."""

    words: tuple[object, ...]
    descriptors: tuple[int, ...] = ()


class Switch(Protocol):
    @property
    def release(self) -> Release: ...

    def set(self, on: bool) -> None:
        """Returns once it is done. Raises RunError."""

    def close(self) -> None: ...


def open_switch(ptt: str, rig: str = "") -> Switch | None:
    """`ptt` is in one of the FORMS; with none, a `rig` is keyed by CAT. VOX needs no switch."""
    require_printable("PTT", ptt)
    ptt = ptt or ("rig" if rig else "vox")
    line, _, port = ptt.partition(":")
    if ptt == "vox":
        return None
    if ptt in _CAT_STATES:
        if not rig:
            raise RefusalError(f"A PTT of {ptt!r} works through rigctld; give the rig's address.")
        return CatSwitch(rig, _CAT_STATES[ptt])
    if line in SERIAL_LINES and port:
        return SerialSwitch(port, line)
    if match := _CM108.fullmatch(ptt):
        return Cm108Switch(match["device"] or _only_cm108(), int(match["pin"] or _USUAL_PIN))
    raise RefusalError(f"The PTT must be {FORMS}, not {ptt!r}.")


class CatSwitch:
    def __init__(self, address: str, state: int) -> None:
        self._rig, self._state = Rigctld(address), state
        try:
            self._rig.ask("T", 0)
        except RigError as error:
            self.close()
            raise RefusalError(
                f"The {self._rig.name} cannot key the rig: {error}. Start it with `-P RIG`, or "
                "choose another PTT."
            ) from None

    @property
    def release(self) -> Release:
        return Release(("send", self._rig.host, self._rig.port, self._rig.line("T", 0).hex()))

    def set(self, on: bool) -> None:
        try:
            self._rig.ask("T", self._state if on else 0)
        except RigError as error:
            raise _failure(on, self._rig.name, str(error)) from None

    def close(self) -> None:
        self._rig.close()


class SerialSwitch:
    def __init__(self, port: str, line: str) -> None:
        self._port, self._descriptor = port, _open_device(port, "serial port", "dialout")
        self._bits = struct.pack("I", SERIAL_LINES[line])
        try:
            # Opening the port has raised both lines.
            both = struct.pack("I", sum(SERIAL_LINES.values()))
            fcntl.ioctl(self._descriptor, termios.TIOCMBIC, both)
            settings = termios.tcgetattr(self._descriptor)
            settings[2] |= termios.HUPCL  # the kernel drops them when the port is closed
            if line == "rts":
                settings[2] &= ~termios.CRTSCTS  # or the driver would raise it
            termios.tcsetattr(self._descriptor, termios.TCSANOW, settings)
        except (OSError, termios.error):
            self.close()
            raise RefusalError(
                f"{port} has no {line.upper()} line; name a serial port, such as /dev/ttyUSB0."
            ) from None

    @property
    def release(self) -> Release:
        words = "ioctl", self._descriptor, termios.TIOCMBIC, self._bits.hex()
        return Release(words, (self._descriptor,))

    def set(self, on: bool) -> None:
        try:
            fcntl.ioctl(self._descriptor, termios.TIOCMBIS if on else termios.TIOCMBIC, self._bits)
        except OSError as error:
            raise _failure(on, self._port, reason(error)) from None

    def close(self) -> None:
        os.close(self._descriptor)


class Cm108Switch:
    def __init__(self, device: str, pin: int) -> None:
        self._device, self._mask = device, 1 << (pin - 1)
        self._descriptor = _open_device(device, "HID device", "plugdev")
        try:
            os.write(self._descriptor, self._report(False))
        except OSError as error:
            self.close()
            raise RefusalError(f"{device} is no CM108 sound chip: {reason(error)}.") from None

    @property
    def release(self) -> Release:
        return Release(("write", self._descriptor, self._report(False).hex()), (self._descriptor,))

    def set(self, on: bool) -> None:
        try:
            os.write(self._descriptor, self._report(on))
        except OSError as error:
            raise _failure(on, self._device, reason(error)) from None

    def close(self) -> None:
        os.close(self._descriptor)

    def _report(self, on: bool) -> bytes:
        """Its number, then the registers HID_OR0 to 3: the pins' levels, and which are outputs."""
        return bytes([0, 0, self._mask * on, self._mask, 0])


def _failure(on: bool, where: str, why: str) -> RunError:
    if on:
        return RunError(f"Cannot key the transceiver through {where}: {why}.")
    return RunError(f"Cannot unkey the transceiver through {where}: {why}. IT MAY BE ON THE AIR.")


def _open_device(path: str, kind: str, group: str) -> int:
    try:
        if not stat.S_ISCHR(Path(path).stat().st_mode):
            raise RefusalError(f"{path} is no {kind}; name one in /dev.")
        return os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    except OSError as error:
        remedy = "check its name and cable"
        if error.errno == errno.EACCES:
            remedy = f"give the group {group} access to it, and join that group"
        raise RefusalError(f"Cannot open the {kind} {path}: {reason(error)}; {remedy}.") from None


def _only_cm108() -> str:
    found = [
        f"/dev/{uevent.parents[1].name}"
        for uevent in sorted(HID_DEVICES.glob("*/device/uevent"))
        if _C_MEDIA in uevent.read_text(errors="replace")
    ]
    if len(found) != 1:
        finding = f"several C-Media chips, {' and '.join(found)}" if found else "no C-Media chip"
        raise RefusalError(f"Found {finding}; name the device, as in cm108:/dev/hidraw0.")
    return found[0]
