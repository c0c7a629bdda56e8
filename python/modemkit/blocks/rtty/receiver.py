"""Receiving RTTY."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...errors import require_range
from ...modems.rtty.ellipses import Ellipses
from ...modems.rtty.receiver import AUDIO_BAND, IQ_BAND, Receiver
from ...modems.rtty.waveform import HIGHEST_TONE, SAMPLE_RATE, SHIFT, USUAL_TONE, require_tone
from ..commands import message_frequency
from ..monitor import Monitor
from ..pdus import Decoder
from ..tone_receiver import ToneReceiver

_FLAT_HZ = 2900  # from the dial, for the middle of the widest shift


class rtty_demodulator(Decoder):
    """Complex samples at 8 kHz in; events out, and at 4 kHz the crossed ellipses to tune by.

    A `tone` of 0 finds the strongest signal above 0 Hz or, with `both_sides`, either side of it.
    """

    def __init__(self, tone: float = 0, both_sides: bool = False) -> None:
        super().__init__(np.complex64, optional_outputs=[np.complex64])
        self._receiver = Receiver(IQ_BAND if both_sides else AUDIO_BAND)
        self._ellipses = Ellipses()
        self._is_watched = False
        self.set_tone(tone)
        self.on_message("freq", lambda message: self.set_tone(message_frequency(message)))

    def set_tone(self, tone: float) -> None:
        require_tone(tone)
        self._tone = tone
        self._receiver.tune(tone or None)

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        self._is_watched = len(outputs) > 0
        return super().step(inputs, outputs)

    def process(self, items: Array) -> None:
        self.publish(self._receiver.process(items))
        if self._is_watched:
            tone, readings = self._tone or USUAL_TONE, self._receiver.readings
            space, mark = readings.hz if readings else (tone - SHIFT / 2, tone + SHIFT / 2)
            self.emit(self._ellipses.process(items, space, mark))

    def finish(self) -> None:
        self.publish(self._receiver.finish())


class rtty_receiver(ToneReceiver):
    """Audio or I/Q at any rate in; events, with `sound` audio at 8 kHz, and then the ellipses out.

    A `tone` of 0 finds the strongest signal. `freq` takes a click on the input's spectrum.
    """

    click_reach, usual_tone = _FLAT_HZ, USUAL_TONE

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = 0,
        sound: bool = True,
    ) -> None:
        super().__init__(signal, [*[np.float32] * sound, np.complex64])
        self.demodulator = rtty_demodulator(0, both_sides=self._is_iq)
        front_end = self._tune(samp_rate, SAMPLE_RATE, offset, sideband, tone)
        self.connect(front_end, self.demodulator)
        if sound:
            monitor = Monitor(SAMPLE_RATE)
            self.connect(front_end, monitor)
            self.offer(monitor, 0)
        # Not offered, or the ellipses would be traced for nobody.
        self.connect(self.demodulator, (self, int(sound)))
        self.offer_events(self.demodulator)

    def set_tone(self, tone: float) -> None:
        require_range("tone", tone, -HIGHEST_TONE if self._is_iq else 0, HIGHEST_TONE, "Hz")
        self.demodulator.set_tone(tone)
