"""From samples to sweeps."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...dsp.periodogram import LOBE_BINS, Periodogram
from ...errors import require_range
from ...events import Event, Kind
from .plan import Plan
from .signals import LEAST_POWER, USUAL_THRESHOLD_DB, Found, find_signals
from .staleness import StaleSamples

MODE = "scan"
USUAL_SETTLE = 0.1  # s

_RADIO_DWELL, _FIXED_DWELL = 0.05, 1.0  # s
LEAST_FRAMES = 24  # with fewer, noise alone passes the usual threshold


@dataclass(frozen=True)
class Sweep:
    time: float  # s from the start of the input to that of the sweep
    start: float  # Hz, the middle of the first bin
    bin_hz: float
    levels: Array  # dBFS in each bin
    samples: int  # that went into each
    signals: list[Found]

    @property
    def frequencies(self) -> Array:
        return self.start + self.bin_hz * np.arange(len(self.levels))


def spot(found: Found, time: float, **fields: object) -> Event:
    fields = {"width": found.width, "level": found.level, **fields}
    return Event(MODE, Kind.SPOT, time, found.freq, found.snr, fields=fields)


class Sweeper:
    """Takes I/Q and gives sweeps, one after another.

    `tune` moves the radio's centre; without it the stream is taken to stay where it is. Each
    tuning is given `settle` seconds to take effect, and then measured for `dwell`.
    """

    def __init__(
        self,
        plan: Plan,
        tune: Callable[[float], None] | None = None,
        dwell: float = 0,
        settle: float = USUAL_SETTLE,
        threshold: float = USUAL_THRESHOLD_DB,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        require_range("dwell", dwell, 0, 3600, "s")
        require_range("settling time", settle, 0, 60, "s")
        self.set_threshold(threshold)
        self.plan, self._tune = plan, tune
        dwell = dwell or (_RADIO_DWELL if tune else _FIXED_DWELL)
        self._dwell = max(round(dwell * plan.samp_rate), (LEAST_FRAMES + 1) * plan.fft_size // 2)
        self._stale = StaleSamples(plan.samp_rate, settle, clock)
        self._spectrum = Periodogram(plan.fft_size)
        self._power = np.zeros(plan.bins)
        self._centre: float | None = None
        self._position = self._sweep_start = self._measured = 0  # in samples
        self.tunings_done = 0  # of this sweep

    def set_threshold(self, threshold: float) -> None:
        require_range("threshold", threshold, 1, 100, "dB")
        self._threshold = threshold

    def process(self, samples: Array) -> list[Sweep]:
        self._stale.note_arrival(len(samples))
        sweeps = []
        while len(samples):
            self._retune()
            is_waiting = self._tune and not self._measured
            stale = max(0, self._stale.first_fresh() - self._position) if is_waiting else 0
            fresh = samples[stale:][: self._dwell - self._measured]
            self._spectrum.add(fresh)
            self._measured += len(fresh)
            self._position += min(stale + len(fresh), len(samples))
            samples = samples[stale + len(fresh) :]
            if self._measured == self._dwell:
                sweeps += self._end_tuning()
        return sweeps

    def finish(self) -> list[Sweep]:
        """The rest of a fixed stream is a sweep too."""
        return self._end_tuning() if self._spectrum.frames and not self._tune else []

    def _retune(self) -> None:
        centre = self.plan.tunings[self.tunings_done].centre
        if self._tune and centre != self._centre:
            self._tune(centre)
            self._stale.note_retune()
            self._centre = centre

    def _end_tuning(self) -> list[Sweep]:
        power, middle = _without_spike(self._spectrum.mean()), self.plan.fft_size // 2
        for piece in self.plan.tunings[self.tunings_done].pieces:
            self._power[piece.first :][: piece.count] = power[middle + piece.offset :][
                : piece.count
            ]
        self.tunings_done = (self.tunings_done + 1) % len(self.plan.tunings)
        sweeps = [] if self.tunings_done else [self._end_sweep()]
        self._spectrum.clear()
        self._measured = 0
        return sweeps

    def _end_sweep(self) -> Sweep:
        start, bin_hz = self.plan.start, self.plan.bin_hz
        power = np.maximum(self._power, LEAST_POWER)
        signals = find_signals(power, start, bin_hz, self._spectrum.frames, self._threshold)
        levels = (10 * np.log10(power)).astype(np.float32)
        began, self._sweep_start = self._sweep_start / self.plan.samp_rate, self._position
        return Sweep(began, start, bin_hz, levels, self._measured, signals)


def _without_spike(power: Array) -> Array:
    """Bridges the centre, which only a stream that cannot be tuned has to use."""
    middle = len(power) // 2
    below, above = middle - LOBE_BINS, middle + LOBE_BINS
    bridge = np.linspace(power[below], power[above], above - below + 1)
    power[below : above + 1] = np.minimum(power[below : above + 1], bridge)
    return power
