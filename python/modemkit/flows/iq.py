"""Recording and replaying I/Q, with a change of format, rate and centre."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ..blocks.resampler import resampling
from ..errors import RefusalError, require_range
from ..io.endpoints import open_source, plan_sink
from ..io.rig.outputs import plan_transmitter
from ..io.signals import Hints, Signal
from ..units import format_hz
from .run import Run
from .wiring import attenuation


@dataclass(frozen=True)
class ReplayOrder:
    input: str
    stored: Hints  # what the input does not tell
    output: str
    hints: Hints  # of the output
    level: float = 0  # dB, up to 0


def replay(run: Run, order: ReplayOrder) -> None:
    """The recording's centre goes to the output's dial or, by default, stays where it was."""
    stored = replace(order.stored, usual_rate=order.hints.rate).for_iq()
    signal = run.start_from(open_source(run.files, order.input, stored)).signal
    hints = order.hints.for_iq(width=signal.rate)
    if hints.freq is None and hints.centre is None and signal.centre is not None:
        hints = replace(hints, usual_centre=signal.centre - (hints.offset or 0))
    sink = plan_transmitter(run.files, order.output, hints, lambda is_iq: signal.rate)
    to_its_rate = resampling(np.complex64, signal.rate, sink.signal.rate)
    run.end_in(
        sink, run.head, *to_its_rate, *_mixer(sink.signal, +1), *attenuation(sink, order.level)
    )


def record(run: Run, path: str, stored: Hints, seconds: float | None = None) -> None:
    """The run's source, centred on its dial, at the rate and in the format of `stored`."""
    signal = run.signal
    centre = None if signal.centre is None else signal.absolute_frequency(0)
    hints = replace(stored, centre=centre).for_iq()
    sink = plan_sink(run.files, path, hints, lambda is_iq: signal.rate)
    chain = [*_mixer(signal, -1), *resampling(np.complex64, signal.rate, sink.signal.rate)]
    if seconds is not None:
        require_range("length", seconds, 0.001, 1e9, "s")
        chain.append(blocks.head(gr.sizeof_gr_complex, round(seconds * sink.signal.rate)))
    run.end_in(sink, run.head, *chain)


def _mixer(signal: Signal, direction: int) -> list[Any]:
    if abs(signal.offset) > signal.rate / 2:
        raise RefusalError(
            f"An offset of {format_hz(signal.offset)} is outside {signal}; check the frequency."
        )
    turn = direction * 2 * math.pi * signal.offset / signal.rate
    return [blocks.rotator_cc(turn)] if turn else []
