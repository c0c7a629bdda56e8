"""Listening to each signal that a scan found, to name it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from gnuradio import blocks, gr

from ..arrays import Array
from ..blocks.base import StreamBlock
from ..blocks.endpoints import Collector
from ..blocks.tuning import tuner
from ..io.endpoints import open_source
from ..io.radios.devices import names_a_tunable_radio
from ..io.signals import Hints, Signal
from ..modes.skimmer_block import all_listeners
from ..survey.scanner.identity import UNKNOWN, Identity, identify, listening_rate
from ..survey.scanner.summary import Sighting
from .run import Run, Runner

_AT_ONCE = 12  # signals from one reading of a file
_START_UP_SECONDS = 0.5  # of a radio that has just been opened


def identities(
    spec: str,
    hints: Hints,
    swept: Signal,
    sightings: Sequence[Sighting],
    seconds: float,
    runner: Runner,
) -> Iterator[Identity]:
    """One for each sighting in turn, until the user interrupts."""
    is_radio, listeners = names_a_tunable_radio(spec), all_listeners()
    step = 1 if is_radio else _AT_ONCE
    for first in range(0, len(sightings), step):
        batch = sightings[first : first + step]
        rates = [
            listening_rate(s.found, None if swept.centre is None else s.found.freq) for s in batch
        ]
        collectors = [Collector(np.complex64) for _ in batch]
        if any(rates):
            with Run() as run:
                tuned = (
                    replace(hints, freq=batch[0].found.freq, width=rates[0]) if is_radio else hints
                )
                signal = run.start_from(open_source(run.files, spec, tuned)).signal
                starts = [_START_UP_SECONDS if is_radio else each.first_time for each in batch]
                # One head for all: the first of several to finish would end the shared stream.
                gate = blocks.head(
                    gr.sizeof_gr_complex, round((max(starts) + seconds) * signal.rate)
                )
                run.graph.connect(run.head, gate)
                for sighting, start, rate, collector in zip(
                    batch, starts, rates, collectors, strict=True
                ):
                    if rate:
                        chain = _excerpt(signal, sighting.found.freq, rate, start, seconds)
                        run.graph.connect(gate, *chain, collector)
                status = f"listening to signal {first + 1} of {len(sightings)}"
                runner(run, partial(str, status))
            if run.graph.interrupted:
                return
        for sighting, rate, collector in zip(batch, rates, collectors, strict=True):
            width = sighting.found.width
            yield identify(collector.items(), rate, width, listeners) if rate else UNKNOWN


class _Slice(StreamBlock):
    """Passes the samples from `first` up to `end`, and takes the rest without passing them."""

    def __init__(self, first: int, end: int) -> None:
        super().__init__(np.complex64, [np.complex64])
        self._edges = first, end

    def process(self, items: Array) -> None:
        first, end = (max(0, edge - self.items_processed) for edge in self._edges)
        self.emit(items[first:end])


def _excerpt(signal: Signal, freq: float, rate: int, start: float, seconds: float) -> list[object]:
    return [
        _Slice(round(start * signal.rate), round((start + seconds) * signal.rate)),
        tuner(signal.rate, rate, "iq", freq - (signal.centre or 0)),
    ]
