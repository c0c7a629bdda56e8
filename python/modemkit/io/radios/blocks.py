"""Any radio as a source or a sink."""

import atexit
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ..._native import pad_stream
from ...blocks.base import Block, Hier
from ...blocks.commands import message_frequency, message_settings
from ...blocks.stall import StallWatch
from ...errors import RefusalError, RunError, require_range
from .devices import Device, parse_device
from .keyer import Keyer
from .radio import STALL_SECONDS, Radio
from .rtl_tcp_driver import RECONNECT_SECONDS, SILENCE_SECONDS
from .settings import USUAL_TIME_LIMIT, RadioSettings, parse_gains, tune_aside


class _Commands(Block):
    def __init__(self, owner: "_RadioBlock") -> None:
        super().__init__()
        self._owner = owner
        self.on_message("cmd", self._obey)

    def _obey(self, message: Any) -> None:
        command = message_settings(message, ("freq", "gain"))
        if "freq" in command:
            self._owner.set_freq(message_frequency(message))
        if "gain" in command:
            self._owner.set_gains(str(command["gain"]))


class _RadioBlock(Hier):
    """The radio is tuned `aside` Hz below `freq`, and a mixer makes up for that."""

    def _open(
        self,
        device: Device,
        settings: RadioSettings,
        rate: float,
        freq: float,
        aside: float | None,
        transmit: bool,
    ) -> list[Any]:
        """Returns the mixer, if one is needed."""
        self.samp_rate = rate or device.rate_for(0)
        # A transmitter's carrier leak and its image stay in the signal's own channel.
        self._is_aside_free = aside is None and not transmit
        self._aside = device.aside_for(self.samp_rate, 0) if self._is_aside_free else aside or 0
        require_range("distance aside", self._aside, -self.samp_rate / 2, self.samp_rate / 2, "Hz")
        self._mixer = blocks.rotator_cc(0)
        self._radians_per_hz = (1 if transmit else -1) * 2 * math.pi / self.samp_rate

        def open_at(centre: float) -> None:
            self.radio = Radio(device, settings, self.samp_rate, centre, transmit)

        self._centre_on(freq, open_at)
        atexit.register(self._release)  # a GRC script never calls close()
        self._commands = _Commands(self)
        self.accept_messages("cmd", self._commands)
        return [self._mixer] if self._aside else []

    def _centre_on(self, freq: float, tune: Callable[[float], None]) -> None:
        def tune_and_mix(aside: float) -> None:
            tune(freq - aside)
            self._mixer.set_phase_inc(aside * self._radians_per_hz)

        if self._is_aside_free:
            tune_aside(self._aside, tune_and_mix)
        else:
            tune_and_mix(self._aside)

    def set_freq(self, freq: float) -> None:
        self._centre_on(freq, self.radio.tune)

    def set_gains(self, gains: str) -> None:
        for name, gain in parse_gains(gains).items():
            self.radio.set_gain(name, gain)

    def close(self) -> None:
        """Let go of the radio, once the flowgraph has let go of this block."""
        atexit.unregister(self._release)
        self.disconnect_all()
        self.parts.clear()
        self._release()

    def _release(self) -> None:
        self.radio.close()


class radio_source(_RadioBlock):
    """I/Q centred on `freq`, from hackrf, rad1o, rtlsdr, sdrplay, soapy:…, osmosdr:… or rtltcp:….

    A `samp_rate` of 0 picks one. `gains` is like "LNA=16,VGA=20". `aside` is how far the radio's
    centre spike is kept from `freq`; None picks a distance, and a side that the radio reaches.
    """

    is_live_source = True

    def __init__(
        self,
        device: str = "rtlsdr",
        samp_rate: float = 0,
        freq: float = 100e6,
        gains: str = "",
        agc: bool = False,
        ppm: float = 0,
        bias_tee: bool = False,
        direct_sampling: str | None = None,
        backend: str = "soapy",
        aside: float | None = None,
    ) -> None:
        super().__init__([], [np.complex64])
        settings = RadioSettings(backend, parse_gains(gains), agc, ppm, bias_tee, direct_sampling)
        parsed = parse_device(device, backend)
        mixer = self._open(parsed, settings, samp_rate, freq, aside, transmit=False)
        self._counter = pad_stream(gr.sizeof_gr_complex)
        self.connect(self.radio.block, self._counter, *mixer, self)
        # The rtl_tcp client has first to be given time to reconnect.
        more = 2 * SILENCE_SECONDS + RECONNECT_SECONDS if parsed.backend == "rtltcp" else 0
        self._watch = StallWatch(self._counter.items_passed, STALL_SECONDS + more)

    def set_agc(self, agc: bool) -> None:
        self.radio.set_agc(agc)

    def check_health(self) -> None:
        if self._watch.has_stalled() and not self._counter.is_done():
            raise self._loss()

    def end(self) -> None:
        """gr-osmosdr ends its stream when a radio fails, as if it were a file."""
        device = self.radio.device
        if self._counter.is_done() and device.backend == "osmosdr" and device.profile.is_tunable:
            self._commands.failure = self._loss()

    def _loss(self) -> RunError:
        label = self.radio.label
        return RunError(f"The {label} stopped delivering samples; check its cable and power.")


class radio_sink(_RadioBlock):
    """Transmits I/Q centred on `freq`, which must be given. This needs a licence.

    The radio is keyed for each burst, which ends at `tx_eob`, when the input pauses or, if it has
    no tags, after a second of zeros. I and Q are held within ±1. The stream ends if a burst lasts
    `time_limit` seconds (0 for never). The radio leaks a carrier `aside` Hz below `freq`; None puts
    it on `freq`. The other arguments are as in `radio_source`.
    """

    def __init__(
        self,
        device: str = "hackrf",
        samp_rate: float = 0,
        freq: float = 0,
        gains: str = "",
        ppm: float = 0,
        bias_tee: bool = False,
        time_limit: float = USUAL_TIME_LIMIT,
        backend: str = "soapy",
        aside: float | None = None,
    ) -> None:
        super().__init__([np.complex64], [])
        parsed = parse_device(device, backend, transmit=True)
        if not freq and parsed.profile.needs_frequency:
            raise RefusalError("Transmitting needs a frequency; give one that your licence covers.")
        settings = RadioSettings(
            backend, parse_gains(gains), False, ppm, bias_tee, None, time_limit
        )
        mixer = self._open(parsed, settings, samp_rate, freq, aside, transmit=True)
        self._keyer = Keyer(self.radio, self.samp_rate, self._commands)
        self.connect(self, *mixer, self._keyer.block)

    @property
    def reached_time_limit(self) -> bool:
        return self._keyer.status().reached_time_limit

    def end(self) -> None:
        self._keyer.cancel()

    def has_sent_all(self) -> bool:
        return self._keyer.status().is_done

    def _release(self) -> None:
        self._keyer.close()
        super()._release()
