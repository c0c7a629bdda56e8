"""RDS signals made straight from the standard's formulas, sharing no code with the product."""

import numpy as np
from scipy import fft

from . import channel

BIT_RATE = 1187.5
LOST = -1
OFFSET_WORDS = {"A": 0x0FC, "B": 0x198, "C": 0x168, "C'": 0x350, "D": 0x1B4}


def random_groups(count, rng, pi=0xD3C2):
    """A row for each group. Only PI, TP and PTY can be foreseen."""
    groups = rng.integers(0, 1 << 16, (count, 4))
    groups[:, 0] = pi
    groups[:, 1] = groups[:, 1] & 0xF81F | 0x0540
    groups[groups[:, 1] & 0x0800 != 0, 2] = pi
    return groups


def block_bits(word, offset):
    register = 0
    bits = [word >> place & 1 for place in range(15, -1, -1)]
    for bit in bits:
        register = (register << 1 & 0x3FF) ^ (0x1B9 if bit != register >> 9 else 0)
    return bits + [(register ^ OFFSET_WORDS[offset]) >> place & 1 for place in range(9, -1, -1)]


def symbols(groups):
    """±1, after the differential code, with one more in front for the first bit to refer to."""
    bits = [0]
    for group in groups.tolist():
        offsets = "A", "B", "C'" if group[1] & 0x0800 else "C", "D"
        for word, offset in zip(group, offsets, strict=True):
            bits += block_bits(word, offset)
    return 1.0 - 2 * np.bitwise_xor.accumulate(bits)


def subcarrier(groups, rate, rng, ppm=0):
    """At about 3 kHz of deviation, where 1 is 75 kHz. The sample clock is `ppm` fast."""
    chips = np.pad(np.outer(symbols(groups), [1, 0, -1, 0]).ravel(), 8)
    spectrum = fft.rfft(chips)
    spectrum *= np.cos(np.linspace(0, np.pi / 2, len(spectrum)))
    size = round(len(chips) / 4 / BIT_RATE * rate * (1 + ppm / 1e6))
    baseband = fft.irfft(spectrum, size)
    cycles = 48 * len(chips) / 4 * np.arange(size) / size + rng.random()
    return 0.028 / baseband.std() * baseband * np.cos(2 * np.pi * cycles)


def programme(size, rate, rng, stereo=True):
    """Loud noise that falls off towards 15 kHz, as music does."""
    fast = fft.next_fast_len(size, real=True)
    hz = fft.rfftfreq(fast, 1 / rate)
    shape = (hz < 15e3) / np.sqrt(300 + hz)
    middle, side = fft.irfft(fft.rfft(rng.standard_normal((2, fast))) * shape)[:, :size]
    angle = 2 * np.pi * 19e3 / rate * np.arange(size)
    difference = 0.1 * side / side.std() * np.sin(2 * angle) + 0.09 * np.sin(angle)
    return 0.22 * middle / middle.std() + stereo * difference


def multiplex(groups, rate, rng, eb_n0_db=60, stereo=True, ppm=0):
    data = subcarrier(groups, rate, rng, ppm)
    noisy = channel.add_noise(data, rate, eb_n0_db, BIT_RATE, rng)
    return (noisy + programme(len(data), rate, rng, stereo)).astype(np.float32)


def on_air(groups, rate, rng, cnr_db=60, offset=0, path=None):
    """FM with its CNR in 200 kHz."""
    hz = 75e3 * multiplex(groups, rate, rng).astype(float) + offset
    carrier = np.exp(2j * np.pi / rate * np.cumsum(hz))
    if path:
        carrier = channel.fade(carrier, rate, path, rng)
    return channel.add_noise(carrier, rate, cnr_db, 200e3, rng).astype(np.complex64)


def from_hex(lines):
    words = [LOST if word == "----" else int(word, 16) for line in lines for word in line.split()]
    return np.array(words, int).reshape(-1, 4)


def count_blocks(sent, received):
    """How many are right and how many wrong, with each group held against its nearest match."""
    right = sum(int(np.sum(sent == group, axis=1).max()) for group in received)
    return right, int(np.sum(received != LOST)) - right
