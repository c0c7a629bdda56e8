"""Connecting a mode's streams to other blocks, at any rate.

Outside a mode's own blocks, stereo is one complex stream, with the left channel as its real part.
"""

from typing import Any

import numpy as np
from gnuradio import blocks

from ..blocks.base import Hier
from ..blocks.resampler import resampling
from ..io.clock_drift import DriftCompensator
from ..io.endpoints import Sink, Source, open_bit_source, open_source, plan_bit_sink, plan_sink
from ..io.files import Files
from ..io.rig.blocks import gain_of
from ..io.rig.key_line import KeyLine
from ..io.signals import Hints, Signal
from ..io.sound_card import SoundCardSink
from ..modes.entry import Built, Medium, Stream

ITEM_TYPES = {Medium.SOUND: np.float32, Medium.STEREO: np.complex64, Medium.BITS: np.uint8}


def open_stream(stream: Stream, spec: str, files: Files) -> Source:
    if stream.medium is Medium.BITS:
        return open_bit_source(files, spec, stream.rate)
    # --rate is the output's, so bare samples are taken to have the rate that the mode works at.
    hints = Hints(is_iq=False, usual_rate=stream.rate, stereo=stream.medium is Medium.STEREO)
    return open_source(files, spec, hints)


def plan_stream(stream: Stream, spec: str, files: Files) -> Sink:
    if stream.medium is Medium.BITS:
        return plan_bit_sink(files, spec, stream.rate)
    hints = Hints(is_iq=False, stereo=stream.medium is Medium.STEREO)
    return plan_sink(files, spec, hints, lambda is_iq: stream.rate)


class Attenuator(Hier):
    """Takes a signal `level` dB down."""

    def __init__(self, signal: Signal, level: float) -> None:
        super().__init__([signal.item_type], [signal.item_type])
        multiply = blocks.multiply_const_cc if signal.is_iq else blocks.multiply_const_ff
        self._gain = multiply(gain_of(level))
        self.connect(self, self._gain, self)

    def set_level(self, level: float) -> None:
        self._gain.set_k(gain_of(level))


def attenuation(sink: Sink, level: float) -> list[Attenuator]:
    """For the way to `sink`. A key has no level, and a transceiver's is set while it sends."""
    is_needed = gain_of(level) != 1 or sink.is_transceiver
    is_key = isinstance(sink.block, KeyLine)
    return [Attenuator(sink.signal, level)] if is_needed and not is_key else []


def drift_compensation(source: Source, sink: Sink) -> list[Any]:
    """The blocks that a sound card needs to keep in step with `source`."""
    if isinstance(sink.block, SoundCardSink) and getattr(source.block, "is_live_source", False):
        return [DriftCompensator(sink.signal.item_type, sink.block)]
    return []


def feed_stream(graph: Any, source: Any, rate: float, stream: Stream, transmitter: Any) -> None:
    chain = [source, *resampling(ITEM_TYPES[stream.medium], rate, stream.rate)]
    if stream.medium is Medium.STEREO:
        chain.append(blocks.complex_to_float())
        graph.connect((chain[-1], 1), (transmitter, 1))
    graph.connect(*chain, transmitter)


def stream_chain(graph: Any, receiver: Built, stream: Stream, rate: float) -> list[Any]:
    """From a receiver's output to `rate`, for the caller to connect to a sink."""
    port = receiver.outputs[stream.name]
    chain = [(receiver.block, port)]
    if stream.medium is Medium.STEREO:
        chain.append(blocks.float_to_complex())
        graph.connect((receiver.block, port + 1), (chain[-1], 1))
    return [*chain, *resampling(ITEM_TYPES[stream.medium], stream.rate, rate)]
