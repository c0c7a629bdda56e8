"""An open radio, with every setting checked before its driver sees it."""

import logging
from dataclasses import replace

from ...errors import RefusalError
from ...units import format_hz
from .devices import Device
from .drivers import Driver, OsmosdrDriver, SoapyDriver
from .hackrf_driver import HackRfTransmitter
from .profiles import RTLSDR, Stage
from .rtl_tcp_driver import RtlTcpDriver
from .settings import RadioSettings, find_stage

log = logging.getLogger(__name__)

STALL_SECONDS = 4  # without a sample, after which a radio counts as lost
# An R820T's oscillator goes no lower than 27.66 MHz, and runs above the signal by the IF. With a
# narrow filter, librtlsdr lowers the IF, and then mistunes the bottom of the range without a word.
_R820T_LOWEST_WHEN_NARROW, _R820T_WIDEST_NARROW, _R820T_WIDE = 26e6, 2.43e6, 6e6  # Hz


class Radio:
    def __init__(
        self, device: Device, settings: RadioSettings, rate: float, centre: float, transmit: bool
    ) -> None:
        self.device, self.settings, self.label = device, settings, device.profile.label
        self.gains: dict[str, float] = {}
        self.agc: bool | None = None  # None while it is as the driver has it
        self._has_low_if = device.profile.has_direct_sampling and rate <= _R820T_WIDEST_NARROW
        known_stages = device.profile.stages(transmit)
        settings.check(device.profile)
        settings.check_frequency(device.profile, centre)
        device.check_rate(rate)
        if known_stages is not None:
            self._plan_gains(known_stages)

        self._driver = _open_driver(device, settings, rate, transmit)
        self._is_open = True
        try:
            self.stages = self._narrowed(known_stages)
            self._set_rate(rate)
            self.tune(centre)
            self._set_first_gains(transmit)
        except RefusalError:
            self.close()
            raise

    @property
    def block(self) -> object:
        return self._driver.block

    def tune(self, centre: float) -> None:
        profile = self.device.profile
        if self.settings.direct_sampling is None and (told := self._driver.frequencies()):
            low, high = profile.frequencies
            profile = replace(profile, frequencies=(max(low, told[0]), min(high, told[1])))
        self.settings.check_frequency(profile, centre)
        if self._has_low_if and self.settings.direct_sampling is None:
            self._raise_if_to_reach(centre)
        # Not every driver can correct its crystal, so none is asked to.
        self._driver.set_centre(round(centre / (1 + self.settings.ppm / 1e6)))

    def set_gain(self, name: str, gain: float) -> None:
        stage = find_stage(self.stages, name, gain, self.label)
        if stage.is_automatic and self.agc is not False:
            self.set_agc(False)  # or the stage would ignore it
        self._driver.set_gain(stage, gain)
        self.gains[stage.name] = gain

    def set_agc(self, on: bool) -> None:
        replace(self.settings, agc=on).check(self.device.profile)
        if self.device.profile.has_agc:
            self._driver.set_agc(on)
        self.agc = on
        # gr-osmosdr sets an overall gain as AGC goes off, which upsets every stage.
        for stage in self.stages:
            if not on and stage.name in self.gains:
                self._driver.set_gain(stage, self.gains[stage.name])

    def prepare_burst(self) -> None:
        """A HackRF switches its amplifier and its bias tee off whenever it goes idle."""
        for name, gain in list(self.gains.items()):
            self.set_gain(name, gain)
        self._driver.renew_bias_tee()

    def close(self) -> None:
        if self._is_open:
            self._is_open = False
            self._driver.close()

    def _raise_if_to_reach(self, centre: float) -> None:
        if RTLSDR.frequencies[0] <= centre < _R820T_LOWEST_WHEN_NARROW:
            self._has_low_if = False
            if not self._driver.set_bandwidth(_R820T_WIDE):
                log.warning(
                    "At this rate, most RTL-SDRs are mistuned below "
                    f"{format_hz(_R820T_LOWEST_WHEN_NARROW)}; use a rate of 2.56 MHz."
                )

    def _set_rate(self, rate: float) -> None:
        try:
            self._driver.set_rate(rate)
        except RefusalError:
            raise
        except (RuntimeError, ValueError):
            raise RefusalError(
                f"The {self.label} cannot sample at {format_hz(rate)}; choose another rate."
            ) from None

    def _narrowed(self, known: tuple[Stage, ...] | None) -> tuple[Stage, ...]:
        """The profile covers every model; the driver knows which this is."""
        if known is None:
            return self._driver.stages()
        told = {s.name: s.most for s in self._driver.stages() if self.device.goes_through_soapy}
        return tuple(replace(s, most=min(s.most, told.get(s.name, s.most))) for s in known)

    def _plan_gains(self, stages: tuple[Stage, ...]) -> dict[Stage, float]:
        asked = {find_stage(stages, n, g, self.label): g for n, g in self.settings.gains.items()}
        for stage in asked:
            if stage.is_automatic and self.settings.agc:
                raise RefusalError(f"AGC sets the {stage.name} gain itself; leave one of them out.")
        return {
            stage: stage.default
            for stage in stages
            if stage.default is not None and not (stage.is_automatic and self.settings.agc)
        } | asked

    def _set_first_gains(self, transmit: bool) -> None:
        gains = self._plan_gains(self.stages)
        automatic = [stage for stage in self.stages if stage.is_automatic]
        has_no_gain = bool(automatic) and not any(stage in gains for stage in automatic)
        if not transmit and (self.settings.agc or has_no_gain):
            self.set_agc(True)
        for stage, gain in gains.items():
            self.set_gain(stage.name, gain)


def _open_driver(device: Device, settings: RadioSettings, rate: float, transmit: bool) -> Driver:
    if device.backend == "rtltcp":
        return RtlTcpDriver(device, settings, rate)
    if transmit and "hackrf" in device.arguments and not device.goes_through_soapy:
        return HackRfTransmitter(device, settings)
    make = SoapyDriver if device.backend == "soapy" else OsmosdrDriver
    return make(device, settings, rate, transmit)
