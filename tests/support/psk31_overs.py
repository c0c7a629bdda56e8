"""PSK31 signals and texts, and the receiver that is tried on them."""

import string

import Levenshtein
import numpy as np
from gnuradio.modemkit.modems.psk31.modulator import AMPLITUDE, Modulator
from gnuradio.modemkit.modems.psk31.receiver import Receiver
from gnuradio.modemkit.modems.psk31.waveform import VARIANTS

from . import channel
from .senders import drain

RATE = 8000
POWER = 0.72  # of text, when its peaks are 1


def over(message, tone=1000, variant="bpsk31"):
    """Complex samples with peaks of 1."""
    modulator = Modulator(VARIANTS[variant], tone)
    modulator.queue(message.encode() if isinstance(message, str) else message)
    return drain(modulator) / AMPLITUDE


def noisy_audio(signal, snr_db, rng, margin=RATE):
    """With noise alone before and after. The SNR is that of a signal with peaks of 1."""
    return channel.add_noise(np.pad(signal.real, margin), RATE, snr_db, 2500, rng, POWER / 2)


def receive(samples, variant="bpsk31", tone=1000, cuts=(), **settings):
    receiver = Receiver(variant and VARIANTS[variant], tone, **settings)
    events = [event for piece in np.split(samples, cuts) for event in receiver.process(piece)]
    return events + receiver.finish()


def copy(*arguments, **settings):
    return "".join(event.text for event in receive(*arguments, **settings))


def random_text(length, rng):
    return "".join(rng.choice(list(string.printable[:94]), length))


def call_signs(count, rng):
    def letters(least):
        return "".join(rng.choice(list(string.ascii_uppercase), least + rng.integers(2)))

    return " ".join(f"{letters(1)}{rng.integers(10)}{letters(2)}" for _ in range(count))


def error_rate(sent, received):
    """The edit distance for each character sent, up to 1. Runs of white space count as a space."""
    sent, received = (" ".join(text.split()) for text in (sent, received))
    return min(Levenshtein.distance(sent, received) / len(sent), 1.0)
