"""The stage between cohpsk's demodulator and the vocoder."""

import numpy as np
import pmt

from ...arrays import Array
from ...modems.cohpsk.speech_model import source_decoder
from ...modems.cohpsk.waveform import BITS_PER_VOCODER_FRAME
from ..base import StreamBlock

# The tags on the soft bits of `cohpsk_demodulator`.
OVER_START, PAUSE = pmt.intern("over_start"), pmt.intern("pause")


class cohpsk_source_decoder(StreamBlock):
    """Soft bits of Codec 2 700C in; the bits that sound best out, and the hard decisions.

    The latest vocoder frame waits for the next, unless it holds a `pause` tag. An `over_start`
    tag marks the first frame of another speaker. Without `soft_decoding`, both outputs are alike.
    """

    def __init__(self, soft_decoding: bool = True) -> None:
        super().__init__(np.float32, [np.uint8], [np.uint8])
        self._decoder = source_decoder()
        self._soft_decoding = soft_decoding
        self._part_frame: Array = np.zeros(0, np.float32)
        self._frames_done = 0
        self._starts: set[int] = set()  # as counts of the frames before them
        self._pauses: set[int] = set()

    def set_soft_decoding(self, soft_decoding: bool) -> None:
        self._soft_decoding = soft_decoding

    def process(self, items: Array) -> None:
        self.emit(items > 0, 1)
        span = self.items_processed, self.items_processed + len(items)
        for tag in self.get_tags_in_range(0, *span, OVER_START):
            self._starts.add(tag.offset // BITS_PER_VOCODER_FRAME)
        for tag in self.get_tags_in_range(0, *span, PAUSE):
            self._pauses.add(tag.offset // BITS_PER_VOCODER_FRAME + 1)

        soft_bits = np.concatenate([self._part_frame, items])
        whole = len(soft_bits) - len(soft_bits) % BITS_PER_VOCODER_FRAME
        frames = soft_bits[:whole].reshape(-1, BITS_PER_VOCODER_FRAME)
        self._part_frame = soft_bits[whole:]

        first = self._frames_done
        self._frames_done += len(frames)
        due = sorted(count for count in self._starts | self._pauses if count <= self._frames_done)
        *pieces, rest = np.split(frames, [count - first for count in due])
        for count, piece in zip(due, pieces, strict=True):
            self._decode(piece)
            self.emit(self._decoder.restart() if count in self._starts else self._decoder.flush())
        self._decode(rest)
        self._starts.difference_update(due)
        self._pauses.difference_update(due)

    def finish(self) -> None:
        self.emit(self._decoder.flush())

    def _decode(self, frames: Array) -> None:
        if self._soft_decoding:
            self.emit(self._decoder.process(frames.ravel()))
        else:
            self.emit(self._decoder.flush())
            self.emit(frames.ravel() > 0)
