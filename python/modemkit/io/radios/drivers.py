"""gr-soapy and gr-osmosdr behind one face."""

import gc
import math
from typing import Any, Protocol

from ...errors import RefusalError
from ..silence import library_chatter_hidden
from . import libhackrf
from .devices import Device
from .opening import opened
from .profiles import RTLSDR, SDRPLAY, Range, Stage
from .settings import DIRECT_SAMPLING, RadioSettings

_AGC_TARGET = {"agc_setpoint": "-30"}  # dBFS; an SDRplay's stream may not start without one
# librtlsdr's own buffers last half a second at its low rates, which makes sound stutter.
_RTL_BUFFER_SECONDS, _RTL_BUFFERS, _RTL_BUFFER_STEP = 0.02, 64, 1 << 13  # the step is in samples
_HACKRF_BUFFER = 1 << 17  # samples
_BUFFERS_HELD_BY_OSMOSDR = 3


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
        return

    def set_bandwidth(self, hz: float) -> bool:
        """Returns whether it can."""
        return False

    def close(self) -> None:
        """Undo what outlasts the program. No flowgraph may hold `block` any more."""


def soapy_settings(device: Device, settings: RadioSettings) -> dict[str, str]:
    arguments = dict(_AGC_TARGET) if device.profile is SDRPLAY else {}
    if settings.bias_tee and device.profile.bias_tee_setting:
        arguments[device.profile.bias_tee_setting] = "true"
    return arguments | _direct_sampling(settings)


def osmosdr_settings(device: Device, settings: RadioSettings, rate: float) -> dict[str, str]:
    if not device.goes_through_soapy:
        bias = {"bias": "1"} if settings.bias_tee else {}
        return bias | _direct_sampling(settings) | _buffering(device, rate, "buflen")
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


def held_seconds(device: Device, rate: float) -> float:
    """For which gr-osmosdr's own sources keep every sample back."""
    if device.goes_through_soapy:
        return 0
    samples = _rtl_buffer(rate) if device.profile is RTLSDR else _HACKRF_BUFFER
    return _BUFFERS_HELD_BY_OSMOSDR * samples / rate


def _rtl_buffer(rate: float) -> int:
    return _RTL_BUFFER_STEP * math.ceil(rate * _RTL_BUFFER_SECONDS / _RTL_BUFFER_STEP)


def _buffering(device: Device, rate: float, bytes_key: str) -> dict[str, str]:
    if device.profile is not RTLSDR:
        return {}
    return {bytes_key: str(2 * _rtl_buffer(rate)), "buffers": str(_RTL_BUFFERS)}


class SoapyDriver(Driver):
    def __init__(
        self, device: Device, settings: RadioSettings, rate: float, transmit: bool
    ) -> None:
        from gnuradio import soapy

        make = soapy.sink if transmit else soapy.source
        arguments = device.argument_text(soapy_settings(device, settings))
        stream = ",".join(map("=".join, _buffering(device, rate, "bufflen").items()))
        self.block = opened(lambda: make(arguments, "fc32", 1, "", stream, [""], [""]), device)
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

    def set_bandwidth(self, hz: float) -> bool:
        self.block.set_bandwidth(0, hz)
        return True

    def renew_bias_tee(self) -> None:
        if self._bias_tee:
            self.block.write_setting(self._bias_tee, "true")

    def close(self) -> None:
        if self._bias_tee:
            self.block.write_setting(self._bias_tee, "false")
        self.block = None


class OsmosdrDriver(Driver):
    def __init__(
        self, device: Device, settings: RadioSettings, rate: float, transmit: bool
    ) -> None:
        self._device, self._transmit, self._settings = device, transmit, settings
        self._agc_is_unknown = device.goes_through_soapy
        self.block = self._open(osmosdr_settings(device, settings, rate))

    def _open(self, arguments: dict[str, str]) -> Any:
        try:
            with library_chatter_hidden():
                import osmosdr
        except ImportError:
            raise RefusalError("gr-osmosdr is missing; install the package gr-osmosdr.") from None
        make = osmosdr.sink if self._transmit else osmosdr.source

        def make_it() -> Any:
            if "hackrf" in self._device.arguments:
                libhackrf.initialise()  # once an opening has failed, it skips this and crashes
            return make(self._device.argument_text(arguments))

        return opened(make_it, self._device)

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

    def close(self) -> None:
        self.block = None
        gc.collect()  # its Soapy sink closes its stream only when destroyed
        # It has no switch for the bias tee, but sets it on opening. A HackRF's goes off by itself.
        if self._settings.bias_tee and self._device.profile in (RTLSDR, SDRPLAY):
            self._open({"bias": "0", "biasT_ctrl": "false"})
