"""What decoders report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Kind(StrEnum):
    TEXT = "text"  # the next characters of a running text, in `text`
    DATA = "data"  # the next bytes of a running stream, in `data`
    FRAME = "frame"  # one whole frame in `data`, and any line to show for it in `text`
    STATUS = "status"  # readings only
    SPOT = "spot"  # a signal or a call sign was found at `freq`


@dataclass(frozen=True)
class Event:
    mode: str
    kind: Kind
    time: float  # seconds from the start of the input
    freq: float | None = None  # Hz from the dial, which for audio is the audio frequency
    snr: float | None = None  # dB, in the bandwidth that the mode's page states
    text: str = ""
    data: bytes = b""
    fields: Mapping[str, Any] = field(default_factory=dict)  # the mode's own; what JSON can hold

    @property
    def shows_a_signal(self) -> bool:
        """Whether something was decoded, as opposed to a report that nothing is there."""
        return self.kind != Kind.STATUS or bool(self.fields.get("sync"))
