"""A steady carrier, to tune an antenna or to set the level by."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..blocks.endpoints import array_source
from ..blocks.tuning import upconverter
from ..errors import require_range
from ..io.endpoints import Sink, Source
from ..io.rig.outputs import plan_transmitter
from ..io.signals import Hints, Signal
from .run import Run
from .wiring import attenuation

_RATE = 8000
_AMPLITUDE = 0.5  # the peak of the modes' own signals
_EDGE_SECONDS = 0.01
_QUIET_SECONDS = 0.05  # at each end, for the filters


@dataclass(frozen=True)
class CarrierOrder:
    output: str
    hints: Hints  # of the output
    tone: float  # Hz from the dial
    seconds: float
    level: float = 0  # dB


def send_carrier(run: Run, order: CarrierOrder, sink: Sink | None = None) -> Sink:
    """A `sink` takes the place of the order's output."""
    require_range("length", order.seconds, 0.1, 600, "s")
    hints = replace(order.hints, width=_RATE)
    sink = sink or plan_transmitter(run.files, order.output, hints, lambda _: _RATE, is_on_off=True)
    signal = sink.signal
    require_range("tone", order.tone, 0 if signal.is_iq else 100, 3400, "Hz")
    carrier = _carrier(order.tone, order.seconds)
    run.start_from(Source(array_source(carrier), "the carrier", Signal(_RATE, True), len(carrier)))
    converter = upconverter(
        modem_rate=_RATE, sideband=signal.sideband, band=(0, order.tone), **signal.block_arguments
    )
    run.end_in(sink, run.head, converter, *attenuation(sink, order.level))
    return sink


def _carrier(tone: float, seconds: float) -> Array:
    time = np.arange(-_QUIET_SECONDS * _RATE, (seconds + _QUIET_SECONDS) * _RATE) / _RATE
    edges = np.clip(np.minimum(time, seconds - time) / _EDGE_SECONDS + 0.5, 0, 1)
    envelope = _AMPLITUDE * np.sin(np.pi / 2 * edges) ** 2
    return np.asarray(envelope * np.exp(2j * np.pi * tone * time), np.complex64)
