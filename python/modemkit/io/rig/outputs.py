"""The OUTPUT of a transmitter: any other sink, but a sound card or a serial line is keyed."""

from collections.abc import Callable
from contextlib import closing

from ...errors import RefusalError
from .. import sound_card
from ..endpoints import Sink, on_sound_card, open_dial, plan_sink
from ..files import Files
from ..radios.settings import USUAL_TIME_LIMIT
from ..signals import Hints, Signal
from . import key_line
from .blocks import USUAL_LEAD, KeyedSoundCard, check_timing
from .ptt import Ptt
from .switches import SERIAL_LINES, open_switch


def plan_transmitter(
    files: Files,
    spec: str,
    hints: Hints,
    default_rate: Callable[[bool], float],
    is_on_off: bool = False,
) -> Sink:
    """Only a signal that `is_on_off` can go to a serial line."""
    if spec.startswith(tuple(f"{line}:" for line in SERIAL_LINES)):
        if not is_on_off:
            raise RefusalError(f"Only Morse can key {spec}; name audio:, and give this as --ptt.")
        return _plan_key_line(files, spec, hints)
    if not spec.startswith(sound_card.PREFIX):
        return plan_sink(files, spec, hints, default_rate)
    signal, device = on_sound_card(spec, hints)
    dial = None if signal.is_iq else open_dial(files, hints, may_tune=True)
    time_limit = hints.radio.get("time_limit", USUAL_TIME_LIMIT if hints.transceiver else 0)
    block = KeyedSoundCard(device, signal, time_limit=time_limit, **hints.transceiver)
    files.callback(block.close)
    return Sink(block, spec, signal, dial, is_transceiver=True)


def _plan_key_line(files: Files, spec: str, hints: Hints) -> Sink:
    rig, ptt = hints.transceiver.get("rig", ""), hints.transceiver.get("ptt", "")
    if ptt == spec:
        raise RefusalError(f"{spec} cannot be both the key and the PTT; use the other line.")
    dial = open_dial(files, hints, may_tune=True)
    lead = hints.transceiver.get("lead", USUAL_LEAD)
    time_limit = hints.radio.get("time_limit", USUAL_TIME_LIMIT)
    check_timing(lead, time_limit)
    key = files.enter_context(closing(Ptt(open_switch(spec))))
    send = files.enter_context(closing(Ptt(open_switch(ptt, rig))))
    block = key_line.KeyLine(key, send, lead, time_limit)
    return Sink(block, spec, Signal(key_line.RATE, is_iq=True), dial, is_transceiver=True)
