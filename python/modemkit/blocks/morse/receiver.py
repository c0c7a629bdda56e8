"""Receiving Morse."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...dsp.spike import Carrier
from ...modems.morse.code import USUAL_ALPHABET
from ...modems.morse.decoder import Decoder as ChannelDecoder
from ...modems.morse.decoder import speed_range
from ...modems.morse.eye import Eye
from ...modems.morse.receiver import Receiver
from ...modems.morse.waveform import HIGHEST_TONE, SAMPLE_RATE, USUAL_TONE, require_tone
from ..monitor import Monitor
from ..pdus import Decoder
from ..tone_receiver import ToneReceiver

_SOUND_BAND = USUAL_TONE - 300, USUAL_TONE + 300
_SOUND_SLACK_HZ = 60  # by which a signal may wander before the sound is retuned


class morse_decoder(Decoder):
    """One signal in, as complex samples at 500 Hz within `reach` Hz of zero; events out."""

    def __init__(self, wpm: float = 0, reach: float = 25, alphabet: str = USUAL_ALPHABET) -> None:
        super().__init__(np.complex64)
        self._decoder = ChannelDecoder(wpm, reach, alphabet=alphabet)
        self.on_message("reset", lambda message: self.reset())

    def reset(self) -> None:
        """Forget the sender's pitch, speed and habits."""
        self.publish(self._decoder.reset())

    def process(self, items: Array) -> None:
        self.publish(self._decoder.process(items))

    def finish(self) -> None:
        self.publish(self._decoder.finish())


class morse_demodulator(Decoder):
    """Complex samples at 8 kHz in; events out, and two optional streams.

    The first, unless `centred` is off, is the input with the signal moved to 700 Hz. The next is
    for an eye diagram: the envelope of each character that is read, 8 samples a dit.

    A `tone` of 0 finds the strongest signal above 0 Hz or, with `both_sides`, either side of it.
    A `wpm` of 0 is any speed.
    """

    def __init__(
        self,
        tone: float = 0,
        wpm: float = 0,
        both_sides: bool = False,
        centred: bool = True,
        alphabet: str = USUAL_ALPHABET,
    ) -> None:
        super().__init__(np.complex64, optional_outputs=[*[np.complex64] * centred, np.float32])
        self.eye_port = int(centred)
        self._eye: Eye | None = None
        self._receiver = Receiver(tone, wpm, both_sides, alphabet)
        self._tone, self._wpm, self._resets = tone, wpm, 0
        self._applied = self._tone, self._wpm, self._resets
        self._shift_hz = self._phase = 0.0
        self._is_heard = False
        self.on_message("reset", lambda message: self.reset())

    def set_tone(self, tone: float) -> None:
        require_tone(tone)
        self._tone = tone

    def set_wpm(self, wpm: float) -> None:
        speed_range(wpm)
        self._wpm = wpm

    def reset(self) -> None:
        """Forget the sender's pitch, speed and habits."""
        self._resets += 1

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if outputs:  # so that they keep up with the signal in a file too
            self.most_items_per_call = SAMPLE_RATE
        self._is_heard = bool(outputs and self.eye_port)
        if (is_watched := len(outputs) > self.eye_port) != bool(self._eye):
            self._eye = Eye(self.items_processed) if is_watched else None
        return super().step(inputs, outputs)

    def process(self, items: Array) -> None:
        if (wanted := (self._tone, self._wpm, self._resets)) != self._applied:
            self._applied = wanted
            self.publish(self._receiver.restart(*wanted[:2]))
        self.publish(events := self._receiver.process(items))
        if self._eye:
            self.emit(self._eye.process(items, events), self.eye_port)
        if self._is_heard:
            self.emit(self._centred(items))

    def finish(self) -> None:
        self.publish(events := self._receiver.finish())
        if self._eye:
            self.emit(self._eye.finish(events), self.eye_port)

    def _centred(self, items: Array) -> Array:
        if abs(self._receiver.pitch + self._shift_hz - USUAL_TONE) > _SOUND_SLACK_HZ:
            self._shift_hz = USUAL_TONE - self._receiver.pitch
        turns = self._phase + (step := self._shift_hz / SAMPLE_RATE) * np.arange(len(items))
        self._phase = (self._phase + step * len(items)) % 1
        with np.errstate(invalid="ignore"):  # the monitor deals with what is not finite
            return np.asarray(items * np.exp(2j * np.pi * turns))


class morse_receiver(ToneReceiver):
    """Audio or I/Q at any rate in; events, with `sound` audio at 8 kHz, and then the eye out.

    A `tone` of 0 finds the strongest signal, and a `wpm` of 0 is any speed. `freq` takes a click on
    the input's spectrum, and any message on `reset` does what `reset()` does.
    """

    click_reach, usual_tone, carrier = HIGHEST_TONE, USUAL_TONE, Carrier.KEYED

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = 0,
        wpm: float = 0,
        sound: bool = True,
        alphabet: str = USUAL_ALPHABET,
    ) -> None:
        super().__init__(signal, [*[np.float32] * sound, np.float32])
        self.demodulator = morse_demodulator(0, wpm, self._is_iq, sound and self._is_iq, alphabet)
        front_end = self._tune(samp_rate, SAMPLE_RATE, offset, sideband, tone)
        self.connect(front_end, self.demodulator)
        if sound:
            monitor = Monitor(SAMPLE_RATE, _SOUND_BAND) if self._is_iq else Monitor(SAMPLE_RATE)
            self.connect(self.demodulator if self._is_iq else front_end, monitor)
            self.offer(monitor, 0)
        # Not offered, or the eye would be traced for nobody.
        self.connect((self.demodulator, self.demodulator.eye_port), (self, int(sound)))
        self.offer_events(self.demodulator)
        self.accept_messages("reset", self.demodulator)
        self.set_wpm, self.reset = self.demodulator.set_wpm, self.demodulator.reset

    def set_tone(self, tone: float) -> None:
        if tone:
            require_tone(tone, self._is_iq)
        self.demodulator.set_tone(tone)
