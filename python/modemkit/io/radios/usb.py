"""The HackRFs and RTL-SDRs on USB, and what stands in the way of each.

Soapy leaves out a radio that it cannot open, and knows a stick only by its serial number, which
most sticks share. So the libraries beneath it are asked.
"""

import re
from contextlib import suppress
from dataclasses import dataclass

from ..silence import library_chatter_hidden
from . import libhackrf, librtlsdr
from .devices import Device
from .profiles import HACKRF, RAD1O, RTLSDR, Profile

PROFILES = (HACKRF, RAD1O, RTLSDR)
_BLOG_V4 = "Blog V4"


@dataclass(frozen=True)
class Attached:
    profile: Profile
    index: int
    serial: str  # empty if it may not be opened
    model: str
    shares_serial: bool = False

    @property
    def name(self) -> str:
        """What tells it from the others, as INPUT or OUTPUT."""
        if self.serial and not self.shares_serial:
            return f"soapy:driver={self.profile.soapy_driver},serial={self.serial}"
        return f"osmosdr:{_osmosdr_kind(self.profile)}={self.index}"

    def try_opening(self) -> str:
        """Returns what its library has to say."""
        said: list[str] = []
        with library_chatter_hidden(said):
            try:
                if self.profile is RTLSDR:
                    librtlsdr.try_opening(self.index)
                else:
                    libhackrf.HackRf(self.index).call("close")
            except libhackrf.HackRfError as error:
                said.append(str(error))
        return " ".join(said)

    def mistuning(self, chatter: str) -> str | None:
        """A library that knows the Blog V4 says so as it opens it."""
        if self.model != _BLOG_V4 or f"{_BLOG_V4} Detected" in chatter:
            return None
        return (
            "This RTL-SDR Blog V4 will be mistuned on every band; "
            "it needs librtlsdr 2.0 or later, as in Debian 13."
        )


def attached(profile: Profile) -> list[Attached]:
    """Those that the profile's driver serves."""
    with library_chatter_hidden(), suppress(OSError, libhackrf.HackRfError):
        if profile is RTLSDR:
            sticks = librtlsdr.plugged_in()
            serials = [stick.serial for stick in sticks]
            return [
                Attached(RTLSDR, index, serial, product, serials.count(serial) > 1)
                for index, (_, product, serial) in enumerate(sticks)
            ]
        if profile in PROFILES:
            return [
                Attached(RAD1O if is_rad1o else HACKRF, index, serial, "")
                for index, (serial, is_rad1o) in enumerate(libhackrf.plugged_in())
            ]
    return []


def meant_by(device: Device, radios: list[Attached]) -> Attached | None:
    """The one that the device's arguments name or, since it has no serial to tell, may name."""
    name = device.arguments.get("serial") or device.arguments.get(_osmosdr_kind(device.profile), "")
    if device.backend == "osmosdr" and name in map(str, range(len(radios))):
        return radios[int(name)]
    matches = [radio for radio in radios if radio.serial.endswith(name)]
    return next(iter(matches or (radio for radio in radios if not radio.serial)), None)


def obstacle(profile: Profile, complaint: str) -> str | None:
    """A sentence with the remedy, if a library's complaint is of these two kinds."""
    if re.search(r"usb_claim_interface|busy|kernel driver", complaint, re.I):
        kernel = " or the kernel's TV driver (rmmod dvb_usb_rtl28xxu)" * (profile is RTLSDR)
        return f"The {profile.label} is in use; close the other program{kernel}."
    if re.search(r"usb_open error -3|permission", complaint, re.I) and profile.usb_ids:
        return f"You may not use the {profile.label}; join the group plugdev, and log in again."
    return None


def _osmosdr_kind(profile: Profile) -> str:
    return profile.osmosdr_device.partition("=")[0]
