"""Naming the signal in a few seconds of I/Q that is centred on it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...arrays import Array
from ...dsp.faults import without_faults
from ...dsp.periodogram import Periodogram
from ...events import Event
from ..skimmer.coverage import coverage, is_broadcast_band
from ..skimmer.listener import Listener
from ..skimmer.scales import BROADCAST, NARROW
from ..skimmer.skimmer import Skimmer
from .signals import Found, find_signals

Identity = dict[str, Any]  # `mode` and, where known, `variant`, `call` and `name`
UNKNOWN: Identity = {"mode": "unknown"}

_WIDE_RATE, _NARROW_RATE = 256_000, 32_000
_FINE_BINS = 4000
_SPLATTER = 1e5  # what is weaker than the strongest bin by this is no part of a signal
_GAP_HZ = 150  # between the tones of one signal
_LEAST_CHANNEL_HZ = 200
_FM_CHANNEL_HZ = 16_000
_STEADY_RIPPLE = 0.1  # of an envelope: its variance over its squared mean. Noise has 0.27


def listening_rate(found: Found, freq: float | None) -> int | None:
    """For a signal at that radio frequency. None if it is wider than any known mode."""
    if found.width > _WIDE_RATE:
        return None
    is_wide = found.width > _NARROW_RATE or is_broadcast_band(freq, 0)
    return _WIDE_RATE if is_wide else _NARROW_RATE


def identify(samples: Array, rate: int, width: float, listeners: Sequence[Listener]) -> Identity:
    """`width` is the signal's, as the sweep measured it."""
    samples = without_faults(samples)
    extent = _extent(samples, rate, width)
    if extent and rate <= _NARROW_RATE:
        for listener in (each for each in listeners if not each.shape):
            for audio in _as_audio(samples, rate, sum(extent) / 2, listener):
                core = listener.open(0, 0)
                if identity := _identity(core.process(audio) + core.finish()):
                    return identity
    scale = NARROW if rate <= _NARROW_RATE else BROADCAST
    skimmer = Skimmer(
        *coverage([each for each in listeners if each.scale is scale], rate, False, None)
    )
    events = skimmer.process(samples) + skimmer.finish()
    reach = max(width, _LEAST_CHANNEL_HZ) / 2
    near = [event for event in events if event.freq is not None and abs(event.freq) < reach]
    return _identity(near) or (_analog(samples, rate, extent) if extent else UNKNOWN)


def _identity(events: list[Event]) -> Identity | None:
    """Of the strongest station."""
    if not (heard := [event for event in events if event.shows_a_signal]):
        return None
    best = max(heard, key=lambda event: -np.inf if event.snr is None else event.snr)
    identity = {"mode": best.mode}
    for event in heard:
        if event.fields.get("station") == best.fields.get("station"):
            identity |= {
                k: event.fields[k] for k in ("variant", "call", "name") if k in event.fields
            }
    return identity


def _extent(samples: Array, rate: int, width: float) -> tuple[float, float] | None:
    """The edges of the signal, more exactly than the sweep could tell them."""
    spectrum = Periodogram(_FINE_BINS)
    spectrum.add(samples)
    if not spectrum.frames:
        return None
    margin, bin_hz = spectrum.size // 10, rate / spectrum.size  # the tuner's skirts
    power, start = spectrum.mean()[margin:-margin], margin * bin_hz - rate / 2
    power = np.maximum(power, power.max() / _SPLATTER)
    parts = find_signals(power, start, bin_hz, spectrum.frames, threshold=3, in_parts=True)
    if not (own := [part for part in parts if part.low < width / 2 and part.high > -width / 2]):
        return None
    low, high = own[0].low, own[-1].high
    for above, below in zip(parts, reversed(parts), strict=True):
        high = max(high, above.high) if above.low < high + _GAP_HZ else high
        low = min(low, below.low) if below.high > low - _GAP_HZ else low
    return low, high


def _channel(samples: Array, rate: int, centre: float, new_rate: float) -> Array:
    size, bin_hz = round(len(samples) * new_rate / rate), rate / len(samples)
    bins = np.fft.ifftshift(np.arange(size) - size // 2)
    kept = np.fft.fft(samples).take(bins + round(centre / bin_hz), mode="wrap")
    return np.fft.ifft(kept * (np.abs(bins) < len(samples) / 2)).astype(np.complex64)


def _as_audio(samples: Array, rate: int, middle: float, listener: Listener) -> Iterator[Array]:
    """From either sideband or, for a mode that has no dial, from FM."""
    if not listener.centre:
        channel = _channel(samples, rate, middle, _FM_CHANNEL_HZ)
        turns = np.angle(channel * np.roll(channel, 1).conj())
        yield _channel(turns, _FM_CHANNEL_HZ, 0, listener.rate)
        return
    for side, sense in ((1, np.asarray), (-1, np.conj)):
        dial = side * middle - listener.centre
        audio = np.fft.fft(_channel(sense(samples), rate, dial, listener.rate))
        audio[len(audio) // 2 :] = 0
        yield np.fft.ifft(audio).astype(np.complex64)


def _analog(samples: Array, rate: int, extent: tuple[float, float]) -> Identity:
    """By the envelope: a carrier and FM keep it constant, and AM puts all its sound there."""
    width = max(1.2 * (extent[1] - extent[0]), _LEAST_CHANNEL_HZ)
    channel = _channel(samples, rate, sum(extent) / 2, width).astype(complex)
    envelope = np.abs(channel)
    ripple = envelope.var() / envelope.mean() ** 2
    spectrum = np.abs(np.fft.fft(channel * np.hanning(len(channel)))) ** 2
    reach = round(4 * len(samples) / rate)  # 4 Hz, for drift
    line = spectrum.take(spectrum.argmax() + np.arange(-reach, reach + 1), mode="wrap").sum()
    sidebands = spectrum.sum() / line - 1
    if width == _LEAST_CHANNEL_HZ:
        return {"mode": "carrier"} if ripple < _STEADY_RIPPLE else UNKNOWN
    if sidebands < 1 and ripple > 0.6 * sidebands:
        return {"mode": "am"}
    return {"mode": "fm"} if ripple < min(_STEADY_RIPPLE, 0.3 * sidebands) else UNKNOWN
