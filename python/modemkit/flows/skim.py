"""Skimming: every station in a run's source, or in a part of it."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace

from ..blocks.pdus import EventTap
from ..blocks.resampler import USABLE_SHARE
from ..blocks.tuning import tuner
from ..errors import RefusalError
from ..events import Event
from ..io.radios.devices import names_a_tunable_radio
from ..io.signals import Hints, Signal
from ..modes.skimmer_block import skimmer
from ..survey.skimmer.coverage import is_broadcast_band
from ..survey.skimmer.skimmer import USUAL_MOST_SIGNALS
from ..units import format_hz
from .run import Run

log = logging.getLogger(__name__)

_RADIO_WIDTH = 160e3  # Hz: the Morse and data end of any band
_BROADCAST_WIDTH = 900e3  # Hz, for which every radio picks a rate of 2.4 MS/s or more
_RATE_STEP = 8000


def usual_width(spec: str, dial: float | None) -> float | None:
    """Hz to skim around the dial, or None for the whole stream. A radio gives more than a band."""
    is_too_wide = names_a_tunable_radio(spec) and not is_broadcast_band(dial, 0)
    return _RADIO_WIDTH if is_too_wide else None


def hints_for_skimming(spec: str, hints: Hints, width: float | None) -> Hints:
    """With which to open a source of which `width` will be skimmed."""
    if width is None and names_a_tunable_radio(spec):
        # That is FM, to which a spike does little harm, so the radio is tuned to the dial itself.
        offset = hints.offset if hints.asks_for_tuning else 0
        return replace(hints, width=_BROADCAST_WIDTH, offset=offset)
    return replace(hints, width=width)


def skim(
    run: Run,
    on_event: Callable[[Event], None],
    width: float | None = None,
    most_signals: int = USUAL_MOST_SIGNALS,
) -> tuple[float, float]:
    """`on_event` gets events with their absolute frequency, in a thread of the flowgraph.

    Returns the lowest and the highest such frequency that is skimmed.
    """
    assert run.source
    source, (signal, front_end) = run.source, _narrowed(run.signal, width)
    block = skimmer(signal.rate, signal.block_arguments["signal"], signal.centre, most_signals)

    def hand_on(event: Event) -> None:
        if count := event.fields.get("left_out"):
            log.warning(
                f"Too many signals: the weakest {count} are left out; see skim's --most-signals."
            )
        on_event(source.locate(signal.locate(event)))

    run.graph.connect(run.head, *front_end, block)
    run.graph.msg_connect((block, "events"), (EventTap(hand_on), "events"))
    if block.working_rate < signal.rate:
        kept = format_hz(2 * USABLE_SHARE * block.working_rate)
        log.warning(
            f"Only the middle {kept} are skimmed; skim's --freq and --width pick another part."
        )
    reach = min(signal.rate, block.working_rate) / 2
    return signal.absolute_frequency(-reach * signal.is_iq), signal.absolute_frequency(reach)


def _narrowed(signal: Signal, width: float | None) -> tuple[Signal, list[tuner]]:
    """What the skimmer is given, with its offset from the input's centre; and the way there."""
    if width and not signal.is_iq:
        raise RefusalError("--width applies to I/Q, and this is audio; leave it out.")
    rate = math.ceil(width / 2 / USABLE_SHARE / _RATE_STEP) * _RATE_STEP if width else math.inf
    if rate >= signal.rate:
        return Signal(signal.rate, signal.is_iq, signal.centre), []
    front_end = [tuner(signal.rate, rate, "iq", signal.offset)]
    if signal.centre is None:
        return Signal(rate, True, None, signal.offset), front_end
    return Signal(rate, True, signal.absolute_frequency(0)), front_end
