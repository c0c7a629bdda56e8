"""Any radio as a source or a sink."""

import atexit
import math
from typing import Any

import numpy as np
from gnuradio import analog, blocks, gr

from ..._native import pad_stream
from ...blocks.base import Block, Hier
from ...blocks.commands import message_frequency, message_settings
from ...blocks.stall import StallWatch
from ...errors import RefusalError, RunError, require_range
from .devices import Device, parse_device
from .radio import Radio
from .rtl_tcp_driver import RECONNECT_SECONDS, SILENCE_SECONDS
from .settings import USUAL_TIME_LIMIT, RadioSettings, parse_gains

_STALL_SECONDS = 4
_GAP_SECONDS = 0.3  # without input, after which a burst counts as over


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
        self._aside = device.aside_for(self.samp_rate, 0) if aside is None else aside
        require_range("distance aside", self._aside, -self.samp_rate / 2, self.samp_rate / 2, "Hz")
        self.radio = Radio(device, settings, self.samp_rate, freq - self._aside, transmit)
        atexit.register(self.radio.close)  # a GRC script never calls close()
        self.accept_messages("cmd", _Commands(self))
        turn = 2 * math.pi * self._aside / self.samp_rate
        return [blocks.rotator_cc(turn if transmit else -turn)] if turn else []

    def set_freq(self, freq: float) -> None:
        self.radio.tune(freq - self._aside)

    def set_gains(self, gains: str) -> None:
        for name, gain in parse_gains(gains).items():
            self.radio.set_gain(name, gain)

    def close(self) -> None:
        """Let go of the radio, once the flowgraph has let go of this block."""
        atexit.unregister(self.radio.close)
        self.disconnect_all()
        self.parts.clear()
        self.radio.close()


class radio_source(_RadioBlock):
    """I/Q centred on `freq`, from hackrf, rad1o, rtlsdr, sdrplay, soapy:…, osmosdr:… or rtltcp:….

    A `samp_rate` of 0 picks one. `gains` is like "LNA=16,VGA=20". `aside` is how far the radio's
    centre spike is kept from `freq`; None picks a distance.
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
        self._watch = StallWatch(self._counter.items_passed, _STALL_SECONDS + more)

    def set_agc(self, agc: bool) -> None:
        self.radio.set_agc(agc)

    def check_health(self) -> None:
        if self._watch.has_stalled() and not self._counter.is_done():
            raise RunError(
                f"The {self.radio.label} stopped delivering samples; check its cable and power."
            )


class radio_sink(_RadioBlock):
    """Transmits I/Q centred on `freq`, which must be given. This needs a licence.

    Every burst goes out whole, I and Q are held within ±1, and the stream ends after `time_limit`
    seconds of signal (0 for never). The other arguments are as in `radio_source`.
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
        self._limit = round(time_limit * self.samp_rate) or math.inf
        timer = [blocks.head(gr.sizeof_gr_complex, self._limit)] if time_limit else []
        # Drivers send only full buffers, and drop what is queued when they stop.
        self._flush = pad_stream(gr.sizeof_gr_complex, after=parsed.profile.queued_samples)
        self._flush.pad_gaps(_GAP_SECONDS)
        self.connect(self, *timer, *mixer, *_limiter(), self._flush, self.radio.block)
        self._watch = StallWatch(self._flush.items_given, _STALL_SECONDS)

    @property
    def reached_time_limit(self) -> bool:
        return self._flush.items_passed() >= self._limit

    def end(self) -> None:
        self._flush.end()

    def has_sent_all(self) -> bool:
        return self._flush.is_done()

    def check_health(self) -> None:
        if self._watch.has_stalled(is_expected=not self._flush.is_waiting_for_room()):
            raise RunError(
                f"The {self.radio.label} stopped taking samples; check its cable and power."
            )


def _limiter() -> list[Any]:
    """The drivers' conversion to 8 bits wraps round beyond full scale."""
    return [
        blocks.vector_to_stream(gr.sizeof_float, 2),
        analog.rail_ff(-1, 1),
        blocks.stream_to_vector(gr.sizeof_float, 2),
    ]
