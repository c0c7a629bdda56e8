"""gr-soapy and gr-osmosdr behind one face."""

import gc
import re
from collections.abc import Callable
from typing import Any, Protocol

from ...errors import RefusalError
from ..silence import library_chatter_hidden
from .devices import Device
from .profiles import RTLSDR, SDRPLAY, Range, Stage
from .settings import DIRECT_SAMPLING, RadioSettings

_AGC_TARGET = {"agc_setpoint": "-30"}  # dBFS; an SDRplay's stream may not start without one


class Driver(Protocol):
    block: Any

    def stages(self) -> tuple[Stage, ...]:
        """As the driver tells them."""

    def frequencies(self) -> Range | None: ...
    def set_rate(self, rate: float) -> None: ...
    def set_centre(self, hz: float) -> None: ...
    def set_gain(self, stage: Stage, gain: float) -> None: ...
    def set_agc(self, on: bool) -> None: ...

    def renew_bias_tee(self) -> None:
        """Before each burst."""

    def close(self) -> None:
        """Undo what outlasts the program. No flowgraph may hold `block` any more."""


def soapy_settings(device: Device, settings: RadioSettings) -> dict[str, str]:
    arguments = dict(_AGC_TARGET) if device.profile is SDRPLAY else {}
    if settings.bias_tee and device.profile.bias_tee_setting:
        arguments[device.profile.bias_tee_setting] = "true"
    return arguments | _direct_sampling(settings)


def osmosdr_settings(device: Device, settings: RadioSettings) -> dict[str, str]:
    if not device.goes_through_soapy:
        bias = {"bias": "1"} if settings.bias_tee else {}
        return bias | _direct_sampling(settings)
    # It hands them to the driver's constructor only, where most drivers ignore them.
    if device.profile is not SDRPLAY and (settings.bias_tee or settings.direct_sampling):
        raise RefusalError(
            "gr-osmosdr cannot pass a bias tee or direct sampling on to Soapy; use soapy:ARGS."
        )
    return soapy_settings(device, settings)


def _direct_sampling(settings: RadioSettings) -> dict[str, str]:
    if settings.direct_sampling is None:
        return {}
    return {"direct_samp": str(DIRECT_SAMPLING.index(settings.direct_sampling))}


class SoapyDriver:
    def __init__(self, device: Device, settings: RadioSettings, transmit: bool) -> None:
        from gnuradio import soapy

        make = soapy.sink if transmit else soapy.source
        arguments = device.argument_text(soapy_settings(device, settings))
        self.block = opened(lambda: make(arguments, "fc32", 1, "", "", [""], [""]), device)
        self._bias_tee = device.profile.bias_tee_setting if settings.bias_tee else None

    def stages(self) -> tuple[Stage, ...]:
        ranges = {name: self.block.get_gain_range(0, name) for name in self.block.list_gains(0)}
        return tuple(Stage(name, r.maximum(), None, r.minimum()) for name, r in ranges.items())

    def frequencies(self) -> Range | None:
        ranges = self.block.get_frequency_range(0)
        return (ranges[0].minimum(), ranges[-1].maximum()) if ranges else None

    def set_rate(self, rate: float) -> None:
        self.block.set_sample_rate(0, rate)

    def set_centre(self, hz: float) -> None:
        self.block.set_frequency(0, hz)

    def set_gain(self, stage: Stage, gain: float) -> None:
        # SoapyHackRF 0.3.3 switches its amplifier only through the overall gain.
        if stage.overall_gain_for_on is not None:
            others = {
                n: self.block.get_gain(0, n) for n in self.block.list_gains(0) if n != stage.name
            }
            self.block.set_gain(0, stage.overall_gain_for_on if gain else 0)
            for name, earlier in others.items():
                self.block.set_gain(0, name, earlier)
        self.block.set_gain(0, stage.name, gain)

    def set_agc(self, on: bool) -> None:
        if on or self.block.has_gain_mode(0):
            self.block.set_gain_mode(0, on)

    def renew_bias_tee(self) -> None:
        if self._bias_tee:
            self.block.write_setting(self._bias_tee, "true")

    def close(self) -> None:
        if self._bias_tee:
            self.block.write_setting(self._bias_tee, "false")
        self.block = None


class OsmosdrDriver:
    def __init__(self, device: Device, settings: RadioSettings, transmit: bool) -> None:
        self._device, self._transmit, self._settings = device, transmit, settings
        self._agc_is_unknown = device.goes_through_soapy
        self.block = self._open(osmosdr_settings(device, settings))

    def _open(self, arguments: dict[str, str]) -> Any:
        try:
            with library_chatter_hidden():
                import osmosdr
        except ImportError:
            raise RefusalError("gr-osmosdr is missing; install the package gr-osmosdr.") from None
        make = osmosdr.sink if self._transmit else osmosdr.source
        return opened(lambda: make(self._device.argument_text(arguments)), self._device)

    def stages(self) -> tuple[Stage, ...]:
        ranges = {name: self.block.get_gain_range(name, 0) for name in self.block.get_gain_names(0)}
        return tuple(Stage(name, r.stop(), None, r.start()) for name, r in ranges.items())

    def frequencies(self) -> Range | None:
        if not self._device.profile.is_tunable:
            return None
        ranges = self.block.get_freq_range(0)
        return ranges.start(), ranges.stop()

    def set_rate(self, rate: float) -> None:
        self.block.set_sample_rate(rate)
        if self._device.profile.soapy_rate_step and not self._device.goes_through_soapy:
            self.block.set_bandwidth(0, 0)  # a HackRF's filter follows the rate only when told to

    def set_centre(self, hz: float) -> None:
        self.block.set_center_freq(hz, 0)

    def set_gain(self, stage: Stage, gain: float) -> None:
        own_name = None if self._device.goes_through_soapy else stage.osmosdr_name
        self.block.set_gain(gain, own_name or stage.name, 0)

    def set_agc(self, on: bool) -> None:
        if self._transmit:
            return
        # It passes on changes only, and takes AGC to start off, which an SDRplay's does not.
        if not on and self._agc_is_unknown:
            self.block.set_gain_mode(True, 0)
        self.block.set_gain_mode(on, 0)
        self._agc_is_unknown = False

    def renew_bias_tee(self) -> None:
        pass

    def close(self) -> None:
        self.block = None
        gc.collect()  # its Soapy sink closes its stream only when destroyed
        # It has no switch for the bias tee, but sets it on opening. A HackRF's goes off by itself.
        if self._settings.bias_tee and self._device.profile in (RTLSDR, SDRPLAY):
            self._open({"bias": "0", "biasT_ctrl": "false"})


def opened(make: Callable[[], Any], device: Device) -> Any:
    chatter: list[str] = []
    try:
        with library_chatter_hidden(chatter):
            return make()
    except (RuntimeError, ValueError) as error:
        raise RefusalError(explain(str(error), "".join(chatter), device)) from None


def explain(error: str, chatter: str, device: Device) -> str:
    """A driver's complaint, and what it printed meanwhile, as a sentence with the remedy."""
    label, everything = device.profile.label, f"{error} {chatter}"
    if re.search(r"usb_claim_interface|busy", everything, re.I):
        kernel = " or the kernel's TV driver (rmmod dvb_usb_rtl28xxu)" * (device.profile is RTLSDR)
        return f"The {label} is in use; close the other program{kernel}."
    if re.search(r"usb_open error -3|permission", everything, re.I) and device.profile.usb_ids:
        return f"You may not use the {label}; join the group plugdev, and plug it in again."
    if "make() no match" in error:
        package = device.profile.package or "its soapysdr-module package"
        return f"Soapy has no driver {device.arguments.get('driver')}; install {package}."
    if re.search(r"no .*device|device index|not enough devices|not found", everything, re.I):
        return f"No {label} was found; plug it in, and see what `modemkit devices` lists."
    return f"Cannot open the {label} ({' '.join(error.split())}); check its arguments."
