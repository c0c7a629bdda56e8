"""What each radio can do. The drivers accept more than that, and say nothing."""

import math
from dataclasses import dataclass, replace

from ...errors import HIGHEST_RATE, LOWEST_RATE

Range = tuple[float, float]


@dataclass(frozen=True)
class Stage:
    """A gain stage. Stages are set by name: an overall gain means something else in each driver."""

    name: str
    most: float
    default: float | None  # None leaves it as the driver has it
    least: float = 0
    step: float = 1
    osmosdr_name: str | None = None  # where it differs
    is_automatic: bool = False  # AGC takes it over
    overall_gain_for_on: float | None = None  # the least that turns a switch on, in Soapy


@dataclass(frozen=True)
class Profile:
    label: str
    soapy_driver: str = ""
    osmosdr_device: str = ""
    package: str = ""  # what brings the Soapy driver
    usb_ids: tuple[str, ...] = ()
    frequencies: Range = (0, math.inf)
    rates: tuple[Range, ...] = ((LOWEST_RATE, HIGHEST_RATE),)
    usual_rates: tuple[float, ...] = (2e6,)  # the first that is wide enough is chosen
    soapy_rate_step: float | None = None
    if_filters: tuple[float, ...] = ()  # Hz wide; its driver picks the widest that the rate holds
    # The first stage of each direction is the one that a gain with no name sets.
    receive_stages: tuple[Stage, ...] | None = None  # None: ask the driver
    transmit_stages: tuple[Stage, ...] | None = None
    transmits: bool = True
    has_agc: bool = True
    bias_tee_setting: str | None = None  # Soapy's name for it
    has_direct_sampling: bool = False
    is_tunable: bool = True  # so that it can be swept, and moved to follow the dial
    needs_frequency: bool = True  # before it is opened, since it has none of its own
    has_spike: bool = True  # at its centre, which is therefore kept off the signal
    queued_samples: int = 1 << 17  # that a sink may hold when it is stopped, and would drop

    def stages(self, transmit: bool) -> tuple[Stage, ...] | None:
        return self.transmit_stages if transmit else self.receive_stages

    def passband(self, rate: float) -> float:
        """Hz of a stream at this rate that get through the IF filter."""
        return max((width for width in self.if_filters if width <= rate), default=rate)

    def has_rate(self, rate: float) -> bool:
        return any(low <= rate <= high for low, high in self.rates)


# More than -5 dBm at the antenna can destroy this amplifier, so it is off unless asked for.
_AMPLIFIER = Stage("AMP", 14, 0, step=14, osmosdr_name="RF")

HACKRF = Profile(
    label="HackRF",
    soapy_driver="hackrf",
    osmosdr_device="hackrf=0",
    package="the package soapysdr-module-hackrf",
    usb_ids=("1d50:6089", "1d50:604b"),
    frequencies=(1e6, 6e9),
    rates=((2e6, 20e6),),
    usual_rates=(8e6, 10e6, 20e6),  # below 8 MS/s, strong neighbours alias in
    soapy_rate_step=1e6,
    receive_stages=(
        Stage("VGA", 62, 20, step=2, osmosdr_name="BB"),
        Stage("LNA", 40, 16, step=8, osmosdr_name="IF"),
        replace(_AMPLIFIER, overall_gain_for_on=52),
    ),
    transmit_stages=(
        Stage("VGA", 47, 16, osmosdr_name="IF"),
        replace(_AMPLIFIER, overall_gain_for_on=24),
    ),
    has_agc=False,
    bias_tee_setting="bias_tx",
    queued_samples=20 << 17,  # 16 buffers in SoapyHackRF and 4 in libhackrf
)
RAD1O = replace(
    HACKRF, label="rad1o", usb_ids=("1d50:cc15",), frequencies=(50e6, 4e9), bias_tee_setting=None
)
RTLSDR = Profile(
    label="RTL-SDR",
    soapy_driver="rtlsdr",
    osmosdr_device="rtl=0",
    package="the package soapysdr-module-rtlsdr",
    usb_ids=("0bda:2838", "0bda:2832"),
    frequencies=(24.1e6, 2200e6),  # of any of its tuners; the driver knows its own
    rates=((225_001, 300_000), (900_001, 3_200_000)),
    usual_rates=(1_024_000, 2_400_000),
    receive_stages=(Stage("TUNER", 49.6, 30, step=0.1, osmosdr_name="LNA", is_automatic=True),),
    transmits=False,
    bias_tee_setting="biastee",
    has_direct_sampling=True,
)
SDRPLAY = Profile(
    label="SDRplay",
    soapy_driver="sdrplay",
    osmosdr_device="soapy=0,driver=sdrplay",
    package="SoapySDRPlay3 and SDRplay's API, which Debian does not have",
    usb_ids=("1df7:",),
    frequencies=(1e3, 2e9),
    rates=(
        *((k * 1e3, k * 1e3) for k in (62.5, 96, 125, 192, 250, 384, 500, 768, 1000)),
        (2e6, 10.66e6),
    ),
    usual_rates=(250e3, 1e6, 2e6, 6e6, 10e6),
    if_filters=(200e3, 300e3, 600e3, 1536e3, 5e6, 6e6, 7e6, 8e6),  # as in SoapySDRPlay3
    # Both are reductions: 20 and 0 give the most gain.
    receive_stages=(Stage("IFGR", 59, None, least=20, is_automatic=True), Stage("RFGR", 27, 2)),
    transmits=False,
    bias_tee_setting="biasT_ctrl",
)
# The lowest rate that serves, since the link may be slow. The server may be any kind of radio.
RTL_TCP = replace(
    RTLSDR,
    label="rtl_tcp server",
    frequencies=(1e3, 2200e6),
    rates=((31_250, 10.66e6),),
    usual_rates=(240_000, 1_024_000, 2_400_000),
    receive_stages=None,
)
OTHER = Profile(label="radio")
OSMOSDR_FILE = replace(
    OTHER, label="file", is_tunable=False, needs_frequency=False, has_spike=False, queued_samples=0
)

NAMED = {"hackrf": HACKRF, "rad1o": RAD1O, "rtlsdr": RTLSDR, "sdrplay": SDRPLAY}
