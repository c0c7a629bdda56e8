"""The INPUT and OUTPUT of a command, as blocks."""

import logging
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Bits
from ..blocks.endpoints import CallSink, CallSource
from ..errors import RefusalError
from ..events import Event
from . import sound_card
from .bits import BitFile
from .byte_input import ByteInput
from .files import Files
from .radios.devices import Device, names_a_radio, parse_device
from .radios.settings import tune_aside
from .recordings import Recording
from .rig.dial import Dial
from .signals import Hints, Signal
from .text import TextReader
from .writers import plan_recording

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Source:
    block: Any
    name: str
    signal: Signal
    length: int | None = None  # in items; None for a live source
    could_be_iq: bool = False  # two channels that were taken for stereo
    device: Device | None = None  # of a radio
    tune: Callable[[float], None] | None = None  # moves the centre, if it can be moved
    dial: Dial | None = None  # of the transceiver that it comes from
    is_transceiver: bool = False

    def locate(self, event: Event) -> Event:
        """From an event's `absolute_frequency` to the radio frequency, if only a rig knows that."""
        return self.dial.locate(event, self.signal.is_iq) if self.dial else event


@dataclass(frozen=True)
class Sink:
    block: Any
    name: str
    signal: Signal
    dial: Dial | None = None
    is_transceiver: bool = False  # its block is keyed for each burst, and knows if it `is_on_air`

    @property
    def is_live(self) -> bool:
        return not isinstance(self.block, CallSink)

    @property
    def is_on_air(self) -> bool:
        return self.is_transceiver and self.block.is_on_air


def open_source(files: Files, spec: str, hints: Hints) -> Source:
    source = _open_samples(files, spec, hints)
    if not hints.transceiver or source.signal.centre is not None:
        return source
    dial = open_dial(files, hints, may_tune=not source.signal.is_iq)
    return replace(source, dial=dial, is_transceiver=True)


def open_dial(files: Files, hints: Hints, may_tune: bool) -> Dial | None:
    """Of any rig in `hints`. It is tuned to their `freq` when nothing more can be refused."""
    if not (rig := hints.transceiver.get("rig")):
        return None
    dial = Dial(rig)
    files.callback(dial.close)

    def start() -> None:
        if may_tune and hints.freq is not None:
            dial.tune(hints.freq)
        dial.start()

    files.when_opening(start, lambda: None)
    return dial


def _open_samples(files: Files, spec: str, hints: Hints) -> Source:
    if names_a_radio(spec):
        block, device, signal = _open_radio(files, spec, hints, transmit=False)
        tune = block.set_freq if device.profile.is_tunable else None
        return Source(block, spec, signal, device=device, tune=tune)
    if spec.startswith(sound_card.PREFIX):
        signal, card = on_sound_card(spec, hints)
        block = sound_card.SoundCardSource(card, signal, hints.channel)
        files.callback(block.close)
        return Source(block, spec, signal)
    recording = Recording(spec, hints)
    files.callback(recording.close)
    files.note_input(recording.stream.name, recording.stream.identity)
    if companion := recording.companion:
        files.note_input(str(companion), companion.stat())
    signal = recording.signal
    block = CallSource(signal.item_type, recording.read)
    could_be_iq = recording.is_mixed_from_two_channels and hints.is_iq is None
    return Source(block, recording.stream.name, signal, recording.length, could_be_iq)


def open_bit_source(files: Files, path: str, bit_rate: float) -> Source:
    bits = BitFile(path)
    _adopt(files, bits.stream)
    return Source(CallSource(np.uint8, bits.read), bits.stream.name, Signal(bit_rate), bits.length)


def open_bytes(files: Files, path: str, may_be_typed: bool = False) -> ByteInput:
    stream = ByteInput(path, may_be_typed)
    _adopt(files, stream)
    return stream


def open_text_source(files: Files, path: str) -> Source:
    """The text as a stream of UTF-8 bytes."""
    reader, unsent = TextReader(open_bytes(files, path), warns=False), bytearray()

    def read(most: int) -> Bits | None:
        if not unsent:
            if (text := reader.read()) is None:
                return None
            unsent.extend(text.encode())
        piece = np.frombuffer(unsent[:most], np.uint8)
        del unsent[:most]
        return piece

    return Source(
        CallSource(np.uint8, read), reader.stream.name, Signal(math.inf), reader.stream.size
    )


def plan_sink(
    files: Files,
    spec: str,
    hints: Hints,
    default_rate: Callable[[bool], float] = lambda is_iq: sound_card.USUAL_RATE,
) -> Sink:
    """`default_rate` is for a file whose name gives none, and is told whether that is I/Q."""
    if names_a_radio(spec):
        block, _, signal = _open_radio(files, spec, hints, transmit=True)
        return Sink(block, spec, signal)
    if spec.startswith(sound_card.PREFIX):
        signal, card = on_sound_card(spec, hints)
        block = sound_card.SoundCardSink(card, signal)
        files.callback(block.close)
        return Sink(block, spec, signal)
    signal, write = plan_recording(files, spec, hints, default_rate)
    return Sink(CallSink(signal.item_type, write), spec, signal)


def plan_bit_sink(files: Files, path: str, bit_rate: float) -> Sink:
    output = files.output(path)
    block = CallSink(np.uint8, lambda bits: output.write(bits.tobytes()))
    return Sink(block, path, Signal(bit_rate))


def warn_of_unused_hints(end: Source | Sink, hints: Hints) -> None:
    name, signal = end.name, end.signal
    is_keyed = isinstance(end, Sink) and end.is_transceiver
    if hints.radio.keys() - ({"time_limit"} if is_keyed else set()) and not names_a_radio(name):
        log.warning(f"{name} is no radio, so the radio's options have no effect.")
    if hints.transceiver and not end.is_transceiver:
        log.warning(f"{name} is no transceiver, so the transceiver's options have no effect.")
    if signal.is_iq:
        return
    if end.dial and hints.sideband != "upper":
        log.warning("--sideband has no effect with --rig; the rig's own mode counts.")
    if not end.dial and (hints.freq is not None or hints.sideband != "upper"):
        log.warning("--freq and --sideband have no effect on audio, where the radio sets them.")


def _adopt(files: Files, stream: ByteInput) -> None:
    files.callback(stream.close)
    files.note_input(stream.name, stream.identity)


def on_sound_card(spec: str, hints: Hints) -> tuple[Signal, str]:
    signal = Signal.tuned(hints.rate or sound_card.USUAL_RATE, bool(hints.is_iq), None, hints)
    return signal, spec.removeprefix(sound_card.PREFIX)


def _open_radio(
    files: Files, spec: str, hints: Hints, transmit: bool
) -> tuple[Any, Device, Signal]:
    from .radios.blocks import radio_sink, radio_source

    device = parse_device(spec, hints.radio.get("backend", "soapy"), transmit)
    if hints.is_iq is False:
        raise RefusalError(f"{spec} is a radio, and sound is wanted here; name a file or audio:.")
    if hints.freq is None and hints.centre is None and device.profile.needs_frequency:
        doing = "Transmitting" if transmit else f"The {device.profile.label}"
        raise RefusalError(f"{doing} needs a frequency; give it with --freq.")
    rate = hints.rate or device.rate_for(hints.width or 0)
    make = radio_sink if transmit else radio_source

    def open_with(offset: float | None) -> tuple[Any, Signal]:
        signal = Signal.tuned(rate, True, None, replace(hints, offset=offset))
        # The receiver or transmitter has a mixer anyway, so the radio's own is not needed.
        return make(spec, rate, signal.centre or 0, aside=0, **hints.radio), signal

    if transmit or hints.asks_for_tuning:
        block, signal = open_with(hints.offset if hints.asks_for_tuning else 0)
    else:
        block, signal = tune_aside(device.aside_for(rate, hints.width or rate), open_with)
    files.callback(block.close)
    return block, device, signal
