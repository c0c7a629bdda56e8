"""What the registry knows about a mode: enough to offer it and wire it up without naming it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..arrays import Array
    from ..events import Event
    from ..io.signals import Hints, Signal
    from ..survey.skimmer.listener import Listener

Settings = Mapping[str, Any]  # values by option name; one that is missing has the block's default


@dataclass(frozen=True)
class Option:
    """A setting. Its name is the block's keyword argument and, with hyphens, the flag.

    A boolean that is on by default gets the flag `--no-NAME`, and its help describes that.
    """

    name: str
    help: str
    default: Any = None
    parse: Callable[[str], Any] = str
    choices: tuple[str, ...] | None = None
    metavar: str | None = None
    required: bool = False
    limits: tuple[float, float] | None = None  # the ends of a slider, where one suits it
    is_for_typing: bool = False  # it has no effect on a message that is complete


class Medium(Enum):
    SOUND = auto()  # floats within ±1
    STEREO = auto()  # the same on two ports in a row, left then right
    BITS = auto()  # one per byte


@dataclass(frozen=True)
class Stream:
    """What a transmitter can be fed or a receiver can give, named as its flag is."""

    name: str
    medium: Medium
    rate: float  # items a second
    help: str
    plays_by_default: bool = False  # a receiver's goes to the sound card if no stream is named


class Unit(Enum):
    """What one message to a transmitter holds."""

    BYTES = auto()  # any, unchanged
    TEXT = auto()  # the next piece of a running text, in UTF-8
    LINES = auto()  # one line, in UTF-8, without its end


@dataclass(frozen=True)
class Messages:
    """For a transmitter that is fed PDUs. Its block's `modulator` is a `BurstSource`."""

    unit: Unit
    # Raises RefusalError for one that cannot be sent with these settings.
    check: Callable[[bytes, Settings], object] = lambda message, settings: None
    prompt: str = "Type a message"  # in the analyzer's empty box


@dataclass(frozen=True)
class Built:
    """A receiver or transmitter block, and the ports of its outputs by name.

    Besides streams, a receiver may list `symbols`: complex, for a constellation. If it is wanted,
    it may instead list `eye`: real, about ±1, decided at the first of each `samples_per_symbol`.
    Or `tones`: complex, with one tone's filter as each part, for crossed ellipses.
    """

    block: Any
    outputs: Mapping[str, int] = field(default_factory=dict)
    samples_per_symbol: int = 1


@dataclass(frozen=True)
class Transcript:
    """A text file of what another program demodulated, which a receiver can take for a signal."""

    suffixes: tuple[str, ...]
    build: Callable[[Settings], Built]  # its block takes the text as a stream of UTF-8 bytes


class Layout(Enum):
    """Of a panel, by the fields of events that it shows."""

    STATION = auto()  # `ps`, `radiotext` and the rest, as a car radio has them
    KEYING = auto()  # each character's `code`, and `wpm`


@dataclass(frozen=True)
class Panel:
    """What the analyzer shows above a mode's text."""

    layout: Layout
    readable: Callable[[str], str] = str  # makes a field's text fit for people


@dataclass(frozen=True)
class Receiver:
    # Called with the names of the outputs that are wanted, so that the rest need cost nothing.
    build: Callable[[Signal, Settings, frozenset[str]], Built]
    example: str  # a call, from INPUT on
    hint: str  # what to try when nothing was decoded
    streams: tuple[Stream, ...] = ()
    options: tuple[Option, ...] = ()
    transcript: Transcript | None = None
    monitor: str | None = None  # the mode to hear it in, if it has no sound or sideband
    plays_sideband: str | None = None  # which makes it the monitor of the modes on that sideband
    panel: Panel | None = None
    companion: str | None = None  # the mode that decodes the data beside its sound
    text_mode: str | None = None  # the mode that prints what this one only makes audible
    status_in_json: bool = True  # not where scripts expect one line for each frame
    # Where the signal lies, in Hz from the dial. Called with every option that has a value.
    band: Callable[[Settings], tuple[float, float]] = lambda settings: (0, 3000)

    @property
    def sound(self) -> Stream | None:
        return _first_sound(self.streams)


@dataclass(frozen=True)
class Transmitter:
    # Called with the name of the stream that feeds it, if one does. The signal is output 0.
    build: Callable[[Signal, Settings, str | None], Built]
    example: str  # a call, from OUTPUT on
    streams: tuple[Stream, ...] = ()
    needs_stream: bool = True  # one of `streams`, if it has any
    messages: Messages | None = None
    is_on_off: bool = False  # its signal is a keyed carrier, so it can work a key jack
    options: tuple[Option, ...] = ()

    @property
    def sound(self) -> Stream | None:
        return _first_sound(self.streams)


def _first_sound(streams: Sequence[Stream]) -> Stream | None:
    return next((stream for stream in streams if stream.medium is not Medium.BITS), None)


@dataclass(frozen=True)
class Contact:
    """How people talk in a mode whose messages are a running text."""

    # Its MODE and SUBMODE in a log, from the transmitter's settings, if ADIF has another name.
    adif: Callable[[Settings], tuple[str, str]] | None = None
    own_options: tuple[str, ...] = ()  # of the transmitter, which the operator keeps at hand
    # Those that a reply takes from the receiver's settings or, failing that, its text events.
    followed_options: tuple[str, ...] = ()
    can_erase: bool = False  # it has a backspace
    ligature: str = ""  # a pattern for characters that go out as one, or for the start of them


@dataclass(frozen=True)
class Trial:
    """The demo's trip through its channel."""

    sent: Mapping[str, Array]  # the transmitter's input stream and its named outputs
    received: Mapping[str, Array]  # the receiver's named outputs
    events: list[Event]


@dataclass(frozen=True)
class Verdict:
    sent: str
    decoded: str
    is_good: bool


@dataclass(frozen=True)
class Demo:
    snr_db: float  # a few dB above the weakest that the mode copies
    judge: Callable[[Trial], Verdict]
    settings: Settings = field(default_factory=dict)  # of the transmitter
    messages: Sequence[bytes] = ()
    stream: str | None = None  # the transmitter's, fed with `samples()`
    samples: Callable[[], Any] = list
    power: float | None = None  # of the audio that the SNR refers to, if not the mean of it all


@dataclass(frozen=True)
class Mode:
    name: str
    summary: str
    blocks: Mapping[str, Sequence[str]]  # its public names, by the module that holds them
    audio_rate: float | None  # of the files that it writes by default; None if it is never audio
    iq_rate: float  # likewise; wide enough for the whole signal
    snr_bandwidth: float  # Hz in which noise is counted
    receiver: Receiver
    transmitter: Transmitter | None
    demo: Demo | None
    aliases: tuple[str, ...] = ()
    has_sideband: bool = True  # in I/Q it is carried on single sideband
    voice: str | None = None  # the stream, of that name both ways, over which people can talk
    skimming: str | None = None  # the module whose `LISTENERS` say how the skimmer decodes it
    contact: Contact = Contact()

    @property
    def is_typed(self) -> bool:
        """Whether it can send text as that is typed."""
        messages = self.transmitter.messages if self.transmitter else None
        return messages is not None and messages.unit is Unit.TEXT

    def listeners(self) -> Sequence[Listener]:
        if not self.skimming:
            return ()
        return tuple(import_module(f"..{self.skimming}", __package__).LISTENERS)

    def default_rate(self, is_iq: bool) -> float:
        return self.iq_rate if is_iq or not self.audio_rate else self.audio_rate

    def narrow(self, hints: Hints) -> Hints:
        """The user's hints, with what this mode needs of its signal."""
        # A transceiver does the modulating of speech itself.
        if self.audio_rate or (self.voice and hints.transceiver and not hints.is_iq):
            return replace(hints, width=self.iq_rate)
        return hints.for_iq(self.iq_rate)
