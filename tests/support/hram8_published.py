"""HRAM8's modulator and decoder as their author described them, sharing nothing with ours."""

import numpy as np

from .channel import Signal


def modulate(data: bytes, rate: int = 8000, base: int = 110, ratio: int = 4) -> Signal:
    """Audio in 16-bit units."""
    time = np.arange(rate // base * 2) / rate
    tones = [np.sin(2 * np.pi * base * (bit + 1) * time) for bit in range(9)]
    characters = []
    for index, byte in enumerate(data):
        word = byte | (byte.bit_count() + index) % 2 << 8
        total = sum(tone * (ratio if word >> bit & 1 else 1) for bit, tone in enumerate(tones))
        characters.append(np.trunc(total * (16380 / ratio) / 9))
    return np.concatenate(characters)


def demodulate(audio: Signal) -> bytes:
    """For audio at 8 kHz whose first sample starts a character."""
    halves = audio[: len(audio) - len(audio) % 72].reshape(-1, 72)
    bins = np.exp(-2j * np.pi * np.outer(np.arange(72), 56 * np.arange(1, 10)) / 4096)
    decoded, previous = bytearray(), None
    for sizes in np.abs(halves @ bins).tolist():
        threshold = max(sizes[:8]) / 2
        word = sum(1 << bit for bit, size in enumerate(sizes) if size > threshold)
        if word != previous:
            decoded.append(word & 0xFF)
        previous = word
    return bytes(decoded)
