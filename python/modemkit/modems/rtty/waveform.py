"""The signal's constants."""

from ...errors import require_range

MODE = "rtty"
SAMPLE_RATE = 8000
SNR_BANDWIDTH = 2500  # Hz
HIGHEST_TONE = 3900  # Hz either side of the dial

BAUD, SHIFT, STOP_BITS = 45.45, 170, 1.5  # as amateurs send
USUAL_TONE = 1500  # Hz, midway between mark and space


def require_tone(tone: float) -> None:
    require_range("tone", tone, -HIGHEST_TONE, HIGHEST_TONE, "Hz")
