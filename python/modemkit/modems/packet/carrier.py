"""Carrier detect: whether a packet station is on the air, even one too weak to copy."""

from typing import NamedTuple

# Eb/N0 as a ratio. Noise stays under the first, and reaches the second for 1 % of the time.
_CLEAR_SNR, _FAINT_SNR = 3.5, 2.4
_CLEAR_FLAGS = 4  # in a row
# Bit stuffing makes the tone change within any 7 bits. A whistle does not.
_LONGEST_STEADY_SECONDS = 0.03
_CHANGES_TO_START = 4
HOLD_SECONDS = 0.1  # over a fade, or the gap between two frames of a series


class Reading(NamedTuple):
    """Of 8 bits. The kernel's `Demodulator` describes the fields."""

    time: float
    bit_end: int
    snr: float
    mean: float
    is_locked: bool
    flags: int
    changes: int


class CarrierDetector:
    """It errs towards a busy channel: other modes can set it off."""

    def __init__(self) -> None:
        self.is_on = False
        self.is_heard = False  # just now, by a coherent lane; `is_on` is held over a fade
        self._last_heard = self._last_change = -1.0
        self._changes = 0  # readings with a change of tone, since the signal became clear

    def update(self, reading: Reading) -> None:
        time, _, snr, _, is_locked, flags, changes = reading
        if changes:
            self._last_change = time
        is_keyed = time - self._last_change < _LONGEST_STEADY_SECONDS
        self._changes = self._changes + bool(changes) if is_keyed and snr > _CLEAR_SNR else 0
        has_flags = flags >= _CLEAR_FLAGS and snr > _FAINT_SNR  # a voice at 150 Hz makes flags too
        is_clear = has_flags or self._changes >= _CHANGES_TO_START
        self.is_heard = is_clear or (self.is_on and is_keyed and snr > _FAINT_SNR)
        if self.is_heard or is_locked:
            self._last_heard = time
        self.is_on = time - self._last_heard < HOLD_SECONDS
