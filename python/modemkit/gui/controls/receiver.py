"""What is tuned in, and the reception that follows it."""

import logging
from dataclasses import replace
from typing import Any

from PyQt5.QtCore import QObject, pyqtSignal

from ...errors import RefusalError, RunError
from ...events import Event
from ...io.rig.dial import Reading
from ...modes import USUAL_MODE, all_modes, mode_named
from ...modes.entry import Mode
from ...units import format_hz
from ..following import Following
from ..levels import strongest_near
from ..preferences import Preferences
from ..sessions.reception import ReceptionSession
from ..sessions.simulated_band import simulated_stations
from ..sessions.streams import Hub
from ..tuning import NARROW_HZ, TONE, Tuning, readable
from .input_watch import InputWatch
from .source import SourceControl
from .supervisor import Supervisor

log = logging.getLogger(__name__)

_SOUND_KEPT = 1 << 13
_PULL_IN_HZ = 100  # from its tone, within which the narrowest receiver finds a signal


class ReceiverControl(QObject):
    about_to_tune = pyqtSignal()
    tuned = pyqtSignal()
    restarted = pyqtSignal()  # what is decoded next has nothing to do with what came before
    changed = pyqtSignal()  # of `problem`
    decoded = pyqtSignal(object)  # an Event
    moved = pyqtSignal()  # `frequency` may have changed, by a tuning or by following a signal
    rig_changed = pyqtSignal()
    rig_tuning_asked = pyqtSignal(float)  # the operator wants the rig's dial here

    def __init__(
        self, supervisor: Supervisor, source: SourceControl, preferences: Preferences
    ) -> None:
        super().__init__()
        self._supervisor, self._source, self._preferences = supervisor, source, preferences
        mode = next((m for m in all_modes() if m.name == preferences.mode), all_modes()[0])
        self.tuning = self.usual(mode, 0)
        self.reception: ReceptionSession | None = None
        self.sound = Hub(_SOUND_KEPT)  # in the form of SOUND
        self.watch, self._problem = InputWatch(source, self._is_sending), ""
        self.rig: Reading | None = None  # of the transceiver that the source comes from
        self._following = Following()
        self._held: Tuning | None = None  # by `go_to`, while its decoder may still be searching
        source.opened.connect(self._follow_source)
        self.tuned.connect(self.moved)
        self.watch.changed.connect(self.changed)

    @property
    def problem(self) -> str:
        """Why nothing is being decoded."""
        return self._problem or self.watch.trouble

    @property
    def is_iq(self) -> bool:
        return not self._source.input or self._source.input.signal.is_iq

    @property
    def frequency(self) -> float | None:
        """The middle of the signal that was last read or, before any, of the passband.

        It is on the scale of `Tuning.band`, so in audio it is the tone. None while the receiver
        searches and has found nothing yet.
        """
        if self._following.heard_at is not None:
            return self._following.heard_at
        return None if self.tuning.is_searching else self.tuning.middle

    @property
    def signal_width(self) -> float:
        """The mode's usual one, unless what was read is wider."""
        return max(self.tuning.signal_width, self._following.width)

    @property
    def passband(self) -> tuple[float, float] | None:
        """Around the signal that a search has found, if any. None where it is all of the audio."""
        tuning = self.tuning
        if tuning.is_searching and self.frequency is not None:
            tuning = tuning.with_tone_at(self.frequency)
        more = max(self.signal_width - tuning.width, 0) / 2
        low, high = tuning.band[0] - more, tuning.band[1] + more
        if self.is_iq:
            return low, high
        return (max(low, 0), high) if tuning.mode.has_sideband else None

    def radio_frequency(self, hz: float) -> float:
        """From the scale of `Tuning.band`. Only a rig's dial makes a difference."""
        if not self.rig:
            return hz
        return self.rig.freq + hz if self.is_iq else self.rig.radio_frequency(hz)

    def show_rig(self, reading: Reading | None) -> None:
        """For the dial and the frequency axis. A source that knows its own centre needs none."""
        stream = self._source.input
        reading = reading if stream and stream.signal.centre is None else None
        if reading != self.rig:
            self.rig = reading
            self.rig_changed.emit()

    def usual(self, mode: Mode, freq: float) -> Tuning:
        """With the settings that the mode last had."""
        return Tuning(mode, freq, readable(mode, self._preferences.settings.get(mode.name, {})))

    def tune(self, tuning: Tuning, afresh: bool = True) -> None:
        """Unless it is `afresh`, the receiver keeps what it has learnt of the signal, if it can."""
        self.about_to_tune.emit()
        stream = self._source.input
        try:
            if stream and stream.signal.is_iq:
                self._bring_into_stream(tuning)
            running = None if afresh else self.reception
            if not (stream and running and running.adjust(tuning, stream.signal)):
                self._restart(tuning)
            elif tuning.band != self.tuning.band:
                self._following = Following(since=running.feed.items_read / stream.signal.rate)
        except (RefusalError, RunError) as refusal:
            log.error(refusal)
        else:
            self.tuning = tuning
            self._remember()
        self.tuned.emit()

    def go_to(self, tuning: Tuning) -> None:
        """As `tune`, but the signal that is being read is read on without a break."""
        old, hz = self.tuning, self.frequency
        is_here = (
            hz is not None
            and tuning.mode is old.mode
            and not tuning.is_searching
            and abs(tuning.middle - hz) < tuning.width / 2
        )
        if hz is None or not (is_here and self._following.reads_as(tuning, old)):
            self.tune(tuning, afresh=not is_here)
        elif old.has_tone:
            # A new tone makes a decoder start again, so it is not told until it loses the signal.
            self.tuning = self._held = old.with_tone_at(hz)
            self.tuned.emit()

    def go_near(self, hz: float, reach: float) -> None:
        """In a narrow mode, to the signal that a click at `hz` means, if it may miss by `reach`."""
        stream, width, here = self._source.input, self.tuning.signal_width, self.frequency
        if not stream:
            return
        if width >= NARROW_HZ:
            self.go_to(self.tuning.aimed_at(hz, self.is_iq).rounded())
            return
        offset = strongest_near(stream.hub, stream.signal, hz - stream.centre, reach, width)
        # What is being read may be too weak to see, or between two words.
        slack = self.signal_width / 2 + (reach if offset is None else 0)
        if here is not None and self._following.is_in_sync and abs(hz - here) <= slack:
            hz = here
        elif offset is not None:
            hz = stream.centre + offset
        self.go_to(self.tuning.aimed_at(hz, self.is_iq))

    def set_freq(self, freq: float) -> None:
        """A receiver that can search does so, since the dial alone does not place a signal."""
        tuning = replace(self.tuning, freq=freq)
        self.tune(tuning.with_setting(TONE, None) if tuning.has_tone else tuning)

    def turn_dial(self, freq: float) -> None:
        """The passband moves with it, and the receiver runs on."""
        self.tune(replace(self.tuning, freq=freq), afresh=False)

    def aim_at(self, hz: float, afresh: bool = True) -> None:
        self.tune(self.tuning.aimed_at(hz, self.is_iq), afresh)

    def set_mode(self, mode: Mode) -> None:
        """The dial stays, but between two narrow modes the signal itself stays tuned in."""
        old = self.tuning
        new = replace(self.usual(mode, old.freq), sideband=old.sideband)
        aimed = new.aimed_at(old.middle, self.is_iq)
        self.tune(aimed if max(old.width, aimed.width) < NARROW_HZ else new)

    def set_option(self, name: str, value: Any) -> None:
        self.tune(self.tuning.with_setting(name, value), afresh=False)

    def reset(self) -> None:
        self.tune(self.tuning)

    def suspend(self, reason: str) -> None:
        """Until the next tuning."""
        if self.reception:
            self.reception.stop()
        self.reception, self._problem, self._following = None, reason, Following()
        self.changed.emit()

    def _bring_into_stream(self, tuning: Tuning) -> None:
        stream = self._source.input
        assert stream
        centre, rate = stream.centre, stream.signal.rate
        if stream.can_be_tuned:
            self._source.make_room_for(tuning)
        elif abs(tuning.middle - centre) > rate / 2:
            raise RefusalError(
                f"{format_hz(tuning.freq)} is outside this source, which reaches from "
                f"{format_hz(centre - rate / 2)} to {format_hz(centre + rate / 2)}."
            )

    def _follow_source(self, is_new: bool) -> None:
        stream, tuning = self._source.input, self.tuning
        assert stream
        self.show_rig(self.rig)
        if is_new and stream.is_simulated and stream.hints.freq is None:
            tuning = self._on_simulated_band(tuning.mode)
        elif is_new:
            signal, mode = stream.signal, tuning.mode
            if not (signal.is_iq or mode.audio_rate):
                mode = mode_named(USUAL_MODE)
                log.info(f"{tuning.mode.name.upper()} needs I/Q, so {mode.name.upper()} is chosen.")
            dial = (stream.hints.freq if signal.is_iq else None) or signal.absolute_frequency(0)
            if not (stream.can_be_tuned and dial == tuning.freq):  # as at another sample rate
                tuning = replace(self.usual(mode, dial), sideband=signal.sideband)
        self._restart(tuning)
        self._remember()
        self.tuned.emit()

    def _on_simulated_band(self, mode: Mode) -> Tuning:
        """At the mode's station or, if it has none, at the one most like it in width."""
        tuning = self.usual(mode, 0).aimed_at(0, is_iq=True)
        stations = [station.tuning for station in simulated_stations()]
        best = min(stations, key=lambda s: (s.mode is not mode, abs(s.width - tuning.width)))
        if best.mode is mode:
            return replace(tuning, freq=best.freq)
        return tuning.aimed_at(best.middle, is_iq=True)

    def _restart(self, tuning: Tuning) -> None:
        self.suspend("")
        stream = self._source.input
        if stream and self._source.is_running:

            def on_event(event: Event) -> None:
                self._supervisor.post(lambda: self._take(reception, event))

            self.reception = reception = ReceptionSession(
                tuning, stream.signal, on_event, self.sound.put
            )
            stream.hub.attach(reception.feed)
            self._supervisor.launch(reception, self.changed.emit, lambda: self._on_end(reception))
        self.tuning = tuning
        self.restarted.emit()
        self.changed.emit()

    def _take(self, reception: ReceptionSession, event: Event) -> None:
        if reception.is_stopping:
            return
        if self.tuning is self._held:
            is_elsewhere = event.freq is not None and not self._is_near(event.freq)
            if reception.tuning != self.tuning and (is_elsewhere or not event.shows_a_signal):
                self.tune(self.tuning, afresh=False)
            if is_elsewhere and event.shows_a_signal:
                return
        earlier = self.frequency, self._following.width
        self._following.add(event, self.tuning)
        if (self.frequency, self._following.width) != earlier:
            self.moved.emit()
        self.decoded.emit(event)

    def _is_near(self, hz: float) -> bool:
        reach = max(self.tuning.width, _PULL_IN_HZ)
        return any(abs(hz - at) <= reach for at in (self.tuning.middle, self.frequency) if at)

    def _is_sending(self) -> bool:
        return self.reception is not None and self.reception.feed.is_muted()

    def _on_end(self, ended: ReceptionSession) -> None:
        if ended is self.reception:
            self._problem = ended.problem
            self.changed.emit()

    def _remember(self) -> None:
        tuning = self.tuning
        self._preferences.mode = tuning.mode.name
        kept = {k: v for k, v in tuning.settings.items() if not (k == TONE and tuning.has_tone)}
        self._preferences.settings[tuning.mode.name] = kept
        self._source.remember_dial(tuning.freq)
