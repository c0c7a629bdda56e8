"""How well a sound came through."""

import numpy as np

from ..arrays import Array

_SEGMENT = 256  # samples
_STRETCH = 32  # segments, within which an AGC has hardly moved


def sinad_db(sent: Array, heard: Array) -> float:
    """The part of `heard` that a delay and a filter can make of `sent`, over the rest of it.

    It is the median over stretches of the sound.
    """
    if len(heard) < len(sent):
        heard = np.pad(heard, (0, len(sent) - len(heard)))
    size = 2 * len(heard)
    # By sign alone, so that loud noise before or after the sound cannot outweigh it.
    match = np.fft.irfft(np.fft.rfft(np.sign(heard), size) * np.fft.rfft(sent, size).conj())
    start = int(np.argmax(np.abs(match[: len(heard) - len(sent) + 1])))
    length = len(sent) - len(sent) % (_STRETCH * _SEGMENT)
    a, b = (
        np.fft.rfft(sound[:length].reshape(-1, _STRETCH, _SEGMENT) * np.hanning(_SEGMENT))
        for sound in (sent, heard[start:])
    )
    sent_power = np.sum(np.abs(a) ** 2, axis=1) + 1e-30
    explained = np.sum(np.abs(np.sum(b * a.conj(), axis=1)) ** 2 / sent_power, axis=1)
    rest = np.sum(np.abs(b) ** 2, axis=(1, 2)) - explained
    return float(10 * np.log10(np.median(explained / (np.abs(rest) + 1e-30)) + 1e-30))
