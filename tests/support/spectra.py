"""Signals to find in a spectrum. Each has a power of 1."""

import numpy as np
from gnuradio.modemkit.arrays import Array


def noise(count: int, rng: np.random.Generator) -> Array:
    return rng.standard_normal(2 * count).view(np.complex128) / np.sqrt(2)


def band_of_noise(width: float, rate: float, count: int, rng: np.random.Generator) -> Array:
    """It repeats without a seam."""
    is_inside = np.abs(np.fft.fftfreq(count, 1 / rate)) < width / 2
    samples = np.fft.ifft(noise(count, rng) * is_inside)
    return samples / np.std(samples)


def fm(deviation: float, top_hz: float, rate: float, count: int, rng: np.random.Generator) -> Array:
    """Of noise up to `top_hz`, whose peaks reach about `deviation`."""
    sound = band_of_noise(2 * top_hz, rate, count, rng).real / 2
    return np.exp(2j * np.pi * deviation / rate * np.cumsum(sound - sound.mean()))
