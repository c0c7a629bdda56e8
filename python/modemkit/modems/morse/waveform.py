"""Morse's speeds and frequencies."""

from ...errors import require_range

MODE = "morse"
SAMPLE_RATE = 8000
AMPLITUDE = 0.5  # of what is sent
SNR_BANDWIDTH = 2500  # Hz
USUAL_TONE, LOWEST_AUDIO_TONE, HIGHEST_TONE = 700, 100, 3400  # Hz
USUAL_WPM, SLOWEST_WPM, FASTEST_WPM = 20, 5, 60
DIT_SECONDS_AT_1_WPM = 1.2  # PARIS and its word gap are 50 dits


def require_speed(wpm: float) -> None:
    require_range("speed", wpm, SLOWEST_WPM, FASTEST_WPM, "WPM")


def require_tone(tone: float, both_sides: bool = True) -> None:
    lowest = -HIGHEST_TONE if both_sides else LOWEST_AUDIO_TONE
    require_range("tone", tone, lowest, HIGHEST_TONE, "Hz")
