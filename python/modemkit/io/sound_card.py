"""The sound card, through GNU Radio's audio blocks. Two channels are I and Q, or stereo."""

from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import analog, audio, blocks

from .._native import pad_stream
from ..blocks.base import Hier
from ..errors import RefusalError, require_printable
from .signals import Signal
from .silence import library_chatter_hidden

PREFIX = "audio:"
USUAL_RATE = 48000
_DRAIN_SECONDS = 0.5  # more than the card buffers, which GNU Radio drops when it stops


class NoSoundCardError(RefusalError):
    pass


class SoundCardSource(Hier):
    is_live_source = True

    def __init__(self, device: str, signal: Signal, channel: str | None = None) -> None:
        super().__init__([], [signal.item_type])
        card = _open(audio.source, device, signal, "record from")
        if signal.channels == 2:
            join = blocks.float_to_complex()
            self.connect((card, 0), (join, 0), self)
            self.connect((card, 1), (join, 1))
        elif channel:
            wanted = int(channel == "right")
            self.connect((card, wanted), self)
            self.connect((card, 1 - wanted), blocks.null_sink(np.float32().itemsize))
        else:
            self.connect(card, self)


class SoundCardSink(Hier):
    def __init__(self, device: str, signal: Signal) -> None:
        item_type = np.dtype(signal.item_type)
        super().__init__([item_type], [])
        card = _open(audio.sink, device, signal, "play on")
        drain = pad_stream(item_type.itemsize, after=round(_DRAIN_SECONDS * signal.rate))
        self.connect(self, drain)
        channels = drain
        if signal.channels == 2:
            self.connect(drain, channels := blocks.complex_to_float())
        for port in range(signal.channels):
            # The card's sample format wraps round at full scale.
            self.connect((channels, port), analog.rail_ff(-1, 1), (card, port))


def _open(make: Callable[[int, str], Any], device: str, signal: Signal, verb: str) -> Any:
    require_printable("sound card's name", device)
    # ALSA explains a missing card in a dozen lines of its own.
    try:
        with library_chatter_hidden():
            return make(round(signal.rate), device)
    except RuntimeError:
        which = f"the sound card {device!r}" if device else "a sound card"
        raise NoSoundCardError(
            f"Cannot {verb} {which}; name a file instead, or a device that `aplay -L` lists "
            f"as {PREFIX}DEVICE."
        ) from None
