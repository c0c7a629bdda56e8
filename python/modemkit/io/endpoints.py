"""The INPUT and OUTPUT of a command, as blocks."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Bits
from ..blocks.endpoints import CallSink, CallSource
from . import sigmf, sound_card
from .bits import BitFile
from .byte_input import ByteInput
from .files import Files
from .recordings import Recording
from .signals import Hints, Signal
from .text import TextReader
from .writers import plan_recording

_RADIO = re.compile(r"hackrf|rad1[o0]|rtlsdr|sdrplay|(soapy|osmosdr|rtltcp):.*")


@dataclass(frozen=True)
class Source:
    block: Any
    name: str
    signal: Signal
    length: int | None = None  # in items; None for a live source
    could_be_iq: bool = False  # two channels that were taken for stereo


@dataclass(frozen=True)
class Sink:
    block: Any
    name: str
    signal: Signal

    @property
    def is_live(self) -> bool:
        return not isinstance(self.block, CallSink)


def open_source(files: Files, spec: str, hints: Hints) -> Source:
    _refuse_radio(spec)
    if spec.startswith(sound_card.PREFIX):
        signal, device = _on_sound_card(spec, hints)
        return Source(sound_card.SoundCardSource(device, signal, hints.channel), spec, signal)
    recording = Recording(spec, hints)
    _adopt(files, recording.stream)
    if sigmf.is_sigmf(spec) and (meta := Path(sigmf.paths(spec)[0])).exists():
        files.note_input(str(meta), meta.stat())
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
    reader, unsent = TextReader(open_bytes(files, path)), bytearray()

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


def plan_sink(files: Files, spec: str, hints: Hints, default_rate: Callable[[bool], float]) -> Sink:
    """`default_rate` is for a file whose name gives none, and is told whether that is I/Q."""
    _refuse_radio(spec)
    if spec.startswith(sound_card.PREFIX):
        signal, device = _on_sound_card(spec, hints)
        return Sink(sound_card.SoundCardSink(device, signal), spec, signal)
    signal, write = plan_recording(files, spec, hints, default_rate)
    return Sink(CallSink(signal.item_type, write), spec, signal)


def plan_bit_sink(files: Files, path: str, bit_rate: float) -> Sink:
    output = files.output(path)
    block = CallSink(np.uint8, lambda bits: output.write(bits.tobytes()))
    return Sink(block, path, Signal(bit_rate))


def _adopt(files: Files, stream: ByteInput) -> None:
    files.callback(stream.close)
    files.note_input(stream.name, stream.identity)


def _on_sound_card(spec: str, hints: Hints) -> tuple[Signal, str]:
    signal = Signal.tuned(hints.rate or sound_card.USUAL_RATE, bool(hints.is_iq), None, hints)
    return signal, spec.removeprefix(sound_card.PREFIX)


def _refuse_radio(spec: str) -> None:
    if _RADIO.fullmatch(spec):
        raise ValueError(
            f"{spec} is a radio, which this version cannot open; use an I/Q file or a pipe."
        )
