"""Which input is open, and how its radio is set."""

import logging
from dataclasses import replace
from typing import Any

from PyQt5.QtCore import QObject, pyqtSignal

from ...errors import RefusalError, RunError
from ...io.radios.devices import names_a_radio
from ...io.radios.radio import Radio
from ...io.radios.settings import tune_aside
from ...io.signals import Hints
from ..preferences import Preferences, RadioMemory
from ..sessions.input import Input
from ..sessions.transmission import TransmissionSession
from ..tuning import Tuning
from .supervisor import Supervisor

log = logging.getLogger(__name__)

_USUAL_WIDTH_HZ = 250e3  # of a radio's stream, so that every mode fits
_UPSET_BY_SPIKE_HZ = 50e3  # signals narrower than this


class SourceControl(QObject):
    opened = pyqtSignal(bool)  # whether it is another source than before; nothing has flowed yet
    replaced = pyqtSignal()  # just before that, if it is
    recentred = pyqtSignal()
    changed = pyqtSignal()  # of anything

    def __init__(self, supervisor: Supervisor, preferences: Preferences) -> None:
        super().__init__()
        self._supervisor, self._preferences = supervisor, preferences
        self.input: Input | None = None  # the last that opened, even if it has ended since
        self.is_running = False
        self.opening: Input | None = None
        self.state = ""  # why nothing is being received, if that is so
        self._is_lent = False

    @property
    def radio(self) -> Radio | None:
        if not (self.is_running and self.input and self.input.device):
            return None
        radio: Radio = self.input.source.block.radio
        return radio

    @property
    def is_lost(self) -> bool:
        """Whether a radio or sound card has stopped by itself."""
        is_live = self.input is not None and self.input.is_live
        return is_live and not (self.is_running or self.opening or self._is_lent)

    def memory_of(self, spec: str) -> RadioMemory:
        return self._preferences.radios.get(spec, RadioMemory())

    def open(self, spec: str, hints: Hints) -> None:
        """A radio is set as it last was, where `hints` do not say."""
        if self._is_lent:
            log.warning("The radio is busy; stop transmitting first.")
            return
        self._open(Input(spec, self._remembering(spec, hints)), is_new=True)

    def reopen(self, start: float = 0, is_paused: bool = False) -> None:
        """The same source again: a radio as it was left, and a file from `start` seconds."""
        if not self.input or self._is_lent:
            return
        hints = replace(self.input.hints, start=start)
        if self.input.can_be_tuned:
            centre = self.input.signal.centre
            hints = replace(hints, centre=centre, freq=None, offset=None)
        self._open(Input(self.input.spec, hints), False, is_paused)

    def pause(self, is_paused: bool) -> None:
        if self.input and self.is_running:
            self.input.pause(is_paused)
            self._set_state("Paused" if is_paused else "")
        elif not is_paused:
            self.reopen()

    def lend(self, reason: str) -> None:
        """Close the radio, for a transmission. `take_back` opens it again."""
        self._close()
        self._is_lent = True
        self._set_state(reason)

    def take_back(self) -> None:
        if self._is_lent:
            self._is_lent = False
            self.reopen()

    def make_room_for(self, tuning: Tuning) -> None:
        """Retune the radio if the signal is near its stream's edge, or on its centre spike."""
        assert self.input and self.input.device
        centre, rate = self.input.centre, self.input.signal.rate
        low, high = (edge - centre for edge in tuning.band)
        aside = self.input.device.aside_for(rate, max(tuning.width, _UPSET_BY_SPIKE_HZ))
        is_on_spike = aside and low < 0 < high and tuning.width < _UPSET_BY_SPIKE_HZ
        is_at_edge = max(-low, high) > self.input.clean_reach
        if (is_on_spike or is_at_edge) and tuning.freq - aside != centre:
            tune_aside(aside, lambda distance: self.set_centre(tuning.freq - distance))

    def set_centre(self, hz: float) -> None:
        assert self.input
        if self.is_running:
            self.input.source.block.set_freq(hz)
        self.input.signal = replace(self.input.signal, centre=hz)
        self.recentred.emit()
        self.changed.emit()

    def set_gain(self, stage: str | None, value: float) -> None:
        """With no `stage`, it switches AGC."""
        if not (self.input and (radio := self.radio)):
            return
        try:
            if stage:
                radio.set_gain(stage, value)
            else:
                radio.set_agc(bool(value))
        except (RefusalError, RunError) as refusal:
            log.error(refusal)
        manual = {s.name for s in radio.stages if not (radio.agc and s.is_automatic)}
        gains = {name: gain for name, gain in radio.gains.items() if name in manual}
        arguments = {**self.input.hints.radio, "gains": spelt_gains(gains), "agc": bool(radio.agc)}
        self.input.hints = replace(self.input.hints, radio=arguments)
        # An amplifier can be destroyed by the next antenna, so it always starts off.
        switches = {s.name for s in radio.stages if s.step == s.most}
        self._memory().agc = bool(radio.agc)
        self._memory().gains = {k: gain for k, gain in gains.items() if k not in switches}
        self.changed.emit()

    def remember_dial(self, freq: float) -> None:
        if self.input and self.input.can_be_tuned:
            self._memory().freq = freq

    def _memory(self) -> RadioMemory:
        assert self.input
        return self._preferences.radios.setdefault(self.input.spec, RadioMemory())

    def _remembering(self, spec: str, hints: Hints) -> Hints:
        if not names_a_radio(spec):
            return hints
        memory = self.memory_of(spec)
        usual: dict[str, Any] = {
            "ppm": memory.ppm,
            "direct_sampling": memory.direct_sampling or None,
        }
        if not hints.radio.keys() & {"agc", "gains"}:
            usual |= {"agc": memory.agc, "gains": spelt_gains(memory.gains)}
        hints = replace(hints, radio={**usual, **hints.radio})
        if hints.freq is None and hints.centre is None:
            hints = replace(hints, freq=memory.freq)
        return replace(hints, rate=hints.rate or memory.rate or None, width=_USUAL_WIDTH_HZ)

    def _open(self, opening: Input, is_new: bool, is_paused: bool = False) -> None:
        has_fallback = is_new and self.is_running
        self._close()
        self.opening = opening
        self._supervisor.launch(
            opening,
            lambda: self._on_start(opening, is_new, is_paused),
            lambda: self._on_end(opening, has_fallback),
            after=self._supervisor.stopping(Input, TransmissionSession),
        )
        self._set_state("Opening the source…")

    def _close(self) -> None:
        for session in filter(None, (self.input, self.opening)):
            session.stop()
        self.opening, self.is_running = None, False

    def _on_start(self, started: Input, is_new: bool, is_paused: bool) -> None:
        if started is not self.opening:
            return
        self.input, self.opening, self.is_running = started, None, True
        if started.can_be_tuned:
            memory, given = self._memory(), started.hints.radio
            memory.rate, memory.ppm = started.signal.rate, given["ppm"]
            memory.direct_sampling = given["direct_sampling"] or ""
        if is_new:
            self.replaced.emit()
        self.opened.emit(is_new)
        self.pause(is_paused)

    def _on_end(self, ended: Input, has_fallback: bool) -> None:
        """After a source that will not open, the one before it goes on."""
        if ended is self.opening and "gain" in ended.problem:
            self.memory_of(ended.spec).gains = {}  # they may be another radio's at that address
        if ended is self.opening and has_fallback and self.input and not self.input.is_pipe:
            self.reopen(self.input.position if self.input.seconds else 0)
        elif ended is self.opening or (ended is self.input and self.is_running):
            self.opening, self.is_running = None, False
            self._set_state(ended.problem or "The input has ended.")

    def _set_state(self, state: str) -> None:
        self.state = state
        self.changed.emit()


def spelt_gains(gains: dict[str, float]) -> str:
    return ",".join(f"{name}={gain:g}" for name, gain in gains.items())
