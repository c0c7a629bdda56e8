"""Speech for a transceiver, which does the modulating itself, and speech from one."""

import numpy as np
from gnuradio import analog, blocks

from ...modems.analog.squelch import Squelch
from ...modems.analog.subtones import Subtone
from ...modems.analog.voice import FM_RATE
from ..base import Hier
from ..resampler import resampling
from .filters import sound_guard, speech_filter
from .squelch import SquelchGain
from .transmitters import with_subtone

_PEAK = 0.5  # as the data modes have, so that one level suits them all


class SpeechTransmitter(Hier):
    """Sound at `sound_rate` in; its voice band and any `subtone` at `samp_rate` out."""

    def __init__(self, samp_rate: float, sound_rate: float, subtone: Subtone | None) -> None:
        super().__init__([np.float32], [np.float32])
        self.connect(
            self,
            sound_guard(),
            *resampling(np.float32, sound_rate, FM_RATE),
            analog.rail_ff(-1, 1),
            *speech_filter(FM_RATE),
            *with_subtone(subtone),
            blocks.multiply_const_ff(_PEAK),
            *resampling(np.float32, FM_RATE, samp_rate),
            self,
        )


class SpeechReceiver(Hier):
    """Audio at `samp_rate` in; its voice band at `sound_rate`, through `squelch`, out."""

    def __init__(self, samp_rate: float, sound_rate: float, squelch: Squelch) -> None:
        super().__init__([np.float32], [np.float32])
        audio = [sound_guard(), *resampling(np.float32, samp_rate, FM_RATE)]
        gain, gate = SquelchGain(squelch), blocks.multiply_ff()
        sound = [gate, *resampling(np.float32, FM_RATE, sound_rate)]
        self.connect(self, *audio, *speech_filter(FM_RATE), *sound)
        self.connect(audio[-1], blocks.float_to_complex(), gain, (gate, 1))
        self.offer(sound[-1], 0)
        self.offer_events(gain)
