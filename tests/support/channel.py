"""What a radio path does to a signal. Whatever is random takes a seeded generator."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft

Signal = NDArray[Any]


class Path(NamedTuple):
    """A sky-wave path of two equally strong rays."""

    delay: float  # s between the rays
    spread_hz: float  # two standard deviations of each ray's Doppler spectrum


# The mid-latitude conditions of ITU-R F.1487.
QUIET = Path(0.5e-3, 0.1)
MODERATE = Path(1e-3, 0.5)
DISTURBED = Path(2e-3, 1.0)

FLUTTER = Path(0.5e-3, 10.0)


def analytic(audio: Signal) -> Signal:
    """The complex signal with no negative frequencies whose real part is `audio`."""
    size = fft.next_fast_len(len(audio))
    spectrum = fft.rfft(audio, size)
    spectrum[1 : (size + 1) // 2] *= 2
    return fft.ifft(spectrum, size)[: len(audio)]


def mistune(signal: Signal, rate: float, hz: float, drift_hz_per_s: float = 0) -> Signal:
    """A complex signal moved up by `hz`, and drifting from there."""
    time = np.arange(len(signal)) / rate
    return signal * np.exp(2j * np.pi * (hz * time + drift_hz_per_s * time**2 / 2))


def clock_error(signal: Signal, ppm: float) -> Signal:
    """The signal, real or complex, as sampled by a clock that runs `ppm` fast."""
    from scipy.signal import resample  # slow to import, and few callers need it

    return resample(signal, round(len(signal) * (1 + ppm / 1e6)))


def fade(signal: Signal, rate: float, path: Path, rng: np.random.Generator) -> Signal:
    """A complex signal through Watterson's model, scaled to a mean power gain of 1."""
    gains = np.array([_rayleigh(len(signal), rate, path.spread_hz, rng) for _ in range(2)])
    gains /= np.sqrt(np.sum(np.abs(gains) ** 2) / len(signal))
    echo = np.pad(signal, (round(path.delay * rate), 0))[: len(signal)]
    return gains[0] * signal + gains[1] * echo


def add_noise(
    signal: Signal,
    rate: float,
    snr_db: float,
    bandwidth: float,
    rng: np.random.Generator,
    power: float | None = None,
) -> Signal:
    """Adds white noise, real or complex as the signal is, for `snr_db` in `bandwidth` Hz.

    Give the signal's `power` if it has pauses; the default is its mean.
    """
    if power is None:
        power = float(np.mean(np.abs(signal) ** 2))
    deviation = np.sqrt(power * 10 ** (-snr_db / 10) * rate / 2 / bandwidth)
    if np.iscomplexobj(signal):
        return signal + deviation * _complex_normal(len(signal), rng)
    return signal + deviation * rng.standard_normal(len(signal))


def _complex_normal(count: int, rng: np.random.Generator) -> Signal:
    return rng.standard_normal(2 * count).view(np.complex128)


def _rayleigh(count: int, rate: float, spread_hz: float, rng: np.random.Generator) -> Signal:
    size = fft.next_fast_len(count)
    amplitudes = np.exp(-np.square(fft.fftfreq(size, 1 / rate) / spread_hz))
    return fft.ifft(amplitudes * _complex_normal(size, rng))[:count]
