"""The flowgraphs of `modemkit rx iq` and `tx iq`."""

import math
from argparse import Namespace
from dataclasses import replace
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ..blocks.resampler import resampling
from ..errors import RefusalError, require_range
from ..io.endpoints import open_source, plan_sink
from ..io.files import Files
from ..io.signals import Hints, Signal
from ..io.writers import tells_format
from ..units import format_hz
from .arguments import hints_from
from .console import Console
from .running import Run


def record(arguments: Namespace, console: Console) -> None:
    path = arguments.record if tells_format(arguments.record) else f"{arguments.record}.sigmf-meta"
    hints = hints_from(arguments).for_iq(width=arguments.record_rate)
    with Files() as files:
        source = open_source(files, arguments.input, hints)
        signal = source.signal
        centre = None if signal.centre is None else signal.absolute_frequency(0)
        wanted = Hints(rate=arguments.record_rate, format=arguments.record_format, centre=centre)
        sink = plan_sink(files, path, wanted.for_iq(), lambda is_iq: signal.rate)
        chain = [*_mixer(signal, -1), *resampling(np.complex64, signal.rate, sink.signal.rate)]
        if arguments.seconds is not None:
            require_range("length", arguments.seconds, 0.001, 1e9, "s")
            chain.append(
                blocks.head(gr.sizeof_gr_complex, round(arguments.seconds * sink.signal.rate))
            )
        run = Run(files, console)
        run.graph.connect(run.start_from(source), *chain, sink.block)
        run.to_the_end([sink])


def replay(arguments: Namespace, console: Console) -> None:
    stored = Hints(arguments.replay_rate, usual_rate=arguments.rate, format=arguments.replay_format)
    with Files() as files:
        source = open_source(files, arguments.replay, stored.for_iq())
        rate = source.signal.rate
        hints = hints_from(arguments, transmit=True).for_iq(width=rate)
        if hints.freq is None and hints.centre is None and source.signal.centre is not None:
            hints = replace(hints, usual_centre=source.signal.centre - (hints.offset or 0))
        sink = plan_sink(files, arguments.output, hints, lambda is_iq: rate)
        chain = [*resampling(np.complex64, rate, sink.signal.rate), *_mixer(sink.signal, +1)]
        run = Run(files, console)
        run.graph.connect(run.start_from(source), *chain, sink.block)
        run.to_the_end([sink])


def _mixer(signal: Signal, direction: int) -> list[Any]:
    if abs(signal.offset) > signal.rate / 2:
        raise RefusalError(
            f"An offset of {format_hz(signal.offset)} is outside {signal}; check the frequency."
        )
    turn = direction * 2 * math.pi * signal.offset / signal.rate
    return [blocks.rotator_cc(turn)] if turn else []
