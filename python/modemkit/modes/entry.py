"""What the registry knows about a mode: enough to offer it and wire it up without naming it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..arrays import Array
    from ..events import Event
    from ..io.signals import Signal

Settings = Mapping[str, Any]  # values by option name; one that is missing has the block's default


@dataclass(frozen=True)
class Option:
    """A setting. Its name is the block's keyword argument and, with hyphens, the flag.

    A boolean that is on by default gets the flag `--no-NAME`.
    """

    name: str
    help: str
    default: Any = None
    parse: Callable[[str], Any] = str
    choices: tuple[str, ...] | None = None
    metavar: str | None = None


class Medium(Enum):
    SOUND = auto()  # floats within ±1
    BITS = auto()  # one per byte


@dataclass(frozen=True)
class Stream:
    """What a transmitter can be fed or a receiver can give, named as its flag is."""

    name: str
    medium: Medium
    rate: float  # items a second
    help: str
    plays_by_default: bool = False  # a receiver's goes to the sound card if no stream is named


@dataclass(frozen=True)
class Built:
    """A receiver or transmitter block, and the ports of its outputs by name.

    Besides streams, a receiver may list `symbols`, for a constellation.
    """

    block: Any
    outputs: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Receiver:
    # Called with the names of the streams that are wanted, so that the rest need cost nothing.
    build: Callable[[Signal, Settings, frozenset[str]], Built]
    example: str  # a call, from INPUT on
    hint: str  # what to try when nothing was decoded
    streams: tuple[Stream, ...] = ()
    options: tuple[Option, ...] = ()


@dataclass(frozen=True)
class Transmitter:
    # Called with the name of the one stream that feeds it. The signal is output 0.
    build: Callable[[Signal, Settings, str], Built]
    example: str  # a call, from OUTPUT on
    streams: tuple[Stream, ...]
    options: tuple[Option, ...] = ()


@dataclass(frozen=True)
class Trial:
    """One message's trip through the demo's channel."""

    sent: Mapping[str, Array]  # the transmitter's input and its named outputs
    received: Mapping[str, Array]  # the receiver's named outputs
    events: list[Event]


@dataclass(frozen=True)
class Verdict:
    sent: str
    decoded: str
    is_good: bool


@dataclass(frozen=True)
class Demo:
    stream: str  # the transmitter's, which carries the message
    message: Callable[[], Array]
    snr_db: float  # a few dB above the weakest that the mode copies
    judge: Callable[[Trial], Verdict]


@dataclass(frozen=True)
class Mode:
    name: str
    summary: str
    audio_rate: float  # of the files that it writes, unless the user names another
    iq_rate: float
    snr_bandwidth: float  # Hz in which noise is counted
    receiver: Receiver
    transmitter: Transmitter
    demo: Demo
    aliases: tuple[str, ...] = ()

    def default_rate(self, is_iq: bool) -> float:
        return self.iq_rate if is_iq else self.audio_rate
