"""A few seconds of speech for the demo and the examples."""

from importlib.resources import files

import numpy as np

from ..arrays import Reals

# scripts/make-demo-speech has espeak-ng say these words.
WORDS = "Hello, this is modem kit, sending digital voice at seven hundred bits a second."
RATE = 8000


def demo_speech(rate: float = RATE) -> Reals:
    """Speech with its peak at half scale."""
    import soundfile

    with (files(__package__) / "demo_speech.flac").open("rb") as file:
        speech = soundfile.read(file)[0]
    length = round(len(speech) * rate / RATE)
    return np.asarray(np.fft.irfft(np.fft.rfft(speech), length) * rate / RATE, np.float32)
