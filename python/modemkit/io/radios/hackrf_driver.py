"""A HackRF's transmitter, in the place of gr-osmosdr's.

That one often misses its wake-up as it stops. It then waits for ever with the radio on the air, and
nothing outside can wake it. So the library beneath it is used directly.
"""

import ctypes
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...arrays import Array
from ...blocks.base import Block
from .devices import Device
from .drivers import Driver
from .libhackrf import Callback, HackRf, HackRfError
from .opening import opened
from .profiles import Range, Stage
from .settings import RadioSettings

_MOST_QUEUED_BYTES = 15 << 18  # as in SoapyHackRF, so that the same zeros push a burst out
_PATIENCE_SECONDS = 0.1


class HackRfTransmitter(Driver):
    def __init__(self, device: Device, settings: RadioSettings) -> None:
        name = device.arguments["hackrf"] or "0"
        which = int(name) if len(name) == 1 and name.isdecimal() else name  # as gr-osmosdr reads it
        self._hackrf: HackRf = opened(lambda: HackRf(which), device)
        self._bias_tee = settings.bias_tee or device.arguments.get("bias_tx") == "1"
        self.block = _Sink(self._hackrf)

    def stages(self) -> tuple[Stage, ...]:
        return ()

    def frequencies(self) -> Range | None:
        return None

    def set_rate(self, rate: float) -> None:
        self._hackrf.call("set_sample_rate", ctypes.c_double(rate))  # and its filter

    def set_centre(self, hz: float) -> None:
        self._hackrf.call("set_freq", ctypes.c_uint64(round(hz)))

    def set_gain(self, stage: Stage, gain: float) -> None:
        if stage.name == "AMP":
            self._hackrf.call("set_amp_enable", bool(gain))
        else:
            self._hackrf.call("set_txvga_gain", round(gain))

    def set_agc(self, on: bool) -> None:
        pass

    def renew_bias_tee(self) -> None:
        if self._bias_tee:
            self._hackrf.call("set_antenna_enable", True)

    def close(self) -> None:
        with suppress(HackRfError):  # it may have been unplugged
            self._hackrf.call("close")


class _Sink(Block):
    """Transmits while its flowgraph runs. If the radio fails, it takes no more samples."""

    def __init__(self, hackrf: HackRf) -> None:
        super().__init__(inputs=[np.complex64])
        self._hackrf, self._callback = hackrf, Callback(self._fill)
        self._queued, self._has_room = bytearray(), threading.Condition()

    def start(self) -> bool:
        self._queued.clear()
        with suppress(HackRfError):
            self._hackrf.call("start_tx", self._callback, None)
        return True

    def stop(self) -> bool:
        with suppress(HackRfError):
            self._hackrf.call("stop_tx")
        return True

    def forecast(self, room: int, input_count: int) -> list[int]:
        return [1]

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        with self._has_room:
            self._has_room.wait_for(
                lambda: len(self._queued) < _MOST_QUEUED_BYTES, _PATIENCE_SECONDS
            )
            parts = inputs[0].view(np.float32)[: _MOST_QUEUED_BYTES - len(self._queued)]
            self._queued += np.rint(127 * parts).astype(np.int8).tobytes()
        self.consume_each(len(parts) // 2)
        return 0

    def _fill(self, pointer: Any) -> int:
        transfer = pointer.contents
        size = transfer.valid_length = transfer.buffer_length
        with self._has_room:
            stored = bytes(self._queued[:size]) if len(self._queued) >= size else b""
            del self._queued[: len(stored)]
            self._has_room.notify()
        ctypes.memmove(transfer.buffer, stored or bytes(size), size)
        return 0
