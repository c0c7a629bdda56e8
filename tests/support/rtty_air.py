"""RTTY as old rigs and poor paths give it, made without the product's transmitter."""

import string

import numpy as np
from gnuradio.modemkit.modems.rtty.receiver import Receiver

from . import channel

RATE, BAUD = 8000, 1000 / 22
FIGS, LTRS = 27, 31
_LETTERS = "_E\nA SIU\rDRJNFCKTZLWHYPQOBG_MXV_"
_FIGURES = dict(zip("1234567890-?:().,/", "QWERTYUIOPABCKLMNX", strict=True))


def random_text(length, rng):
    """Groups of letters and digits, which no language model helps with."""
    characters = list(string.ascii_uppercase * 2 + string.digits)
    words = ("".join(rng.choice(characters, rng.integers(2, 8))) for _ in range(length))
    return " ".join(words)[:length].strip()


def codes_of(text, after_space=None):
    """`after_space` is the shift that the sender assumes after figures and a space, if any."""
    codes, shift = [], LTRS
    for character in text:
        if character == " ":
            shift = after_space if shift == FIGS else shift
        elif (wanted := FIGS if character in _FIGURES else LTRS) != shift:
            codes.append(shift := wanted)
        codes.append(_LETTERS.index(_FIGURES.get(character, character)))
    return codes


def over(
    message, tone=1500, rng=None, *, baud=BAUD, shift=170, stop=1.5, jitter=0, pause=0, lead=4,
    switched=False,
):  # fmt: skip
    """Complex samples of unit power, from a text or its codes, after `lead` diddles.

    `jitter` is each edge's, and `pause` the mean after every other character, in seconds. A
    `switched` sender has a free oscillator for each tone. A negative `shift` puts mark low.
    """
    codes = [LTRS] * lead + (codes_of(message) if isinstance(message, str) else message) + [LTRS]
    levels = np.array([[0, *(code >> bit & 1 for bit in range(5)), 1] for code in codes])
    seconds = np.tile([1.0] * 6 + [stop], (len(codes), 1)) / baud
    if pause:
        seconds[:, -1] += rng.exponential(pause, len(codes)) * rng.integers(2, size=len(codes))
    ends = np.cumsum([0.3, *seconds.ravel()])
    if jitter:
        ends += rng.normal(0, jitter, len(ends))
    counts = np.diff(np.round(ends * RATE).astype(int), prepend=0)
    hz = tone + shift * (np.repeat([1, *levels.ravel()], counts) - 0.5)
    return np.exp(2j * np.pi * (hz * np.arange(len(hz)) if switched else np.cumsum(hz)) / RATE)


def noisy_audio(signal, snr_db, rng, margin=RATE):
    """With noise alone before and after. The SNR is that of a signal of unit power, in 2500 Hz."""
    return channel.add_noise(np.pad(signal.real, margin), RATE, snr_db, 2500, rng, 0.5)


def receive(samples, tone=None, cuts=()):
    receiver = Receiver()
    receiver.tune(tone)
    events = [event for piece in np.split(samples, cuts) for event in receiver.process(piece)]
    return events + receiver.finish()


def copy(samples, tone=None):
    return "".join(event.text for event in receive(samples, tone))
