"""Scanning: sweeping a radio over a range, or watching a stream that cannot be tuned."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..blocks.survey.scanner import scanner
from ..errors import RefusalError
from ..io.endpoints import Source
from ..io.radios.devices import names_a_tunable_radio, parse_device
from ..io.radios.drivers import held_seconds
from ..io.radios.rtl_tcp_driver import retune_seconds
from ..io.signals import Hints
from ..survey.scanner.plan import plan_sweep
from ..survey.scanner.signals import USUAL_THRESHOLD_DB
from ..survey.scanner.sweeper import USUAL_SETTLE, Sweep
from .run import Run

_HIGHEST_RATE = 10e6  # Hz by default: USB 2 and a small computer keep up with that


@dataclass(frozen=True)
class ScanSettings:
    """As the scanner block's arguments."""

    low: float | None = None
    high: float | None = None
    resolution: float = 0
    dwell: float = 0
    settle: float | None = None  # by default, as long as the radio needs
    threshold: float = USUAL_THRESHOLD_DB
    sweeps: int | None = None  # by default, one of a radio and all of anything else


def hints_for_scanning(spec: str, hints: Hints, settings: ScanSettings) -> Hints:
    """With which to open a source: a radio is at the sweep's first tuning."""
    if not names_a_tunable_radio(spec):
        return hints
    low, high = settings.low, settings.high
    if low is None or high is None:
        raise RefusalError("Sweeping a radio needs a range; give it with --from and --to.")
    if hints.centre is not None:
        raise RefusalError("A radio is swept from --from to --to; leave out --centre.")
    device = parse_device(spec, hints.radio.get("backend", "soapy"))
    rate = hints.rate or device.rate_for(min(high - low, _HIGHEST_RATE / 2.5))
    plan = plan_sweep(rate, low, high, settings.resolution, device.profile.passband(rate))
    return replace(hints, rate=rate, centre=plan.tunings[0].centre)


class Scan:
    """`on_sweep` is called in a thread of the flowgraph."""

    def __init__(self, run: Run, settings: ScanSettings, on_sweep: Callable[[Sweep], None]) -> None:
        source = run.source
        assert source
        usual_sweeps = 1 if source.tune else 0
        block = scanner(
            source.signal.rate,
            settings.low,
            settings.high,
            settings.resolution,
            settings.dwell,
            _usual_settle(source) if settings.settle is None else settings.settle,
            settings.threshold,
            usual_sweeps if settings.sweeps is None else settings.sweeps,
            centre=None if source.tune else source.signal.centre or 0,
            tune=source.tune,
            on_sweep=on_sweep,
            passband=source.device.profile.passband(source.signal.rate) if source.device else 0,
        )
        self._sweeper = block.sweeper
        if source.tune:
            # A range that the radio cannot reach is refused now, and not minutes into the sweep.
            source.tune(self._sweeper.plan.tunings[-1].centre)
        run.graph.connect(run.head, block)

    @property
    def progress(self) -> float:
        """The share of this sweep that is done."""
        return self._sweeper.tunings_done / len(self._sweeper.plan.tunings)

    @property
    def centre(self) -> float:
        """Of the tuning that is being measured."""
        return self._sweeper.plan.tunings[self._sweeper.tunings_done].centre


def _usual_settle(source: Source) -> float:
    device, rate = source.device, source.signal.rate
    if device and device.backend == "rtltcp":
        return retune_seconds(rate)
    return USUAL_SETTLE + (held_seconds(device, rate) if device else 0)
