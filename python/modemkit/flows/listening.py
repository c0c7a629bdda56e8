"""Receiving for someone who listens and watches: any mode, with something to hear."""

import logging
from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..blocks.endpoints import CallSink
from ..blocks.resampler import resampling
from ..errors import RefusalError
from ..events import Event
from ..io import sound_card
from ..io.signals import Signal
from ..modes import mode_named, monitor_of
from ..modes.entry import Mode, Settings
from .reception import Reception
from .run import Run
from .wiring import ITEM_TYPES, stream_chain

log = logging.getLogger(__name__)

SOUND = Signal(sound_card.USUAL_RATE, is_stereo=True)  # as all sound leaves it


class Listening:
    """A mode's reception, its companion's, and a monitor's if it has no sound of its own.

    `on_event` and `on_sound` are called in the flowgraph's threads.
    """

    def __init__(
        self,
        run: Run,
        mode: Mode,
        settings: Settings,
        on_event: Callable[[Event], None],
        on_sound: Callable[[Array], None],
    ) -> None:
        self._run, self._on_sound = run, on_sound
        self._main = self._heard(mode, settings, on_event)
        self._receptions = [self._main]
        if companion := mode.receiver.companion:
            self._receptions.append(Reception(run, mode_named(companion), {}, on_event))
        if not mode.receiver.sound and run.signal.is_iq:
            self._add_monitor(monitor_of(mode, run.signal.sideband))
        elif not mode.receiver.sound:
            to_card_rate = resampling(np.float32, run.signal.rate, SOUND.rate)
            run.graph.connect(run.head, *to_card_rate, CallSink(np.float32, self._play))

    @property
    def samples_per_symbol(self) -> int:
        """In the eye."""
        return self._main.built.samples_per_symbol

    def watch(self, output: str, write: Callable[[Array], None]) -> bool:
        """Hand `symbols`, `eye` or `tones` to `write`. Returns whether there is such an output."""
        for built in (reception.built for reception in self._receptions):
            if (port := built.outputs.get(output)) is not None:
                sink = CallSink(built.block.output_types[port], write)
                self._run.graph.connect((built.block, port), sink)
                return True
        return False

    def change(self, settings: Settings, offset: float) -> bool:
        """As `Reception.change`, and move the dial."""
        if not self._main.change(settings):
            return False
        for reception in self._receptions:
            reception.set_offset(offset)
        return True

    def _add_monitor(self, monitor: Mode) -> None:
        """It may need a wider stream than the decoder, which goes on without it."""
        try:
            self._receptions.append(self._heard(monitor, {}, None))
        except RefusalError as refusal:
            log.warning(f"There is no sound. {refusal}")

    def _heard(
        self, mode: Mode, settings: Settings, on_event: Callable[[Event], None] | None
    ) -> Reception:
        sound, graph = mode.receiver.sound, self._run.graph
        extras = ["eye", "tones", *([sound.name] if sound else [])]
        reception = Reception(self._run, mode, settings, on_event, extras=extras)
        if sound:
            chain = stream_chain(graph, reception.built, sound, SOUND.rate)
            graph.connect(*chain, CallSink(ITEM_TYPES[sound.medium], self._play))
        return reception

    def _play(self, sound: Array) -> None:
        self._on_sound(sound if np.iscomplexobj(sound) else sound * np.complex64(1 + 1j))
