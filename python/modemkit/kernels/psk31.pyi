"""The PSK31 demodulator, built from lib/psk31/."""

from typing import TypeAlias

from ..arrays import Array, Bits, Complexes

TICK: int  # in a report, in place of a byte: an over has been recognised, or gone on for 32 symbols
LOST: int  # likewise: it has ended

_Report: TypeAlias = tuple[int, int, float, float, float, float, float, bool, float]

class Language:
    """`odds[style, contexts[a], b]` is the chance of byte b after byte a, in each of 3 styles."""

    def __init__(self, codes: Array, contexts: Array, odds: Array) -> None: ...

class Demodulator:
    """Takes 16 complex samples a symbol, at any level, and gives a tuple for each byte:

    byte      or TICK or LOST
    position  of its last symbol, in samples
    freq      cycles a symbol
    power     of the signal
    snr       a ratio, with the noise counted in a bandwidth of the baud rate
    imd       a ratio of powers, or NaN until it has been measured
    fit       nats a symbol for PSK31 against noise, lately
    mirrored  true for QPSK of the other sideband's sense
    confidence  the chance that the byte is right
    """

    def __init__(self, language: Language, quadrature: bool) -> None: ...
    def process(self, samples: Array) -> list[_Report]: ...
    def flush(self) -> list[_Report]:
        """The input has ended: gives what can still be decoded."""

    def symbols(self) -> tuple[Complexes, Bits]:
        """The phase steps, as received, and the bits that the last call decided."""
