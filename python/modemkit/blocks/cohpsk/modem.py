"""cohpsk as a modem for bits."""

import numpy as np

from ..._native import cohpsk_demodulator
from ...arrays import Array
from ...modems.cohpsk.modulator import Modulator
from ...modems.cohpsk.waveform import BITS_PER_FRAME, CENTRE_HZ, SAMPLE_RATE, SAMPLES_PER_FRAME
from ..base import Hier, StreamBlock
from ..bursts import END_OF_BURST, START_OF_BURST
from ..tuning import Band, item_type, tuner, upconverter

_HALF_WIDTH_HZ = 790  # from the nominal centre to the far skirt of the lowest carrier


def _band(tone: float = CENTRE_HZ) -> Band:
    return tone - _HALF_WIDTH_HZ, tone + _HALF_WIDTH_HZ


class cohpsk_modulator(StreamBlock):
    """Bits in, one per byte; complex samples at 8 kHz out, whose real part is the audio.

    An over ends with the input, or with the frame that holds a `tx_eob` tag.
    """

    most_items_per_call = 100 * BITS_PER_FRAME

    def __init__(self, diversity: bool = True, clip: bool = True) -> None:
        super().__init__(np.uint8, [np.complex64])
        self.set_relative_rate(SAMPLES_PER_FRAME, BITS_PER_FRAME)
        self._modulator = Modulator(diversity, clip)
        self._over_ends: set[int] = set()  # as counts of input bits
        self._on_air = False

    def set_clip(self, clip: bool) -> None:
        self._modulator.clip = clip

    def process(self, items: Array) -> None:
        first, end = self.items_processed, self.items_processed + len(items)
        for tag in self.get_tags_in_range(0, first, end, END_OF_BURST):
            self._over_ends.add((tag.offset // BITS_PER_FRAME + 1) * BITS_PER_FRAME)
        due = sorted(count for count in self._over_ends if count <= end)
        self._over_ends.difference_update(due)

        *whole_overs, rest = np.split(items & 1, [count - first for count in due])
        for bits in whole_overs:
            self._send(self._modulator.process(bits))
            self.finish()
        self._send(self._modulator.process(rest))

    def finish(self) -> None:
        self._send(self._modulator.finish())
        if self._on_air:
            self.tag_output(END_OF_BURST, -1)
            self._on_air = False

    def _send(self, samples: Array) -> None:
        if len(samples) and not self._on_air:
            self.tag_output(START_OF_BURST)
            self._on_air = True
        self.emit(samples)


class cohpsk_transmitter(Hier):
    """Bits in, one per byte; audio or I/Q at any rate out."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        diversity: bool = True,
        clip: bool = True,
    ) -> None:
        super().__init__([np.uint8], [item_type(signal)])
        modulator = cohpsk_modulator(diversity, clip)
        converter = upconverter(samp_rate, SAMPLE_RATE, signal, offset, sideband, _band())
        self.connect(self, modulator, converter, self)
        self.set_offset, self.set_clip = converter.set_offset, modulator.set_clip


class cohpsk_receiver(Hier):
    """Audio or I/Q at any rate in; bits, symbols and events out, as from `cohpsk_demodulator`."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = CENTRE_HZ,
        mirrored: bool = False,
        diversity: bool = True,
        soft: bool = False,
    ) -> None:
        super().__init__([item_type(signal)], [np.float32 if soft else np.uint8, np.complex64])
        self.demodulator = cohpsk_demodulator(diversity, soft, tone, mirrored)
        front_end = tuner(samp_rate, SAMPLE_RATE, signal, offset, sideband, _band(tone))
        self.connect(self, front_end, self.demodulator)
        self.offer((self.demodulator, 0), 0)
        self.offer((self.demodulator, 1), 1)
        self.offer_events(self.demodulator)
        self.set_offset = front_end.set_offset
        self.set_tone, self.set_mirrored = self.demodulator.set_tone, self.demodulator.set_mirrored
