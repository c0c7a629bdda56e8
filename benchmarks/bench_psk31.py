"""PSK31: two minutes of text at 1000 Hz, with SNR in 2500 Hz. Both decoders are told the tone,
and only the peer the variant.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support import channel
from support.fldigi import fldigi
from support.psk31_overs import RATE, call_signs, error_rate, noisy_audio, over, random_text

TONE = 1000
# The receiver's language model has seen none of this.
CHAT = """We had a storm here on Sunday and it brought down the long wire, so today I am using a
loop in the attic. It hears better than I expected, but every lamp in the house adds its own buzz.
My grandson helped me build the tuner from an old variable capacitor and a cardboard tube. He is 11
and wants his own licence by the summer. After lunch we are driving 40 miles to the lake, where I
hope to try a kite antenna if the wind holds. Did you ever finish the receiver you told me about in
March? I remember that the oscillator would not stay put. Mine did the same until I boxed it in
foam. Well, the kettle is boiling, so back to you."""


def chat(rng: Rng) -> str:
    return f"{call_signs(3, rng)} {' '.join(CHAT.split())} {call_signs(3, rng)}"


@dataclass(frozen=True)
class Station:
    write: Callable[[Rng], str] = chat
    path: channel.Path | None = None
    has_neighbour: bool = False
    duck_db: float = 0  # by which the receiver's gain falls every 5 s, to recover in 1 s

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        text = self.write(rng)
        signal = over(text, TONE + rng.uniform(-1, 1))
        if self.path:
            signal = channel.fade(signal, RATE, self.path, rng)
        if self.has_neighbour:
            signal += 10**1.5 * np.resize(over(chat(rng)[::-1], TONE + 65), len(signal))
        audio = noisy_audio(signal, snr_db, rng)
        ducking = np.maximum(1 - np.arange(len(audio)) / RATE % 5, 0)
        return Case(audio * 10 ** (-self.duck_db * ducking / 20), RATE, text)


def product(path: Path) -> str:
    return modemkit("rx", "psk31", path, "--tone", TONE).decode()


def peer(path: Path) -> str:
    """Its AFC is off, since that loses weak signals, and so is its squelch."""
    with fldigi() as program:
        program.tune("BPSK31", TONE)
        return program.receive(soundfile.read(path)[0])


def clear_signal(rng: Rng) -> Case:
    return Station()(0, rng)


STEADY_SNRS, FADING_SNRS = (-18, -17, -16, -15, -14, -12, -11, -10), (-11, -9, -7, -4, -1, 2)
BENCHMARK = Benchmark(
    error_name="character errors",
    error=error_rate,
    decoders={PRODUCT: product, "fldigi": peer},
    scenes={
        "white noise": Scene(Station(), STEADY_SNRS, 0.05),
        "random text": Scene(Station(partial(random_text, 400)), STEADY_SNRS, 0.05),
        "disturbed path": Scene(Station(path=channel.DISTURBED), FADING_SNRS, 0.1),
        "neighbour 30 dB up, 65 Hz off": Scene(Station(has_neighbour=True), STEADY_SNRS, 0.05),
        "gain ducking by 25 dB": Scene(Station(duck_db=25), (-13, -11, -9, -7, -4, 0), 0.05),
    },
    races={"in sync": Race(clear_signal, 600)},
    endurance=(clear_signal, lambda path: ["rx", "psk31", path]),
)
