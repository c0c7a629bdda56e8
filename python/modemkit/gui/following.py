"""What a decoder has told of its signal since it was tuned."""

from typing import Any

from ..events import Event
from ..modes import mode_named
from .tuning import TONE, Tuning


class Following:
    """Events from before `since` seconds are the last words of another signal."""

    def __init__(self, since: float = 0) -> None:
        self._since = since
        self.heard_at: float | None = None  # Hz, in a mode with a tone; it outlasts the signal
        self.width = 0.0  # Hz, of a signal that has told how far its frequency is shifted
        self._said: dict[str, Any] | None = None  # while it is in sync

    @property
    def is_in_sync(self) -> bool:
        return self._said is not None

    def add(self, event: Event, tuning: Tuning) -> None:
        # A mode that is never audio decodes nothing, and its open squelch is no sign of tuning.
        if not mode_named(event.mode).audio_rate or event.time < self._since:
            return
        self._said = {**(self._said or {}), **event.fields} if event.shows_a_signal else None
        if event.shows_a_signal and tuning.has_tone and event.freq is not None:
            self.heard_at = float(round(event.freq))
            if shift := event.fields.get("shift"):
                self.width = round(shift + 2 * event.fields.get("baud", 0), -1)  # Carson's rule

    def reads_as(self, wanted: Tuning, tuning: Tuning) -> bool:
        """Whether it is in sync with the `wanted` settings, be they those of `tuning` or found."""
        said, chosen = self._said, tuning.all_settings
        return said is not None and all(
            name == TONE or value in (chosen.get(name), said.get(name))
            for name, value in wanted.all_settings.items()
        )
