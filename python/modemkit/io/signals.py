"""What a stream of samples is: as far as the user, a header or a file's name tells."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import NotIqError, RefusalError
from ..events import Event
from ..units import format_hz


@dataclass(frozen=True)
class Hints:
    """What the user said about an input or output. It overrules what a file says."""

    rate: float | None = None
    usual_rate: float | None = None  # assumed where nothing tells the rate
    format: str | None = None
    is_iq: bool | None = None
    channel: str | None = None  # of stereo audio: "left" or "right"; otherwise both are mixed
    stereo: bool = False  # sound is wanted as two channels, whatever is stored
    centre: float | None = None
    freq: float | None = None  # the dial
    offset: float | None = None  # the dial, from the centre
    sideband: str = "upper"
    usual_centre: float | None = None  # for a new file, where nothing else tells the centre
    start: float = 0  # seconds of a file that are skipped
    width: float | None = None  # Hz of a radio's stream that are needed; None for all of it
    radio: Mapping[str, Any] = field(default_factory=dict)  # arguments of its source or sink
    transceiver: Mapping[str, Any] = field(default_factory=dict)  # its `rig`, `ptt` and `lead`

    def for_iq(self, width: float | None = None) -> "Hints":
        """These hints, where only I/Q will do."""
        if self.is_iq is False:
            raise NotIqError("This works on I/Q only; leave out --audio.")
        return replace(self, is_iq=True, width=width)

    @property
    def asks_for_tuning(self) -> bool:
        return self.offset is not None or self.centre is not None


@dataclass(frozen=True)
class Signal:
    rate: float  # infinite for a text, which takes no time
    is_iq: bool = False
    centre: float | None = None  # the radio frequency of an I/Q stream's centre, where known
    offset: float = 0  # of the dial from that centre
    sideband: str = "upper"
    is_stereo: bool = False  # left and right travel as the parts of a complex number

    @classmethod
    def tuned(cls, rate: float, is_iq: bool, centre: float | None, hints: Hints) -> "Signal":
        """Place the dial where `hints` want it, in a stream with this `centre`."""
        if not is_iq:
            if hints.asks_for_tuning:
                raise RefusalError(
                    "--offset and --centre apply to I/Q, and this is audio; "
                    "use --tone for an audio frequency."
                )
            return cls(rate, is_stereo=hints.stereo)
        centre = centre if hints.centre is None else hints.centre
        offset = hints.offset or 0
        if hints.freq is not None:
            if hints.offset is not None:
                centre = hints.freq - offset
            elif centre is None:
                raise RefusalError(
                    f"The stream's centre frequency is unknown, so {format_hz(hints.freq)} cannot "
                    "be found in it; add --centre, or give --offset instead of --freq."
                )
            offset = hints.freq - centre
        return cls(rate, True, centre, offset, hints.sideband)

    @property
    def channels(self) -> int:
        return 2 if self.is_iq or self.is_stereo else 1

    @property
    def is_text(self) -> bool:
        return self.rate == float("inf")

    @property
    def item_type(self) -> str:
        return "complex64" if self.channels == 2 else "float32"

    @property
    def block_arguments(self) -> dict[str, Any]:
        """The arguments that every receiver and transmitter block takes."""
        signal = "iq" if self.is_iq else "audio"
        return {"samp_rate": self.rate, "signal": signal, "offset": self.offset}

    def absolute_frequency(self, from_dial: float) -> float:
        """The audio frequency; in I/Q the radio frequency, or else the offset from the centre."""
        sign = -1 if self.sideband == "lower" else 1
        return (self.centre or 0) + self.offset + sign * from_dial

    def locate(self, event: Event) -> Event:
        """A decoder's event, with its `absolute_frequency`."""
        if event.freq is None:
            return event
        return replace(event, freq=self.absolute_frequency(event.freq))

    def __str__(self) -> str:
        if self.is_text:
            return "text"
        text = f"{format_hz(self.rate)} {'I/Q' if self.is_iq else 'audio'}"
        return text if self.centre is None else f"{text} centred on {format_hz(self.centre)}"
