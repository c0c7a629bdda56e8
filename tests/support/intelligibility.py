"""Short-time objective intelligibility (STOI, of Taal and others), for speech at 8 kHz."""

import numpy as np
from gnuradio.modemkit.arrays import Array
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

RATE = 8000
_WINDOW, _HOP = 204, 102  # samples: 25.6 ms, and half of it
_BAND_STARTS_HZ = 150 * 2 ** (np.arange(-0.5, 14) / 3)  # 15 third octaves
_SEGMENT = 30  # hops
_SPEECH_RANGE_DB, _LEAST_SDR_DB = 40, -15
_PIECE = 4 * RATE  # samples that are aligned together
_LAG_STEP = 80  # samples, which divide a vocoder's frame


def stoi(clean: Array, heard: Array) -> float:
    """From about 0 to 1: how well the envelopes of the bands correlate. Both start together."""
    envelopes = _envelopes(clean), _envelopes(heard)
    power = np.sum(envelopes[0] ** 2, axis=1)
    is_speech = power > power.max() / 10 ** (_SPEECH_RANGE_DB / 10)
    x, y = (sliding_window_view(each[is_speech], _SEGMENT, axis=0) for each in envelopes)
    y = np.minimum(_unit(y), _unit(x) * (1 + 10 ** (-_LEAST_SDR_DB / 20)))
    x, y = (_unit(each - each.mean(axis=2, keepdims=True)) for each in (x, y))
    return float(np.mean(np.sum(x * y, axis=2)))


def aligned(clean: Array, heard: Array) -> Array:
    """For each piece of `clean`, the part of `heard` that is most like it. Frames may be lost."""
    heard = np.pad(heard, _PIECE)
    everything, pieces = _loudness(heard), []
    for start in range(0, len(clean), _PIECE):
        piece = clean[start : start + _PIECE]
        wanted = _loudness(piece)
        match = signal.correlate(everything, wanted - wanted.mean(axis=0), "valid")
        pieces.append(heard[np.argmax(match) * _LAG_STEP :][: len(piece)])
    return np.concatenate(pieces)


def _envelopes(speech: Array, hop: int = _HOP) -> Array:
    """A row for each hop, and a column for each band."""
    frames = sliding_window_view(speech.astype(float), _WINDOW)[::hop] * np.hanning(_WINDOW)
    power = np.abs(np.fft.rfft(frames, 512)) ** 2
    first_bins = np.round(_BAND_STARTS_HZ * 512 / RATE).astype(int)
    return np.sqrt(np.add.reduceat(power, first_bins, axis=1))


def _loudness(speech: Array) -> Array:
    envelopes = _envelopes(speech, _LAG_STEP)
    return np.log(envelopes + 0.1 * envelopes.mean() + 1e-9)


def _unit(segments: Array) -> Array:
    return segments / (np.linalg.norm(segments, axis=2, keepdims=True) + 1e-12)
