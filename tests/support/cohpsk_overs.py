"""cohpsk overs from libcodec2's transmitter, for tests of what carries them."""

import numpy as np
from gnuradio.modemkit.arrays import Array, Bits

from . import channel, libcodec2

RATE = 8000


def random_frames(count: int, seed: int = 0) -> Bits:
    return np.random.default_rng(seed).integers(0, 2, (count, 56), np.uint8)


def on_air(bits: Bits, snr_db: float = 25, seed: int = 0) -> Array:
    """Audio with half a second of noise either side, and a spare frame for libcodec2 to cut off."""
    over = libcodec2.modulate(np.vstack([bits, random_frames(1, seed + 1)]))
    rng = np.random.default_rng(seed)
    audio = channel.add_noise(np.pad(over, RATE // 2), RATE, snr_db, 3000, rng, np.mean(over**2))
    return (audio * (0.5 / np.max(np.abs(audio)))).astype(np.float32)


def holds(received: Bits | bytes, sent: Bits) -> bool:
    """Whether all that was sent came through, with at most four other frames around it."""
    stream = bytes(received)
    return sent.tobytes() in stream and len(stream) <= sent.size + 4 * 56
