"""The flowgraph of `modemkit tx`."""

import logging
from argparse import Namespace

import numpy as np

from ..blocks.endpoints import CallSink
from ..blocks.resampler import resampling
from ..dsp.level import LevelMeter
from ..io.endpoints import Source, open_bit_source, open_source, plan_sink
from ..io.files import Files
from ..io.signals import Hints
from ..modes.entry import Medium, Mode, Stream
from .arguments import hints_from, settings_from
from .console import Console
from .running import Run, warn_of_unused_hints

log = logging.getLogger(__name__)


def transmit(mode: Mode, arguments: Namespace, console: Console) -> None:
    streams = mode.transmitter.streams
    stream = next(stream for stream in streams if getattr(arguments, stream.name) is not None)
    with Files() as files:
        source = _open_stream(stream, getattr(arguments, stream.name), files)
        hints = hints_from(arguments)
        sink = plan_sink(files, arguments.output, hints, mode.default_rate)
        settings = settings_from(arguments, mode.transmitter.options)
        transmitter = mode.transmitter.build(sink.signal, settings, stream.name)

        run, meter = Run(source, files, console), LevelMeter()
        resampler = resampling(np.float32, source.signal.rate, stream.rate)
        run.graph.connect(run.gate, *resampler, transmitter.block, sink.block)
        if stream.medium is Medium.SOUND:
            run.graph.connect(run.gate, CallSink(np.float32, meter.add))
        warn_of_unused_hints(sink.signal, hints)
        run.to_the_end([sink], meter.reading)
    if advice := meter.advice():
        log.warning(f"The {stream.name} {advice}")


def _open_stream(stream: Stream, spec: str, files: Files) -> Source:
    if stream.medium is Medium.BITS:
        return open_bit_source(files, spec, stream.rate)
    # --rate is the output's, so bare samples are taken to have the rate that the mode works at.
    return open_source(files, spec, Hints(is_iq=False, usual_rate=stream.rate))
