"""What is plugged in. Each driver is asked by name, so none searches the network."""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import Path

from ..silence import library_chatter_hidden
from .profiles import HACKRF, NAMED, RAD1O, Profile


@dataclass(frozen=True)
class Finding:
    name: str  # what to give as INPUT or OUTPUT
    description: str


def find_radios(usb: Path = Path("/sys/bus/usb/devices")) -> tuple[list[Finding], list[str]]:
    """The radios that can be used, and a sentence for each thing that is missing."""
    found, problems = [], []
    if importlib.util.find_spec("osmosdr") is None:
        problems.append("--backend osmosdr needs the package gr-osmosdr.")
    if importlib.util.find_spec("SoapySDR") is None:
        return [], [*problems, "Listing radios needs the package python3-soapysdr."]
    on_usb, drivers = _usb_ids(usb), _soapy_drivers()
    for name, profile in NAMED.items():
        is_plugged_in = any(found_id.startswith(profile.usb_ids) for found_id in on_usb)
        if profile.soapy_driver not in drivers:
            state = "is plugged in, but has no driver" if is_plugged_in else "has no driver"
            problems.append(f"{profile.label} {state}; install {profile.package}.")
        elif radios := _ask_soapy(name, profile):
            found += radios
        elif is_plugged_in:
            problems.append(
                f"{profile.label} is plugged in, but does not answer; close the program that uses "
                "it, or join the group plugdev."
            )
    return found, problems


def find_sound_cards(listing: Path = Path("/proc/asound/cards")) -> list[Finding]:
    text = listing.read_text(errors="replace") if listing.exists() else ""
    cards = re.findall(r"^ *\d+ \[(\S+) *\]: .* - (.*)$", text, re.MULTILINE)
    return [Finding(f"audio:plughw:{card}", description) for card, description in cards]


def _usb_ids(usb: Path) -> list[str]:
    return [
        f"{vendor.read_text().strip()}:{vendor.with_name('idProduct').read_text().strip()}"
        for vendor in usb.glob("*/idVendor")
    ]


def _soapy_drivers() -> set[str]:
    import SoapySDR

    with library_chatter_hidden():
        SoapySDR.loadModules()
    return {
        name for path in SoapySDR.listModules() for name in dict(SoapySDR.getLoaderResult(path))
    }


def _ask_soapy(name: str, profile: Profile) -> list[Finding]:
    import SoapySDR

    with library_chatter_hidden():
        answers = [dict(a) for a in SoapySDR.Device.enumerate(f"driver={profile.soapy_driver}")]
    several = len(answers) > 1
    if profile in (HACKRF, RAD1O):  # one driver serves both
        answers = [a for a in answers if (a.get("device") == "rad1o") == (profile is RAD1O)]
    return [
        Finding(
            f"soapy:driver={profile.soapy_driver},serial={a.get('serial')}" if several else name,
            a.get("label", profile.label),
        )
        for a in answers
    ]
