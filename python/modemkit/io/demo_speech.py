"""A few seconds of speech for the demo and the examples."""

from importlib.resources import files

import numpy as np

from ..arrays import Reals

# scripts/make-demo-speech has espeak-ng say these words.
WORDS = "Hello, this is modem kit, sending digital voice at seven hundred bits a second."
RATE = 8000


def demo_speech() -> Reals:
    """Speech at 8 kHz, with its peak at half scale."""
    import soundfile

    with (files(__package__) / "demo_speech.flac").open("rb") as file:
        return np.asarray(soundfile.read(file, dtype="float32")[0])
