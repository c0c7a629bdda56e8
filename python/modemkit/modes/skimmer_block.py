"""The skimmer block, which listens for whatever the registry offers."""

import numpy as np

from .._native import pad_stream
from ..blocks.base import Hier
from ..blocks.resampler import resampling
from ..blocks.survey.band_decoder import BandDecoder
from ..blocks.tuning import item_type
from ..errors import require_rate
from ..survey.skimmer.coverage import coverage
from ..survey.skimmer.listener import Listener
from ..survey.skimmer.skimmer import USUAL_MOST_SIGNALS, Skimmer
from . import all_modes

_QUEUE_SECONDS = 2  # it works in spurts, and a radio cannot wait
_LONGEST_QUEUE = 1 << 24  # items


def all_listeners() -> list[Listener]:
    return [listener for mode in all_modes() for listener in mode.listeners()]


class skimmer(Hier):
    """Audio or I/Q at any rate in; the events of every station in it out.

    `centre` is the radio frequency of I/Q, which tells whether it is the FM broadcast band. Beyond
    `most_signals` at once, the weakest are left out.
    """

    def __init__(
        self,
        samp_rate: float = 48000,
        signal: str = "audio",
        centre: float | None = None,
        most_signals: int = USUAL_MOST_SIGNALS,
    ) -> None:
        items, is_audio = item_type(signal), signal == "audio"
        super().__init__([items], [])
        require_rate(samp_rate)
        self.working_rate, listeners = coverage(all_listeners(), samp_rate, is_audio, centre)
        decoder = BandDecoder(items, Skimmer(self.working_rate, listeners, is_audio, most_signals))
        queue = pad_stream(np.dtype(items).itemsize)
        queue.set_min_output_buffer(0, min(_QUEUE_SECONDS * self.working_rate, _LONGEST_QUEUE))
        self.connect(self, *resampling(items, samp_rate, self.working_rate), queue, decoder)
        self.offer_events(decoder)
