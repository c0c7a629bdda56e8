"""Bits to the cohpsk waveform, as complex samples whose real part is the audio."""

import numpy as np

from ...arrays import Array, Bits, Complexes
from . import waveform
from .waveform import BITS_PER_FRAME, ROWS_PER_FRAME, SAMPLE_RATE, SAMPLES_PER_FRAME

# Levels are in libcodec2's units, in which the unclipped signal has an RMS of sqrt(14).
_CARRIERS_AT_UNIT_LEVEL = 14
_CLIP_LEVEL = 6.5
_SCALE = 975 / 32768
_CLIPPED_GAIN = 2.5  # brings the clipped peaks to just under half scale


class Modulator:
    """Streams bits into overs. Call `finish` to end one; the next bits then start another."""

    def __init__(self, diversity: bool = True, clip: bool = True) -> None:
        self.clip = clip
        carriers = waveform.carrier_frequencies(diversity)
        self._copies = 2 if diversity else 1
        self._turns_per_frame = carriers * SAMPLES_PER_FRAME / SAMPLE_RATE
        self._shapes = _symbol_shapes(carriers)
        self._start_over()

    def _start_over(self) -> None:
        self._spare_bits: Bits = np.zeros(0, np.uint8)
        self._turns: Array = np.zeros_like(self._turns_per_frame)  # each oscillator's phase
        self._overlap: Array = np.zeros(SAMPLES_PER_FRAME, complex)
        self._on_air = False

    def process(self, bits: Bits) -> Complexes:
        """The samples of every frame that `bits` completes."""
        bits = np.concatenate([self._spare_bits, bits])
        whole = len(bits) - len(bits) % BITS_PER_FRAME
        self._spare_bits = bits[whole:]
        if not whole:
            return np.zeros(0, np.complex64)
        self._on_air = True
        return self._send(waveform.frame_symbols(bits[:whole]))

    def finish(self) -> Complexes:
        """The rest of the over. A part frame is filled with zeros, which are silence in speech."""
        last_frame = self.process(np.zeros(-len(self._spare_bits) % BITS_PER_FRAME, np.uint8))
        if not self._on_air:
            return last_frame
        # A receiver equalises each frame with the pilots of the next. After those, the pulses
        # die away, and libcodec2 needs up to a frame more before it gives out the last bits.
        rows = np.zeros((3 * ROWS_PER_FRAME, waveform.PILOTS.shape[1]), complex)
        rows[: waveform.PILOT_ROWS] = waveform.PILOTS
        samples = np.concatenate([last_frame, self._send(rows)])
        self._start_over()
        return samples

    def _send(self, rows: Array) -> Complexes:
        symbols = np.tile(rows, self._copies).reshape(-1, ROWS_PER_FRAME, len(self._turns))
        turns = self._turns + np.outer(np.arange(len(symbols) + 1), self._turns_per_frame)
        self._turns = turns[-1] % 1
        symbols = symbols * np.exp(2j * np.pi * turns[:-1, np.newaxis])

        # A frame's pulses reach to the end of the next frame, so the halves overlap and add.
        own, following = np.hsplit(symbols.reshape(len(symbols), -1) @ self._shapes, 2)
        samples = (own + np.vstack([self._overlap, following[:-1]])).ravel()
        self._overlap = following[-1]

        if self.clip:
            samples *= _CLIPPED_GAIN * _CLIP_LEVEL / np.maximum(np.abs(samples), _CLIP_LEVEL)
        return np.asarray(samples * _SCALE, np.complex64)


def _symbol_shapes(carriers: Array) -> Array:
    """The samples that a symbol of 1 makes, for each row and carrier of a frame."""
    time = np.arange(2 * SAMPLES_PER_FRAME) / SAMPLE_RATE
    peaks = np.arange(ROWS_PER_FRAME) + waveform.PULSE_ROWS / 2
    pulses = waveform.pulse(time * waveform.BAUD - peaks[:, np.newaxis])
    oscillators = np.exp(2j * np.pi * np.outer(carriers, time))
    level = np.sqrt(_CARRIERS_AT_UNIT_LEVEL / len(carriers))
    return np.reshape(level * pulses[:, np.newaxis] * oscillators, (-1, len(time)))
