"""One signal, cut out of the passband and decoded."""

from collections.abc import Sequence

from ...arrays import Array, Bits, Complexes
from ...dsp.downconverter import Downconverter
from ...events import Event
from .arbiter import Arbiter
from .demodulator import Demodulator
from .waveform import SAMPLE_RATE, Variant

_FILTER = {"span": 12, "beta": 9}  # flat to 4 times the baud rate, and 90 dB down at 12


class NarrowChannel:
    """Takes frames of 8 kHz samples from `time` on. Keeps its results until asked.

    The `variants` have one speed.
    """

    def __init__(
        self, variants: Sequence[Variant], language: bool, freq: float, time: float
    ) -> None:
        self.baud = variants[0].baud
        self.freq = self.heard_at = freq  # where it is tuned, and where it last found a signal
        self.last_active = time  # when it was made, or last had a signal
        self.events: list[Event] = []
        self.symbols: list[tuple[Complexes, Bits]] = []

        factor = SAMPLE_RATE // variants[0].narrow_rate
        self._narrower = Downconverter(SAMPLE_RATE, freq, factor, **_FILTER)
        self._arbiter = Arbiter(variants, language, freq, time - self._narrower.delay)

    @property
    def demodulator(self) -> Demodulator:
        return self._arbiter.leader

    def process(self, frame: Array) -> None:
        self._keep(self._arbiter.process(self._narrower.process(frame)))

    def finish(self) -> None:
        self._keep(self._arbiter.finish())

    def forget(self) -> None:
        self.events, self.symbols = [], []

    def _keep(self, events: list[Event]) -> None:
        self.events += events
        self.symbols += self._arbiter.take_symbols()
        if events:
            self.heard_at, self.last_active = events[-1].freq or 0, events[-1].time
