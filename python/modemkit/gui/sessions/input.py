"""The radio, sound card, file or simulated band that everything else listens to."""

import threading
import time

from ...arrays import Array
from ...blocks.endpoints import CallSink, CallSource
from ...io import sound_card
from ...io.endpoints import Source, open_source
from ...io.radios.devices import Device, names_a_radio, parse_device
from ...io.signals import Hints, Signal
from .session import Session
from .simulated_band import SIMULATED, open_simulated_band
from .streams import PIECE_SECONDS, Hub, buffer_items

_KEPT_SECONDS, _MOST_KEPT = 1.0, 1 << 21
_MOST_CATCHING_UP = 0.5  # seconds, after the machine was busy
_CLEAN_SHARE = 0.45  # of the sample rate either side of the centre; beyond, a radio rolls off
_PIPE_HASTE = 1.01  # a pipe from a radio has a clock of its own, and must not back up


class Input(Session):
    """Once it has started, `source`, `signal` and `hub` are there. It starts paused."""

    source: Source
    signal: Signal
    hub: Hub

    def __init__(self, spec: str, hints: Hints) -> None:
        super().__init__()
        self.spec, self.hints = spec, hints
        self.is_simulated = spec == SIMULATED
        self.is_sound_card = spec.startswith(sound_card.PREFIX)
        self.is_live = names_a_radio(spec) or self.is_sound_card
        self.holds_hardware = self.is_live
        self._flowing = threading.Event()
        self._due = 0.0

    @property
    def device(self) -> Device | None:
        backend = self.hints.radio.get("backend", "soapy")
        return parse_device(self.spec, backend) if names_a_radio(self.spec) else None

    @property
    def can_be_tuned(self) -> bool:
        return self.device is not None and self.device.profile.is_tunable

    @property
    def is_pipe(self) -> bool:
        return self.source.length is None and not (self.is_live or self.is_simulated)

    @property
    def centre(self) -> float:
        """On the scale of the dial, which counts from the centre where that is unknown."""
        return self.signal.centre or 0

    @property
    def clean_reach(self) -> float:
        """Hz either side of the centre."""
        rate = self.signal.rate
        passband = self.device.profile.passband(rate) if self.device else rate
        return min(_CLEAN_SHARE * rate, passband / 2)

    @property
    def seconds(self) -> float:
        """How long a file is, and 0 for anything else."""
        return (self.source.length or 0) / self.signal.rate

    @property
    def position(self) -> float:
        """In seconds."""
        return self.hints.start + self.hub.count / self.signal.rate

    @property
    def is_paused(self) -> bool:
        return not self._flowing.is_set()

    def pause(self, is_paused: bool) -> None:
        (self._flowing.clear if is_paused else self._flowing.set)()

    def stop(self) -> None:
        super().stop()
        self._flowing.set()

    def wire(self) -> None:
        files, graph = self.run.files, self.run.graph
        if self.is_simulated:
            source = open_simulated_band()
        else:
            source = open_source(files, self.spec, self.hints)
        self.source, self.signal = source, source.signal
        self.hub = Hub(min(round(_KEPT_SECONDS * self.signal.rate), _MOST_KEPT))
        files.callback(self.hub.close)
        gate = graph.gate(source.block)
        gate.set_min_output_buffer(0, buffer_items(self.signal.rate) * (8 if self.device else 1))
        if isinstance(source.block, CallSource):
            source.block.set_min_output_buffer(0, buffer_items(self.signal.rate))
        graph.connect(gate, CallSink(self.signal.item_type, self._hand_on))

    def _hand_on(self, items: Array) -> None:
        size = max(1, round(PIECE_SECONDS * self.signal.rate))
        for start in range(0, len(items), size):
            self._flowing.wait()
            if self.is_stopping:
                return
            piece = items[start : start + size]
            self.hub.put(piece, may_wait=not self.is_live)
            if not self.is_live:
                self._keep_time(len(piece) / self.signal.rate)
        if self.is_live and len(items) < size:
            time.sleep(PIECE_SECONDS / 2)  # for more to gather

    def _keep_time(self, seconds: float) -> None:
        now = time.monotonic()
        if now - self._due > _MOST_CATCHING_UP:
            self._due = now
        self._due += seconds / (_PIPE_HASTE if self.is_pipe else 1)
        time.sleep(max(0, self._due - now))
