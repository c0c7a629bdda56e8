"""What is plugged in. Each driver is asked by name, so none searches the network."""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import Path

from ..silence import library_chatter_hidden
from . import usb
from .profiles import NAMED, Profile


@dataclass(frozen=True)
class Finding:
    name: str  # what to give as INPUT or OUTPUT
    description: str


def find_radios(sysfs: Path = Path("/sys/bus/usb/devices")) -> tuple[list[Finding], list[str]]:
    """The radios that can be used, and a sentence for each thing that is missing."""
    found, problems = [], []
    if importlib.util.find_spec("osmosdr") is None:
        problems.append("--backend osmosdr needs the package gr-osmosdr.")
    if importlib.util.find_spec("SoapySDR") is None:
        return [], [*problems, "Listing radios needs the package python3-soapysdr."]
    on_usb, drivers = _usb_ids(sysfs), _soapy_drivers()
    for name, profile in NAMED.items():
        is_plugged_in = any(found_id.startswith(profile.usb_ids) for found_id in on_usb)
        if profile.soapy_driver not in drivers:
            state = "is plugged in, but has no driver" if is_plugged_in else "has no driver"
            problems.append(f"{profile.label} {state}; install {profile.package}.")
        elif profile in usb.PROFILES:
            found += _try_each(name, profile, problems)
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


def _usb_ids(sysfs: Path) -> list[str]:
    return [
        f"{vendor.read_text().strip()}:{vendor.with_name('idProduct').read_text().strip()}"
        for vendor in sysfs.glob("*/idVendor")
    ]


def _soapy_drivers() -> set[str]:
    import SoapySDR

    with library_chatter_hidden():
        SoapySDR.loadModules()
    return {
        name for path in SoapySDR.listModules() for name in dict(SoapySDR.getLoaderResult(path))
    }


def _try_each(name: str, profile: Profile, problems: list[str]) -> list[Finding]:
    found, radios = [], usb.attached(profile)
    for radio in radios:
        if radio.profile is not profile:  # one driver serves the HackRF and the rad1o
            continue
        said, own_name = radio.try_opening(), radio.name if len(radios) > 1 else name
        obstacle = usb.obstacle(profile, said)
        if sentence := obstacle or radio.mistuning(said):
            problems.append(f"{own_name}: {sentence}")
        if not obstacle:
            serial = radio.serial.lstrip("0") or "0"
            found.append(Finding(own_name, f"{radio.model or profile.label}, serial {serial}"))
    return found


def _ask_soapy(name: str, profile: Profile) -> list[Finding]:
    import SoapySDR

    with library_chatter_hidden():
        answers = [dict(a) for a in SoapySDR.Device.enumerate(f"driver={profile.soapy_driver}")]
    several = len(answers) > 1
    return [
        Finding(
            f"soapy:driver={profile.soapy_driver},serial={a.get('serial')}" if several else name,
            a.get("label", profile.label),
        )
        for a in answers
    ]
