"""A mode's demo message through its own transmitter and receiver, in memory."""

from typing import Any

import numpy as np

from ..arrays import Array
from ..blocks.endpoints import Collector, array_source
from ..blocks.flowgraph import Flowgraph
from ..blocks.pdus import EventTap
from ..events import Event
from ..io.signals import Signal
from ..modes.entry import Built, Mode, Settings
from .wiring import ITEM_TYPES, feed_stream, stream_chain

SIGNAL = "signal"
_PAUSE_SECONDS = 1  # of noise alone, before and after the message


def demo_signal(mode: Mode) -> Signal:
    return Signal(mode.audio_rate or mode.iq_rate, is_iq=not mode.audio_rate)


def add_noise(mode: Mode, clean: Array, snr_db: float, rng: np.random.Generator) -> Array:
    """A `demo_signal` in white noise, with its peak at half scale."""
    assert mode.demo
    signal, power = demo_signal(mode), mode.demo.power or np.mean(np.abs(clean) ** 2)
    density = power / 10 ** (snr_db / 10) / mode.snr_bandwidth
    parts = np.pad(clean, round(_PAUSE_SECONDS * signal.rate)).view(np.float32)
    noisy = parts + rng.normal(0, np.sqrt(density * signal.rate / 2), len(parts))
    return np.asarray(noisy * (0.5 / np.max(np.abs(noisy))), np.float32).view(signal.item_type)


def send_demo(mode: Mode, signal: Signal, settings: Settings | None = None) -> dict[str, Array]:
    """The transmitter's input and outputs by name, with what goes on the air under `SIGNAL`."""
    assert mode.demo and mode.transmitter
    demo, graph = mode.demo, Flowgraph()
    built = mode.transmitter.build(signal, {**demo.settings, **(settings or {})}, demo.stream)
    inputs = {}
    for stream in mode.transmitter.streams:
        if stream.name == demo.stream:
            inputs[stream.name] = demo.samples()
            feed_stream(graph, array_source(inputs[stream.name]), stream.rate, stream, built.block)
    if mode.transmitter.messages:
        unsent = iter(demo.messages)
        built.block.modulator.feed_from(lambda: next(unsent, None), live=False)
    return inputs | _run(graph, Built(built.block, {SIGNAL: 0, **built.outputs}), {})


def receive_all(mode: Mode, signal: Signal, air: Array) -> tuple[dict[str, Array], list[Event]]:
    """Every output of the receiver by name, and its events."""
    streams, graph = mode.receiver.streams, Flowgraph()
    built = mode.receiver.build(signal, {}, frozenset(stream.name for stream in streams))
    events: list[Event] = []
    graph.connect(array_source(air), built.block)
    graph.msg_connect((built.block, "events"), (EventTap(events.append), "events"))
    collectors = {stream.name: Collector(ITEM_TYPES[stream.medium]) for stream in streams}
    for stream in streams:
        graph.connect(*stream_chain(graph, built, stream, stream.rate), collectors[stream.name])
    return _run(graph, built, collectors), events


def _run(graph: Flowgraph, built: Built, collectors: dict[str, Any]) -> dict[str, Array]:
    for name in built.outputs.keys() - collectors.keys():
        collectors[name] = Collector(built.block.output_types[built.outputs[name]])
        graph.connect((built.block, built.outputs[name]), collectors[name])
    graph.run()
    graph.release()
    if graph.interrupted:
        raise KeyboardInterrupt
    return {name: collector.items() for name, collector in collectors.items()}
