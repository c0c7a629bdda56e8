"""Morse: jargon and random groups, with the key-down SNR in 2500 Hz.

modemkit is told nothing. multimon-ng gets the speed, a filter to suit it, and a threshold.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from scipy.signal import oaconvolve
from support import channel
from support.morse_air import (
    RATE,
    Operator,
    code_groups,
    error_rate,
    first_text_delay,
    in_noise,
    multimon,
    random_text,
    silence,
)

KEYER = Operator()
HAND = Operator(dah=3.5, letter_gap=3.4, word_gap=7.5, unevenness=0.13)


@dataclass(frozen=True)
class Over:
    operator: Operator
    path: channel.Path | None = None
    write: Callable[[int, Rng], str] = random_text

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        text = self.write(100, rng)
        signal = self.operator.send(text, rng)
        if self.path:
            signal = channel.fade(signal, RATE, self.path, rng)
        return Case(in_noise(signal, snr_db, rng), RATE, text)


def product(path: Path) -> str:
    return modemkit("rx", "morse", path).decode().strip()


def peer(path: Path) -> str:
    taps = channel.mistune(np.hanning(round(1.5 * RATE / KEYER.wpm)), RATE, KEYER.tone).real
    audio = oaconvolve(soundfile.read(path)[0], taps)
    return multimon(audio, KEYER.wpm, 0.65 * audio.std() / np.abs(audio).max())


def noise(rng: Rng) -> Case:
    return Case(in_noise(silence(60), 0, rng), RATE)


def delay_table(seed: int) -> list[list[str]]:
    """From the start of an over, in seconds of signal, over 40 texts."""
    rng = np.random.default_rng(seed)
    rows = [["first character", "median", "longest"]]
    for snr_db in (10, -10):
        overs = (in_noise(KEYER.send(random_text(6, rng), rng), snr_db, rng) for _ in range(40))
        delays = list(map(first_text_delay, overs))
        rows.append([f"at {snr_db} dB", f"{np.median(delays):.1f} s", f"{max(delays):.1f} s"])
    return rows


STEADY_SNRS = (-16, -15, -14, -13, -12, -11, -9, -7, -4)
BENCHMARK = Benchmark(
    error_name="character errors",
    error=lambda sent, received: error_rate(sent, re.sub("<[^<> ]*>", "*", received)),
    decoders={PRODUCT: product, "multimon-ng": peer},
    scenes={
        "keyer": Scene(Over(KEYER), STEADY_SNRS, 0.1),
        "keyer, code groups only": Scene(Over(KEYER, write=code_groups), STEADY_SNRS, 0.1),
        "hand key": Scene(Over(HAND), STEADY_SNRS, 0.15),
        "moderate fading": Scene(Over(KEYER, channel.MODERATE), (-14, -12, -9, -6, 0, 10), 0.3),
    },
    races={
        "locked": Race(lambda rng: Over(KEYER)(0, rng), 400),
        "searching": Race(noise, 400, {PRODUCT: product}),
    },
    tables={"delay": delay_table},
    endurance=(lambda rng: Over(KEYER)(0, rng), lambda path: ["rx", "morse", path]),
)
