"""BPSK or QPSK: both idle alike, so only the text of an over tells which it is."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from ...arrays import Array, Bits, Complexes
from ...events import Event
from .demodulator import Demodulator
from .waveform import Variant

_KEPT_PIECES = 24  # of input, which cover the time that it takes to find that an over has ended


class Arbiter:
    """A `Demodulator` for each of `variants`, which have one speed, and the results of one.

    The first to give text leads, and the others rest until its over ends. Takes a quarter of a
    second at a time.
    """

    def __init__(
        self, variants: Sequence[Variant], language: bool, freq: float, time: float
    ) -> None:
        self._variants, self._language, self._freq, self._time = variants, language, freq, time
        self.leader, *self._rivals = (Demodulator(v, language, freq, time) for v in variants)
        self._pieces: deque[Array] = deque(maxlen=_KEPT_PIECES)
        self._symbols: list[tuple[Complexes, Bits]] = []

    def process(self, samples: Array) -> list[Event]:
        self._pieces.append(samples)
        self._time += len(samples) / self.leader.variant.narrow_rate
        events = self._judge({each: each.process(samples) for each in (self.leader, *self._rivals)})
        if events and not self.leader.in_sync and not self._rivals:
            events += self._wake_rivals(events[-1].time)
        return events

    def finish(self) -> list[Event]:
        return self._judge({each: each.finish() for each in (self.leader, *self._rivals)})

    def take_symbols(self) -> list[tuple[Complexes, Bits]]:
        symbols, self._symbols = self._symbols, []
        return symbols

    def _judge(self, results: dict[Demodulator, list[Event]]) -> list[Event]:
        writers = [each for each, events in results.items() if any(e.text for e in events)]
        if writers:
            self.leader, self._rivals = max(writers, key=lambda each: each.fit), []
        elif not self.leader.in_sync:
            self.leader = next((each for each in self._rivals if each.in_sync), self.leader)
            self._rivals = [each for each in results if each is not self.leader]
        if results[self.leader] or self.leader.in_sync:
            self._symbols.append(self.leader.symbols())
        return results[self.leader]

    def _wake_rivals(self, since: float) -> list[Event]:
        """They start where the over ended, since a reply may have begun by now."""
        rate = self.leader.variant.narrow_rate
        kept = np.concatenate(self._pieces)
        missed = kept[max(len(kept) - round((self._time - since) * rate), 0) :]
        start = self._time - len(missed) / rate
        others = [variant for variant in self._variants if variant != self.leader.variant]
        self._rivals = [Demodulator(v, self._language, self._freq, start) for v in others]
        results = {rival: rival.process(missed) for rival in self._rivals}
        return self._judge({self.leader: [], **results})
