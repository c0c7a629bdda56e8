"""Bands full of stations. Their SNR is in 2500 Hz, and key down for Morse."""

from typing import NamedTuple

import numpy as np
from gnuradio.modemkit.arrays import Array
from gnuradio.modemkit.modems.morse.keyer import Keyer
from gnuradio.modemkit.modems.psk31.modulator import Modulator
from gnuradio.modemkit.modems.psk31.waveform import VARIANTS
from gnuradio.modemkit.modems.rds import encoder, modulator
from scipy import fft, signal

from . import rtty_air
from .channel import mistune
from .senders import sent
from .spectra import band_of_noise, noise

RATE = 8000
_MULTIPLEX_RATE = 228_000
_WORDS = "RST", "579", "NAME", "QTH", "RIG", "ANT", "WX", "TNX", "FER", "CALL", "73", "GL", "WATTS"


class Station(NamedTuple):
    mode: str  # morse, rtty, or a variant of PSK31
    freq: float
    text: str
    snr: float = 5
    start: float = 0.5
    wpm: float = 25
    drift: float = 0  # Hz a second

    def samples(self) -> Array:
        """At `RATE` and 0 Hz."""
        if self.mode == "morse":
            samples = sent(Keyer(0, self.wpm), self.text)
            samples /= np.abs(samples).max()
        elif self.mode == "rtty":
            samples = rtty_air.over(self.text, 0)
        else:
            samples = sent(Modulator(VARIANTS[self.mode], 0), self.text)
            samples /= np.sqrt(np.mean(np.abs(samples) ** 2))
        return mistune(samples, RATE, 0, self.drift) * 10 ** (self.snr / 20)


def band(stations: list[Station], seconds: int, rate: int = RATE, seed: int | None = 0) -> Array:
    """As I/Q, whose real part is the audio. With no `seed` there is no noise."""
    spectrum, size = np.zeros(seconds * rate, np.complex64), seconds * RATE
    near = np.arange(-500 * seconds, 500 * seconds)  # bins
    for station in stations:
        samples = np.pad(station.samples(), (round(station.start * RATE), 0))
        assert len(samples) <= size, f"{station} takes {len(samples) / RATE:.1f} s"
        spectrum[near + round(station.freq * seconds)] += fft.fft(samples, size)[near] / size
    samples = fft.ifft(spectrum, norm="forward")
    if seed is not None:
        samples += noise(len(samples), np.random.default_rng(seed)) * np.sqrt(rate / 2500)
    return samples


def audio(stations: list[Station], seconds: int, seed: int | None = 0) -> Array:
    samples = band(stations, seconds, RATE, None).real
    if seed is not None:
        samples += np.random.default_rng(seed).standard_normal(len(samples)) * np.sqrt(0.8)
    return samples


def random_stations(
    frequencies: Array,
    rng: np.random.Generator,
    snrs: tuple[float, float] = (-8, 20),
    only: str = "",
) -> list[Station]:
    """Half of them in Morse, unless all are in `only` one mode. Each is over within 30 s."""
    stations = []
    for freq in frequencies + rng.uniform(-15, 15, len(frequencies)):
        mode = only or rng.choice(["morse", "bpsk31", "bpsk63", "qpsk31"], p=[0.5, 0.3, 0.1, 0.1])
        call = "".join(rng.choice(list(letters)) for letters in ("GKW", "1358", "ABRT", "EKMZ"))
        words = " ".join(rng.choice(_WORDS, 4 if mode == "morse" else 14))
        text = f"CQ DE {call} {words if mode == 'morse' else words.lower()}"
        snr, start, wpm = rng.uniform(*snrs), rng.uniform(0, 5), rng.uniform(20, 34)
        stations.append(Station(str(mode), float(freq), text, snr, start, wpm))
    return stations


def broadcast(name: str | None, seconds: float, rate: int, rng: np.random.Generator) -> Array:
    """An FM station of power 1 at 0 Hz. One with no `name` is mono, and has no RDS."""
    count = round(seconds * _MULTIPLEX_RATE)
    multiplex = 0.35 * band_of_noise(16e3, _MULTIPLEX_RATE, count, rng).real
    if name:
        groups, data = (
            encoder.Encoder(encoder.Programme(0xD3C2, name, clock=False)),
            modulator.Modulator(),
        )
        pieces = [data.process(groups.next_group()) for _ in range(round(12 * seconds) + 1)]
        multiplex += 0.05 * np.concatenate(pieces)[:count]
        multiplex += 0.09 * np.sin(2 * np.pi / 12 * np.arange(count))
    multiplex = signal.resample(multiplex.astype(np.float32), round(seconds * rate))
    return np.exp(2j * np.pi * 75e3 / rate * np.cumsum(multiplex, dtype=float))
