"""Test tones, and measuring them."""

import numpy as np
from gnuradio.modemkit.arrays import Array


def tone(hz: float, rate: float, seconds: float = 0.25) -> Array:
    return np.exp(2j * np.pi * hz * np.arange(round(seconds * rate)) / rate).astype(np.complex64)


def level_and_residue(samples: Array, hz: float, rate: float) -> tuple[float, float]:
    """The amplitude of the tone at `hz`, real or complex, and the RMS of everything else."""
    wave = np.exp(2j * np.pi * hz * np.arange(len(samples)) / rate)
    basis = np.column_stack([wave] if np.iscomplexobj(samples) else [wave.real, wave.imag])
    weights = np.linalg.lstsq(basis, samples, rcond=None)[0]
    residue = np.sqrt(np.mean(np.abs(samples - basis @ weights) ** 2))
    return float(np.linalg.norm(weights)), float(residue)


def sinad_db(sound: Array, hz: float, rate: float) -> float:
    level, residue = level_and_residue(sound, hz, rate)
    return float(20 * np.log10(level / np.sqrt(2) / residue + 1e-20))
