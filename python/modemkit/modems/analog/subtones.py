"""CTCSS and DCS: the tones and codes below speech that open a repeater or a squelch."""

import re
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, Reals
from ...errors import RefusalError

CTCSS_TONES = tuple(
    map(
        float,
        """67.0 69.3 71.9 74.4 77.0 79.7 82.5 85.4 88.5 91.5 94.8 97.4 100.0 103.5 107.2 110.9 114.8
        118.8 123.0 127.3 131.8 136.5 141.3 146.2 151.4 156.7 159.8 162.2 165.5 167.9 171.3 173.8
        177.3 179.9 183.5 186.2 189.9 192.8 196.6 199.5 203.5 206.5 210.7 218.1 225.7 229.1 233.6
        241.8 250.3 254.1""".split(),  # noqa: SIM905
    )
)
# The 83 of the standard, and the 21 that amateur radios add.
DCS_CODES = tuple(
    """023 025 026 031 032 036 043 047 051 053 054 065 071 072 073 074 114 115 116 122 125 131 132
    134 143 145 152 155 156 162 165 172 174 205 212 223 225 226 243 244 245 246 251 252 255 261 263
    265 266 271 274 306 311 315 325 331 332 343 346 351 356 364 365 371 411 412 413 423 431 432 445
    446 452 454 455 462 464 465 466 503 506 516 523 526 532 546 565 606 612 624 627 631 632 654 662
    664 703 712 723 731 732 734 743 754""".split()  # noqa: SIM905
)
DCS_BAUD, DCS_BITS = 134.4, 23
SHARE = 0.14  # of the whole deviation; radios use 10 to 15 %

_GOLAY, _DATA_BITS = 0xC75, 12  # the generator polynomial of the (23, 12) code
_DCS_NAME = re.compile("D?([0-7]{2,3})([NI]?)")
_DCS_WORDS_IN_A_LOOP = 7  # which last a whole number of samples at any multiple of 24 kHz
_DCS_BAND = (180, 280)  # Hz, between which its spectrum is faded out


def dcs_levels(code: str) -> Array:
    """A word's 23 bits as ±1, in the order that they are sent: 9 of code, 001, and 11 of parity."""
    data, word = 0o4000 | int(code, 8), 0
    for place in range(_DATA_BITS):  # the multiple of the generator that has these as its low bits
        if (word ^ data) >> place & 1:
            word ^= _GOLAY << place
    return np.asarray(2.0 * (word >> np.arange(DCS_BITS) & 1) - 1)


@dataclass(frozen=True)
class Subtone:
    kind: str  # "ctcss" or "dcs", which is its field in an event
    value: float | str  # Hz, or one of DCS_CODES

    def loop(self, rate: float) -> Reals:
        """Samples to send over and over, which peak at about 1. A 1 of DCS is positive."""
        if isinstance(self.value, float):
            time = np.arange(round(10 * rate)) / rate  # tones are in tenths of a hertz
            return np.sin(2 * np.pi * self.value * time).astype(np.float32)
        length = round(_DCS_WORDS_IN_A_LOOP * DCS_BITS / DCS_BAUD * rate)
        bits = (np.arange(length) * DCS_BAUD / rate).astype(int) % DCS_BITS
        spectrum = np.fft.rfft(dcs_levels(self.value)[bits])
        fade = np.interp(np.fft.rfftfreq(length, 1 / rate), _DCS_BAND, (1, 0))
        return np.fft.irfft(spectrum * fade, length).astype(np.float32)


def subtone_of(ctcss: float | None, dcs: str | None) -> Subtone | None:
    """`dcs` is like 023, 023N or, inverted, 023I. A tone of 0 and an empty code are none."""
    if ctcss and dcs:
        raise RefusalError("A channel has a CTCSS tone or a DCS code, not both.")
    if ctcss:
        nearest = min(CTCSS_TONES, key=lambda tone: abs(tone - ctcss))
        if not abs(nearest - ctcss) < 0.05:
            raise RefusalError(f"{ctcss:g} Hz is no CTCSS tone; the nearest is {nearest} Hz.")
        return Subtone("ctcss", nearest)
    if not dcs:
        return None
    match = _DCS_NAME.fullmatch(str(dcs).upper())
    if not match or (code := match[1].zfill(3)) not in DCS_CODES:
        raise RefusalError(f"{dcs!r} is none of the 104 DCS codes, which are like 023 or 023I.")
    return Subtone("dcs", _inverse_of(code) if match[2] == "I" else code)


def _inverse_of(code: str) -> str:
    """On the air, each code inverted is another one: a word has no start."""
    twice = np.tile(dcs_levels(code), 2)
    return next(
        other for other in DCS_CODES if np.correlate(twice, dcs_levels(other)).min() == -DCS_BITS
    )
