"""Narrow FM with speech, and a CTCSS tone or a DCS code under it."""

import numpy as np
from gnuradio import modemkit
from gnuradio.modemkit.modems.analog.squelch import Squelch
from gnuradio.modemkit.modems.analog.subtone_detector import SubtoneDetector
from scipy import signal

from . import channel

RATE = 24000
SPEECH = signal.resample_poly(modemkit.demo_speech(), 3, 1)
SPEECH /= np.max(np.abs(SPEECH))
VOICE = signal.sosfilt(signal.butter(4, 300, "high", fs=RATE, output="sos"), SPEECH)


def on_air(under, cnr_db=12, voice=VOICE, rng=None):
    """With 350 Hz of deviation, from a radio that is 800 Hz off."""
    deviation = 350 * under + 2150 * np.resize(voice, len(under)) + 800
    carrier, rng = np.exp(2j * np.pi * np.cumsum(deviation) / RATE), rng or np.random.default_rng(0)
    noisy = channel.add_noise(carrier, RATE, cnr_db, 14_000, rng, power=1)
    return signal.lfilter(signal.firwin(31, 7000, fs=RATE), 1, noisy).astype(np.complex64)


def listen(air, wanted=None, pieces=1, level=None):
    """The gains, and the subtones that were reported."""
    squelch = Squelch("nfm", RATE, level, True, SubtoneDetector(True, wanted))
    gains, events = zip(*map(squelch.process, np.array_split(air, pieces)), strict=True)
    fields = [event.fields for some in events for event in some]
    return np.concatenate(gains), {each.get("ctcss") or each.get("dcs") for each in fields} - {None}
