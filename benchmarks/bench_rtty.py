"""RTTY at 45.45 baud and 170 Hz: 500 characters of random groups, with SNR in 2500 Hz. All
decoders are told the tone, and only the peers the speed, the shift and the polarity.
"""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support import channel
from support.fldigi import fldigi
from support.psk31_overs import error_rate
from support.rtty_air import RATE, noisy_audio, over, random_text

TONE, SHIFT = 1500, 170
OLD_RIG = {"switched": True, "jitter": 1e-3, "pause": 0.18, "shift": 176}


@dataclass(frozen=True)
class Station:
    rig: dict[str, Any] = field(default_factory=dict)
    path: channel.Path | None = None
    has_neighbour: bool = False

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        text = random_text(500, rng)
        signal = over(text, TONE + rng.uniform(-2, 2), rng, **self.rig)
        if self.path:
            signal = channel.fade(signal, RATE, self.path, rng)
        if self.has_neighbour:
            signal += 10 * np.resize(over(random_text(600, rng), TONE + 350), len(signal))
        return Case(noisy_audio(signal, snr_db, rng), RATE, text)


def product(path: Path) -> str:
    return modemkit("rx", "rtty", path, "--tone", TONE).decode()


def with_fldigi(path: Path) -> str:
    """Its AFC is off, since that loses weak signals, and so is its squelch."""
    with fldigi() as program:
        program.tune("RTTY", TONE)
        return program.receive(soundfile.read(path)[0])


def with_minimodem(path: Path) -> str:
    tones = ["-M", str(TONE + SHIFT / 2), "-S", str(TONE - SHIFT / 2)]
    call = ["minimodem", "--rx", "-q", "-f", str(path), *tones, "rtty"]
    return subprocess.run(call, capture_output=True, check=True).stdout.decode(errors="replace")


def clear_signal(rng: Rng) -> Case:
    return Station()(0, rng)


STEADY_SNRS = (-16, -15, -14, -13, -11, -9, -8, -7, -6, -4)
BENCHMARK = Benchmark(
    error_name="character errors",
    error=error_rate,
    decoders={PRODUCT: product, "fldigi": with_fldigi, "minimodem": with_minimodem},
    scenes={
        "white noise": Scene(Station(), STEADY_SNRS, 0.1),
        "typed on an old rig": Scene(Station(OLD_RIG), (-12, -11, -10, -9, -7, -5, -3), 0.1),
        "disturbed path": Scene(Station(path=channel.DISTURBED), (-12, -10, -8, -4, 0, 3, 6), 0.1),
        "flutter": Scene(Station(path=channel.FLUTTER), (-6, -4, -2, 0, 5, 15), 0.15),
        "neighbour 20 dB up, 350 Hz off": Scene(Station(has_neighbour=True), STEADY_SNRS, 0.1),
    },
    races={
        "in sync": Race(clear_signal, 600, {PRODUCT: product, "fldigi": with_fldigi}),
        "the same": Race(clear_signal, 600, {PRODUCT: product, "minimodem": with_minimodem}),
    },
    endurance=(clear_signal, lambda path: ["rx", "rtty", path]),
)
