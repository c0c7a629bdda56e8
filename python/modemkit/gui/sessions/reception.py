"""One mode's receiver, with its sound, its events, and its symbols or eye."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Array
from ...blocks.endpoints import CallSink
from ...blocks.pdus import EventTap
from ...blocks.resampler import resampling
from ...errors import RefusalError
from ...events import Event
from ...flows.wiring import ITEM_TYPES, drain_stream
from ...io import sound_card
from ...io.files import Files
from ...io.signals import Signal
from ...modes import mode_named, monitor_of
from ...modes.entry import Built, Mode
from ..tuning import Tuning
from .session import FedSession
from .streams import Hub

SOUND = Signal(sound_card.USUAL_RATE, is_stereo=True)  # as all sound leaves a reception
SYMBOLS_KEPT = 400


class Reception(FedSession):
    """`on_event` and `on_sound` are called in the flowgraph's threads."""

    def __init__(
        self,
        tuning: Tuning,
        stream: Signal,
        on_event: Callable[[Event], None],
        on_sound: Callable[[Array], None],
    ) -> None:
        super().__init__(tuning.place_in(stream), "receiver")
        self.tuning = tuning
        self.symbols: Hub | None = None
        self.eye: Hub | None = None
        self.samples_per_symbol = 1  # in the eye
        self._on_event, self._on_sound = on_event, on_sound
        self._receivers: list[Any] = []  # the mode's, and any beside it

    def adjust(self, tuning: Tuning, stream: Signal) -> bool:
        """Follow a change while running. Returns False if that takes a new reception."""
        old, new, signal = self.tuning.all_settings, tuning.all_settings, tuning.place_in(stream)
        is_same = (tuning.mode, signal.sideband) == (self.tuning.mode, self.signal.sideband)
        if not (is_same and self._receivers and old.keys() <= new.keys()):
            return False
        changed = {name: value for name, value in new.items() if value != old.get(name)}
        if not all(hasattr(self._receivers[0], f"set_{name}") for name in changed):
            return False
        for name, value in changed.items():
            getattr(self._receivers[0], f"set_{name}")(value)
        if signal.offset != self.signal.offset:
            for receiver in self._receivers:
                receiver.set_offset(signal.offset)
        self.tuning, self.signal = tuning, signal
        return True

    def wire_from(self, source: Any, files: Files) -> None:
        mode = self.tuning.mode
        if not (self.signal.is_iq or mode.audio_rate):
            raise RefusalError(f"{mode.name.upper()} needs I/Q; choose another mode for audio.")
        receivers = [self._build(mode, self.tuning.all_settings, source)]
        self._listen_to(receivers[0])
        if mode.receiver.companion:
            companion = mode_named(mode.receiver.companion)
            receivers.append(companion.receiver.build(self.signal, {}, frozenset()))
            self.graph.connect(source, receivers[-1].block)
            self._listen_to(receivers[-1])
        if not mode.receiver.sound and self.signal.is_iq:
            monitor = monitor_of(mode, self.signal.sideband)
            receivers.append(self._build(monitor, {}, source))
        elif not mode.receiver.sound:
            to_card_rate = resampling(np.float32, self.signal.rate, SOUND.rate)
            self.graph.connect(source, *to_card_rate, CallSink(np.float32, self._play))
        self._receivers = [receiver.block for receiver in receivers]

    def clean_up(self) -> None:
        super().clean_up()
        self._receivers = []

    def _build(self, mode: Mode, settings: dict[str, Any], source: Any) -> Built:
        sound = mode.receiver.sound
        wanted = frozenset(["eye", sound.name] if sound else ["eye"])
        built = mode.receiver.build(self.signal, settings, wanted)
        self.graph.connect(source, built.block)
        if sound:
            sink = CallSink(ITEM_TYPES[sound.medium], self._play)
            drain_stream(self.graph, built, sound, SOUND.rate, sink)
        return built

    def _listen_to(self, receiver: Built) -> None:
        self.graph.msg_connect((receiver.block, "events"), (EventTap(self._report), "events"))
        if (port := receiver.outputs.get("symbols")) is not None:
            self.symbols = Hub(SYMBOLS_KEPT)
            self.graph.connect((receiver.block, port), CallSink(np.complex64, self.symbols.put))
        if (port := receiver.outputs.get("eye")) is not None:
            self.samples_per_symbol = receiver.samples_per_symbol
            self.eye = Hub(SYMBOLS_KEPT * self.samples_per_symbol)
            self.graph.connect((receiver.block, port), CallSink(np.float32, self.eye.put))

    def _play(self, sound: Array) -> None:
        if not self.is_stopping:
            self._on_sound(sound if np.iscomplexobj(sound) else sound * np.complex64(1 + 1j))

    def _report(self, event: Event) -> None:
        if event.freq is not None:
            event = replace(event, freq=self.signal.absolute_frequency(event.freq))
        if not self.is_stopping:
            self._on_event(event)
