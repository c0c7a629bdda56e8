"""The sound card, through GNU Radio's audio blocks. Two channels are I and Q, or stereo."""

import errno
import logging
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from gnuradio import analog, audio, blocks, gr
from numpy.typing import DTypeLike

from .._native import input_has_ended, pad_stream
from ..arrays import Array
from ..blocks.base import Block, Hier
from ..blocks.resampler import resampling
from ..blocks.stall import StallWatch
from ..dsp.level import InputMeter
from ..errors import RefusalError, RunError, require_printable, require_rate
from ..units import format_hz
from . import alsa
from .signals import Signal
from .silence import library_chatter_hidden

log = logging.getLogger(__name__)

PREFIX = "audio:"
USUAL_RATE = 48000
_UNKNOWN_BUFFER_SECONDS = 0.5  # more than JACK, OSS and PortAudio hold
_SPARE_PERIODS = 3  # gr-audio takes only whole ones, and a resampler keeps a little
_SHORTEST_PERIOD = 0.01  # s, for a driver that tells of none
_QUEUE_ITEMS = 4096  # between two blocks on the way to the card, which keeps them full
_STALL_SECONDS = 4
_BATCH_SECONDS = 0.04  # that are passed on at a time, since waking a Python block is dear
_ANY_NUMBER = 1 << 30
_BELOW_ONE = 1 - 2**-23  # gr-audio's conversion to 32 bits wraps round at 1


class NoSoundCardError(RefusalError):
    pass


class SoundCard(Hier):
    """One way of a card. It is resampled if it cannot run at the signal's rate."""

    def _open(self, device: str, signal: Signal, is_playback: bool) -> None:
        require_rate(signal.rate)
        self.rate, self._name = round(signal.rate), _name_of(device, "the")
        with _opening(device, is_playback):
            self._terms = alsa.negotiate(device, self.rate, is_playback)
            self._own_rate = self._terms.rate if self._terms else self.rate
            self._card = (audio.sink if is_playback else audio.source)(self._own_rate, device)
        ports = self._card.input_signature() if is_playback else self._card.output_signature()
        self._fewest_ports, self._is_mono = ports.min_streams(), ports.max_streams() == 1
        if signal.is_iq and self._is_mono:
            raise self._refusal("has one channel, and I/Q needs two")
        if signal.is_iq and self._own_rate < self.rate:
            raise self._refusal(f"runs at {format_hz(self._own_rate)}, too slowly for {signal}")
        if self._own_rate != self.rate:
            log.info(f"Resampling for {self._name}, which runs at {format_hz(self._own_rate)}.")

    def check_presence(self) -> None:
        """When a card fails, gr-audio ends the stream as if all were well."""
        if self._has_gone():
            raise RunError(f"Lost {self._name}; check its cable.")

    def close(self) -> None:
        """Let go of the card, once the flowgraph has let go of this block."""
        self.take_apart()
        self._card = None

    def _has_gone(self) -> bool:
        raise NotImplementedError

    def _refusal(self, problem: str) -> RefusalError:
        self.close()
        return RefusalError(f"Cannot use {self._name}: it {problem}.")


class SoundCardSource(SoundCard):
    is_live_source = True

    def __init__(self, device: str, signal: Signal, channel: str | None = None) -> None:
        item_type = np.dtype(signal.item_type)
        super().__init__([], [item_type])
        self._open(device, signal, is_playback=False)
        if channel == "right" and self._is_mono:
            raise self._refusal("has one channel, and so no right one")
        self._counter = pad_stream(item_type.itemsize)
        if signal.channels == 2:
            wanted = [0, 0] if self._is_mono else [0, 1]
            self.connect(join := blocks.float_to_complex(), self._counter)
        else:
            wanted, join = [int(channel == "right")], self._counter
        for port, card_port in enumerate(wanted):
            self.connect((self._card, card_port), (join, port))
        # With one port connected, gr-audio mixes both channels.
        port_count = max(self._fewest_ports, 2 if channel and not self._is_mono else 1)
        for card_port in set(range(port_count)) - set(wanted):
            self.connect((self._card, card_port), blocks.null_sink(gr.sizeof_float))
        self.meter = InputMeter(self._own_rate)
        metering = _Metering(item_type, self.meter, self._name)
        resampler = resampling(item_type, self._own_rate, self.rate)
        batch = item_type.itemsize, 2 ** round(math.log2(_BATCH_SECONDS * self._own_rate))
        batching = blocks.stream_to_vector(*batch), blocks.vector_to_stream(*batch)
        self.connect(self._counter, *batching, metering, *resampler, self)
        self._watch = StallWatch(self._counter.items_passed, _STALL_SECONDS)

    def check_health(self) -> None:
        self.check_presence()
        is_unwanted = input_has_ended(self._counter, _ANY_NUMBER)
        if self._watch.has_stalled(is_expected=is_unwanted or self._counter.is_waiting_for_room()):
            raise RunError(f"No samples come from {self._name}; check its cable.")

    def _has_gone(self) -> bool:
        return self._counter.is_done()


class _Metering(Block):
    """In the stream's way, since a branch of its own would keep the card running for ever."""

    def __init__(self, item_type: DTypeLike, meter: InputMeter, card_name: str) -> None:
        super().__init__([item_type], [item_type])
        self._meter, self._card_name = meter, card_name

    def forecast(self, room: int, input_count: int) -> list[int]:
        return [1]

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        sound = inputs[0][: len(outputs[0])]
        outputs[0][: len(sound)] = sound
        self.consume_each(len(sound))
        if problem := self._meter.watch(outputs[0][: len(sound)]):
            log.warning(f"The input of {self._card_name} {problem}")
        return len(sound)


class SoundCardSink(SoundCard):
    """What it has taken has been played once `buffer_seconds` more are taken.

    To get it that far, `push_seconds` must follow it.
    """

    def __init__(self, device: str, signal: Signal) -> None:
        item_type = np.dtype(signal.item_type)
        super().__init__([item_type], [])
        self._open(device, signal, is_playback=True)
        period = self._card.output_multiple()
        self._card.set_max_noutput_items(period)  # so that its count is up to date
        self.buffer_seconds: float = _UNKNOWN_BUFFER_SECONDS
        if self._terms:
            self.buffer_seconds = self._terms.periods * period / self._own_rate
        self._spare_seconds = _SPARE_PERIODS * max(period / self._own_rate, _SHORTEST_PERIOD)
        self.push_seconds = self.buffer_seconds + self._spare_seconds
        # GNU Radio drops what the card still holds when it stops.
        self._drain = pad_stream(item_type.itemsize, after=round(self.push_seconds * self.rate))
        chain = [self._drain, *resampling(item_type, self.rate, self._own_rate)]
        self.connect(self, *chain)
        channels = self._split(chain[-1]) if signal.channels == 2 else [chain[-1]]
        for port in range(max(len(channels), self._fewest_ports)):
            limiter = analog.rail_ff(-1, _BELOW_ONE)
            self.connect(channels[port % len(channels)], limiter, (self._card, port))
        for block in self.parts.values():
            if block is not self._card and hasattr(block, "detail"):
                block.set_max_output_buffer(_QUEUE_ITEMS)
        self._watch = StallWatch(lambda: self._card.nitems_read(0), _STALL_SECONDS)

    @property
    def seconds_taken(self) -> float:
        return float(self._card.nitems_read(0) / self._own_rate)

    @property
    def seconds_waiting(self) -> float:
        """For room in the card."""
        return self._drain.items_given() / self.rate - self.seconds_taken

    def check_health(self) -> None:
        self.check_presence()
        if self._watch.has_stalled(is_expected=self.seconds_waiting < self._spare_seconds):
            raise RunError(f"No samples are taken by {self._name}; check its cable.")

    def _has_gone(self) -> bool:
        return input_has_ended(self._card, _ANY_NUMBER) and not self._drain.is_done()

    def _split(self, stereo: Any) -> list[Any]:
        self.connect(stereo, split := blocks.complex_to_float())
        if not self._is_mono:
            return [(split, 0), (split, 1)]
        both, half = blocks.add_ff(), blocks.multiply_const_ff(0.5)
        self.connect((split, 0), (both, 0), half)
        self.connect((split, 1), (both, 1))
        return [half]


def _name_of(device: str, article: str) -> str:
    return f"the sound card {device!r}" if device else f"{article} sound card"


@contextmanager
def _opening(device: str, is_playback: bool) -> Iterator[None]:
    require_printable("sound card's name", device)
    # ALSA explains a missing card in a dozen lines of its own.
    try:
        with library_chatter_hidden():
            yield
    except (OSError, RuntimeError) as error:
        failure = f"Cannot {'play on' if is_playback else 'record from'} {_name_of(device, 'a')}"
        if getattr(error, "errno", None) == errno.EBUSY:
            raise NoSoundCardError(f"{failure}: another program is using it.") from None
        raise NoSoundCardError(
            f"{failure}; name a file instead, or a device that `aplay -L` lists as {PREFIX}DEVICE."
        ) from None
