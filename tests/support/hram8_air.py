"""HRAM8 on its way from one station to another."""

import numpy as np
from scipy.signal import fftconvolve, lfilter

from . import channel
from .channel import Signal

RATE = 8000


def loudspeaker(audio: Signal) -> Signal:
    """A small one: a first-order high-pass at 300 Hz."""
    return lfilter([1, -1], [1, -np.exp(-2 * np.pi * 300 / RATE)], audio)


def room(audio: Signal) -> Signal:
    """That loudspeaker in one particular room, whose echoes are 12 dB down and last 0.3 s."""
    time = np.arange(0, 0.3, 1 / RATE)
    echoes = np.random.default_rng(0).standard_normal(len(time)) * 1e-3 ** (time / 0.3)
    response = echoes * 10 ** (-12 / 20) / np.linalg.norm(echoes)
    response[0] = 1
    return fftconvolve(loudspeaker(audio), response)[: len(audio)]


def on_air(burst, snr_db, rng, hz=0, ppm=0, through=np.asarray, drift_hz_per_s=0):
    """The burst after a pause of some length, with SNR in 2500 Hz."""
    audio = through(np.pad(burst.astype(float), (rng.integers(RATE // 2, RATE), RATE // 2)))
    power = np.sum(audio**2) / len(burst)
    if hz or ppm or drift_hz_per_s:
        signal = channel.clock_error(channel.analytic(audio), ppm)
        audio = channel.mistune(signal, RATE, hz, drift_hz_per_s).real
    return channel.add_noise(audio, RATE, snr_db, 2500, rng, power)
