"""Opening a radio, with its driver's complaints turned into plain sentences."""

import logging
import re
from collections.abc import Callable
from typing import Any

from ...errors import RefusalError
from ..silence import library_chatter_hidden
from . import usb
from .devices import Device
from .profiles import RTLSDR

log = logging.getLogger(__name__)


def opened(make: Callable[[], Any], device: Device) -> Any:
    chatter: list[str] = []
    try:
        with library_chatter_hidden(chatter):
            made = make()
    except (RuntimeError, ValueError) as error:
        raise RefusalError(_explain(str(error), "".join(chatter), device)) from None
    if device.profile is RTLSDR:
        _warn_of_surprises(device, "".join(chatter))
    return made


def _explain(error: str, chatter: str, device: Device) -> str:
    label, everything = device.profile.label, f"{error} {chatter}"
    if "make() no match" in error:
        package = device.profile.package or "its soapysdr-module package"
        return f"Soapy has no driver {device.arguments.get('driver')}; install {package}."
    radios = usb.attached(device.profile)
    meant = usb.meant_by(device, radios)
    if sentence := usb.obstacle(device.profile, meant.try_opening() if meant else everything):
        others = [radio.name for radio in radios if radio != meant]
        return sentence + f" There is also {' and '.join(others)}." * bool(others)
    if re.search(r"no .*device|device index|not enough devices|not found", everything, re.I):
        return f"No {label} was found; plug it in, and see what `modemkit devices` lists."
    return f"Cannot open the {label} ({' '.join(error.split())}); check its arguments."


def _warn_of_surprises(device: Device, chatter: str) -> None:
    radios = usb.attached(device.profile)
    if not (meant := usb.meant_by(device, radios)):
        return
    if sentence := meant.mistuning(chatter):
        log.warning(sentence)
    if meant.shares_serial and meant.serial in device.arguments.values():
        names = " or ".join(radio.name for radio in radios if radio.serial == meant.serial)
        log.warning(f"Several sticks have that serial number, so the first is used; name {names}.")
