"""One mode's receiver, with its sound, its events, and its symbols, eye or tones."""

from collections.abc import Callable

from ...arrays import Array
from ...events import Event
from ...flows.listening import Listening
from ...io.signals import Signal
from ..tuning import Tuning
from .session import FedSession
from .streams import Hub

SYMBOLS_KEPT = 400
TONES_KEPT = 600  # samples: a character or two


class ReceptionSession(FedSession):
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
        self.tones: Hub | None = None
        self.samples_per_symbol = 1  # in the eye
        self._on_event, self._on_sound = on_event, on_sound
        self._listening: Listening | None = None

    def adjust(self, tuning: Tuning, stream: Signal) -> bool:
        """Follow a change while running. Returns False if that takes a new reception."""
        old, new, signal = self.tuning.all_settings, tuning.all_settings, tuning.place_in(stream)
        is_same = (tuning.mode, signal.sideband) == (self.tuning.mode, self.signal.sideband)
        if not (is_same and (listening := self._listening) and old.keys() <= new.keys()):
            return False
        changed = {name: value for name, value in new.items() if value != old.get(name)}
        if not listening.change(changed, signal.offset):
            return False
        self.tuning, self.signal = tuning, signal
        return True

    def wire_source(self) -> None:
        mode, settings = self.tuning.mode, self.tuning.all_settings
        listening = Listening(self.run, mode, settings, self._report, self._play)
        self.samples_per_symbol = listening.samples_per_symbol

        def watched(output: str, kept: int) -> Hub | None:
            hub = Hub(kept)
            return hub if listening.watch(output, hub.put) else None

        self.symbols, self.tones = watched("symbols", SYMBOLS_KEPT), watched("tones", TONES_KEPT)
        self.eye = watched("eye", SYMBOLS_KEPT * self.samples_per_symbol)
        self._listening = listening

    def clean_up(self) -> None:
        super().clean_up()
        self._listening = None

    def _play(self, sound: Array) -> None:
        if not self.is_stopping:
            self._on_sound(sound)

    def _report(self, event: Event) -> None:
        if not self.is_stopping:
            self._on_event(event)
