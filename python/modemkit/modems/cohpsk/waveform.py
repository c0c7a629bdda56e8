"""The cohpsk waveform: QPSK at 75 baud on seven carriers, usually sent twice side by side.

A row is one symbol period on all carriers. A frame is two rows of pilots and four of data.
"""

import numpy as np

from ...arrays import Array, Bits, Complexes

MODE = "cohpsk"
SAMPLE_RATE = 8000
BAUD = 75
ROWS_PER_FRAME = 6
PILOT_ROWS = 2
DATA_ROWS = ROWS_PER_FRAME - PILOT_ROWS
CARRIERS = 7  # in one copy of the signal
SAMPLES_PER_FRAME = 640
BITS_PER_FRAME = 56
BITS_PER_VOCODER_FRAME = 28
PULSE_ROWS = 6
CENTRE_HZ = 1500
SPACING_HZ = 112.5
SPACING_EXPONENT = 0.98  # so the spacing narrows from 109 to 105 Hz
_HALF_WIDTH_HZ = 790  # from the nominal centre to the far skirt of the lowest carrier

PILOTS = np.array([[1, -1, 1, -1, 1, -1, -1], [-1, 1, 1, -1, 1, 1, 1]], np.float32)
QPSK = np.array([1, 1j, -1j, -1], np.complex64)  # for the bits 00, 01, 10 and 11


def band(tone: float = CENTRE_HZ) -> tuple[float, float]:
    """The audio frequencies that a signal centred on `tone` fills."""
    return tone - _HALF_WIDTH_HZ, tone + _HALF_WIDTH_HZ


def carrier_frequencies(diversity: bool) -> Array:
    """The audio frequencies in Hz: 14 with diversity, 7 without."""
    count = 2 * CARRIERS if diversity else CARRIERS
    places = np.arange(1, count + 1) ** SPACING_EXPONENT
    return CENTRE_HZ + SPACING_HZ * (places - (count + 1) / 2)


def pulse(rows: Array) -> Array:
    """The root raised cosine of roll-off 0.5, at times given in rows from its peak."""
    t = np.asarray(rows, float)
    # The usual quotient is 0/0 at three points; as a sum of sincs it has no special cases.
    edges = np.sinc(t / 2 + 0.25) * np.cos(np.pi * (t + 0.25))
    edges += np.sinc(t / 2 - 0.25) * np.cos(np.pi * (t - 0.25))
    return np.where(np.abs(t) <= PULSE_ROWS / 2, (np.sinc(t / 2) + edges) / 2, 0)


def frame_symbols(bits: Bits) -> Complexes:
    """The rows of symbols, pilots included, that carry whole frames of bits: (6 n, 7)."""
    pairs = np.asarray(bits).reshape(-1, CARRIERS, DATA_ROWS, 2)
    frames = np.empty((len(pairs), ROWS_PER_FRAME, CARRIERS), np.complex64)
    frames[:, :PILOT_ROWS] = PILOTS
    frames[:, PILOT_ROWS:] = QPSK[2 * pairs[..., 0] + pairs[..., 1]].transpose(0, 2, 1)
    return frames.reshape(-1, CARRIERS)
