"""The words that name a radio.

Both back ends search the whole network for radios when their arguments name no driver, and open
the first that answers. So no arguments reach them before they are checked here.
"""

import re
from dataclasses import dataclass, field

from ...errors import RefusalError, require_choice, require_printable
from ...parsing import parse_hz
from ...units import format_hz
from . import profiles
from .profiles import Profile

BACKENDS = ("soapy", "osmosdr")
_NAMED = profiles.NAMED | {"rad10": profiles.RAD1O}
_BY_SOAPY_DRIVER = {p.soapy_driver: p for p in (profiles.HACKRF, profiles.RTLSDR, profiles.SDRPLAY)}
_BY_OSMOSDR_TYPE = {
    "hackrf": profiles.HACKRF,
    "rtl": profiles.RTLSDR,
    "file": profiles.OSMOSDR_FILE,
}
# What Debian builds into gr-osmosdr.
_OSMOSDR_SINKS = ("file", "hackrf", "soapy", "uhd", "bladerf", "redpitaya")
_OSMOSDR_SOURCES = (*_OSMOSDR_SINKS, "rtl", "airspy", "airspyhf", "fcd", "rfspace")
_ADDRESS = re.compile(r"(?:\[([^\]]+)\]|([^:\[\]\s]+))(?::(\d{1,5}))?")
_RTL_TCP_PORT = 1234
_USUAL_ASIDE_HZ = 250e3


@dataclass(frozen=True)
class Device:
    profile: Profile
    backend: str  # one of BACKENDS, or rtltcp
    arguments: dict[str, str] = field(default_factory=dict)

    def argument_text(self, more: dict[str, str]) -> str:
        arguments = more | self.arguments
        return ",".join(f"{key}={value}" if value else key for key, value in arguments.items())

    def check_rate(self, rate: float) -> None:
        ranges, step = self.profile.rates, self.profile.soapy_rate_step
        is_on_step = not (step and self.goes_through_soapy and rate % step)
        if not (is_on_step and self.profile.has_rate(rate)):
            listed = ", ".join(" to ".join(map(format_hz, sorted(set(ends)))) for ends in ranges)
            steps = f" in steps of {format_hz(step)}" if step and self.goes_through_soapy else ""
            raise RefusalError(
                f"The {self.profile.label} cannot sample at {format_hz(rate)}; "
                f"choose from {listed}{steps}."
            )

    def rate_for(self, width: float) -> float:
        """A rate with room for a signal `width` Hz wide beside the centre."""
        if "rate" in self.arguments:
            return parse_hz(self.arguments["rate"])
        rates = self.profile.usual_rates
        return next((rate for rate in rates if rate >= 2.5 * width), rates[-1])

    def aside_for(self, rate: float, width: float) -> float:
        """How far from the centre to put a signal `width` Hz wide."""
        if not self.profile.has_spike:
            return 0
        passband = self.profile.passband(rate)
        return max(0, min(_USUAL_ASIDE_HZ, passband / 4, (passband - width) / 2))

    @property
    def goes_through_soapy(self) -> bool:
        return self.backend == "soapy" or "soapy" in self.arguments


def names_a_radio(text: str) -> bool:
    return text in _NAMED or text.startswith(("soapy:", "osmosdr:", "rtltcp:"))


def names_a_tunable_radio(text: str) -> bool:
    """gr-osmosdr's file poses as a radio, and ignores tuning."""
    return names_a_radio(text) and parse_device(text).profile.is_tunable


def parse_device(text: str, backend: str = "soapy", transmit: bool = False) -> Device:
    require_choice("back end", backend, BACKENDS)
    require_printable("radio's name", text)
    scheme, _, rest = text.partition(":")
    if text in _NAMED:
        profile = _NAMED[text]
        words = f"driver={profile.soapy_driver}" if backend == "soapy" else profile.osmosdr_device
        device = Device(profile, backend, _split(words))
    elif scheme == "soapy":
        device = Device(_soapy_profile(_split(rest)), scheme, _split(rest))
    elif scheme == "osmosdr":
        device = _osmosdr_device(rest, transmit)
    elif scheme == "rtltcp":
        device = _rtl_tcp_device(rest)
    else:
        raise RefusalError(
            f"{text!r} is no radio; name one of {', '.join(profiles.NAMED)}, soapy:ARGS, "
            "osmosdr:ARGS or rtltcp:HOST:PORT."
        )
    if transmit and not device.profile.transmits:
        raise RefusalError(
            f"An {device.profile.label} can only receive; transmit with a HackRF, or to a file."
        )
    return device


def _split(text: str) -> dict[str, str]:
    pairs = (word.partition("=") for word in text.split(",") if word.strip())
    return {key.strip(): value.strip() for key, _, value in pairs}


def _soapy_profile(arguments: dict[str, str]) -> Profile:
    if not arguments.get("driver"):
        raise RefusalError("Soapy's arguments must name a driver, as in driver=hackrf.")
    return _BY_SOAPY_DRIVER.get(arguments["driver"], profiles.OTHER)


def _osmosdr_device(text: str, transmit: bool) -> Device:
    arguments = _split(text)
    if "rtl_tcp" in arguments:
        raise RefusalError("gr-osmosdr hangs when an rtl_tcp server fails; use rtltcp:HOST:PORT.")
    if any(" " in re.sub("'[^']*'", "", f"{key}={value}") for key, value in arguments.items()):
        raise RefusalError(
            "A space starts another radio in gr-osmosdr; put 'quotes' round a value."
        )
    # Soapy may be reached even if another kind is named first, and must then have its driver.
    kinds = [key for key in arguments if key in _OSMOSDR_SOURCES]
    kind = "soapy" if "soapy" in kinds else next(iter(kinds), None)
    profile = _soapy_profile(arguments) if kind == "soapy" else _BY_OSMOSDR_TYPE.get(kind or "")
    known = _OSMOSDR_SINKS if transmit else _OSMOSDR_SOURCES
    if kind not in known and profile is None:
        raise RefusalError(f"gr-osmosdr's arguments must name a kind of radio: {', '.join(known)}.")
    return Device(profile or profiles.OTHER, "osmosdr", arguments)


def _rtl_tcp_device(text: str) -> Device:
    address, _, rest = text.partition(",")
    match, options = _ADDRESS.fullmatch(address), _split(rest)
    port = int(match[3] or _RTL_TCP_PORT) if match else 0
    if not (match and 0 < port < 1 << 16):
        raise RefusalError(f"{address!r} is no address; write it like rtltcp:localhost:1234.")
    if options.keys() - {"bits", "exit"} or options.get("bits", "8") not in ("8", "16"):
        raise RefusalError(
            f"{rest!r} is unknown; after the address, rtltcp takes bits=16 and exit."
        )
    place = {"host": match[1] or match[2], "port": str(port)}
    return Device(profiles.RTL_TCP, "rtltcp", place | options)
