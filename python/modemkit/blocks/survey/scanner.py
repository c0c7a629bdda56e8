"""Sweeping a radio over a range."""

from collections.abc import Callable, Sequence

import numpy as np
import pmt

from ...arrays import Array
from ...errors import RefusalError, require_range
from ...survey.scanner.plan import plan_fixed, plan_sweep
from ...survey.scanner.signals import USUAL_THRESHOLD_DB
from ...survey.scanner.sweeper import USUAL_SETTLE, Sweep, Sweeper, spot
from ..base import WORK_DONE
from ..pdus import Decoder

_CMD, _SPECTRUM = pmt.intern("cmd"), pmt.intern("spectrum")


class scanner(Decoder):
    """A radio's I/Q in; a spot on `events` for each signal, and each sweep on `spectrum`.

    It tunes the radio from `low` to `high` through its `cmd` port or, if that is given, by calling
    `tune`. A stream with a `centre` stays there, and the range may then be None for all of it.
    It ends after `sweeps`, unless that is 0. `on_sweep` is called with each `Sweep`.
    `passband` is the width of the radio's IF filter, where that is narrow for its rate.
    """

    def __init__(
        self,
        samp_rate: float = 2.4e6,
        low: float | None = 87.5e6,
        high: float | None = 108e6,
        resolution: float = 0,
        dwell: float = 0,
        settle: float = USUAL_SETTLE,
        threshold: float = USUAL_THRESHOLD_DB,
        sweeps: int = 0,
        centre: float | None = None,
        tune: Callable[[float], None] | None = None,
        on_sweep: Callable[[Sweep], None] | None = None,
        passband: float = 0,
    ) -> None:
        super().__init__(np.complex64)
        require_range("number of sweeps", sweeps, 0, 1e9)
        if centre is not None:
            plan, tune = plan_fixed(samp_rate, centre, low, high, resolution), None
        elif low is None or high is None:
            raise RefusalError("Sweeping a radio needs both ends of the range.")
        else:
            plan = plan_sweep(samp_rate, low, high, resolution, passband)
            tune = tune or self._ask_for
        self.sweeper = Sweeper(plan, tune, dwell, settle, threshold)
        self.set_threshold = self.sweeper.set_threshold
        self._sweeps_left, self._on_sweep = sweeps or np.inf, on_sweep
        self.message_port_register_out(_CMD)
        self.message_port_register_out(_SPECTRUM)

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        return super().step(inputs, outputs) if self._sweeps_left else WORK_DONE

    def process(self, items: Array) -> None:
        self._report(self.sweeper.process(items))

    def finish(self) -> None:
        self._report(self.sweeper.finish())

    def _ask_for(self, centre: float) -> None:
        self.message_port_pub(_CMD, pmt.to_pmt({"freq": float(centre)}))

    def _report(self, sweeps: list[Sweep]) -> None:
        for sweep in sweeps[: int(min(len(sweeps), self._sweeps_left))]:
            self._sweeps_left -= 1
            if self._on_sweep:
                self._on_sweep(sweep)
            self.publish(spot(found, sweep.time) for found in sweep.signals)
            if not pmt.is_null(self.message_subscribers(_SPECTRUM)):
                axis = {"time": sweep.time, "start": float(sweep.start), "step": sweep.bin_hz}
                levels = pmt.init_f32vector(len(sweep.levels), sweep.levels.tolist())
                self.message_port_pub(_SPECTRUM, pmt.cons(pmt.to_pmt(axis), levels))
