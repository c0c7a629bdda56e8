"""What poor radios do to audio, and the sounds of modes that a receiver must ignore."""

from functools import partial

import numpy as np

from .channel import Signal, analytic

_RATE = 8000  # of the modes that work in audio
_SECONDS = 5  # of another mode


def seconds_of(signal: Signal, rate: float = _RATE) -> Signal:
    return np.arange(len(signal)) / rate


def bent(signal: Signal, hz: Signal | float, rate: float = _RATE) -> Signal:
    """A complex signal, moved by so much at each sample."""
    return signal * np.exp(2j * np.pi * np.cumsum(np.broadcast_to(hz, len(signal))) / rate)


def _shifted(audio: Signal, hz: Signal, rate: float) -> Signal:
    return bent(analytic(audio), hz, rate).real


def wander(audio: Signal, rate: float) -> Signal:
    """By 2 Hz rms, about once a second."""
    angle = 2 * np.pi * seconds_of(audio, rate)
    return _shifted(audio, 2 * (np.sin(0.4 * angle) + np.sin(1.1 * angle + 1)), rate)


def drift(audio: Signal, rate: float) -> Signal:
    """By 5 Hz a second."""
    return _shifted(audio, 5 * seconds_of(audio, rate) - 10, rate)


def duck(audio: Signal, rate: float) -> Signal:
    """AGC meets a strong neighbour every 1.7 s: 30 dB down at once, and back within 1.3 s."""
    since = (seconds_of(audio, rate) - 1.5) % 1.7
    return audio * 10 ** (
        -30 / 20 * np.clip(1 - since / 1.3, 0, 1) * (seconds_of(audio, rate) > 1.5)
    )


def clip(audio: Signal, db: float) -> Signal:
    """So far below its peaks."""
    limit = np.percentile(np.abs(audio), 99) * 10 ** (-db / 20)
    return np.clip(audio, -limit, limit)


def _fsk(tones_hz: Signal, baud: float, rate: float, rng: np.random.Generator) -> Signal:
    hz = np.repeat(rng.choice(tones_hz, round(_SECONDS * baud)), round(rate / baud))
    return np.sin(2 * np.pi * np.cumsum(hz) / rate)


def _many_ft8(rate: float, rng: np.random.Generator) -> Signal:
    return sum(_fsk(hz + 6.25 * np.arange(8), 6.25, rate, rng) for hz in range(110, 2300, 110))


def _serial_psk(rate: float, rng: np.random.Generator) -> Signal:
    eighths = np.repeat(rng.integers(8, size=_SECONDS * 2000), round(rate / 2000))
    return np.sin(2 * np.pi * (1800 * seconds_of(eighths, rate) + eighths / 8))


IN_FREQUENCY = {"wander": wander, "drift": drift}
OTHER_MODES = {
    "RTTY": partial(_fsk, np.array([770, 940]), 45.45),
    "SSTV": partial(_fsk, np.linspace(1500, 2300, 99), 500),
    "FT8": _many_ft8,
    "8-PSK": _serial_psk,
}
