"""The habits of voice radio, which both ends must share."""

import cmath
import math

VOICE_BAND = (300.0, 3000.0)  # Hz
AM_BAND = (100.0, 4500.0)
FM_RATE = 24000
USUAL_DEVIATION = 2500  # Hz; it fits a 12.5 kHz channel
_EMPHASIS_SECONDS = 750e-6  # 6 dB an octave over the whole voice band


def emphasis_taps() -> list[float]:
    """Narrow FM's pre-emphasis at FM_RATE, with a gain of 1 at 1 kHz. Its inverse undoes it."""
    pole = math.exp(-1 / (FM_RATE * _EMPHASIS_SECONDS))
    gain = abs(1 - pole * cmath.exp(-2j * math.pi * 1000 / FM_RATE))
    return [1 / gain, -pole / gain]
