"""cohpsk as it is heard: one less the STOI, against the same speech through the vocoder alone.

The voices are from Debian's codec2-examples, which the source decoder's model has never heard.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import soundfile
from gnuradio.modemkit.arrays import Array
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support import channel, libcodec2
from support.intelligibility import RATE, aligned, stoi

RECORDINGS = Path("/usr/share/codec2/raw")
VOICES = ("ve9qrp", "cq_ref", "g3plx", "big_dog", "forig", "morig")
SECONDS_EACH = 40  # at most


@cache
def spoken() -> tuple[Array, Array]:
    """libcodec2's signal at unit power, and the speech that a perfect link would give."""
    speeches = (np.fromfile(RECORDINGS / f"{name}.raw", "<i2") for name in VOICES)
    speech = np.concatenate([each[: SECONDS_EACH * RATE] for each in speeches])
    audio = libcodec2.modulate_speech(speech)
    return channel.analytic(audio / audio.std()), libcodec2.vocode(speech)


@dataclass(frozen=True)
class Over:
    path: channel.Path | None = None

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        signal, speech = spoken()
        if self.path:
            signal = channel.fade(signal, RATE, self.path, rng)
        audio = np.pad(channel.mistune(signal, RATE, rng.uniform(-5, 5)).real, RATE)
        return Case(channel.add_noise(audio, RATE, snr_db, 3000, rng, power=1), RATE, speech)


def product(path: Path, *options: str) -> Array:
    modemkit("rx", "cohpsk", path, "--speech", heard := path.with_name("heard.wav"), *options)
    return soundfile.read(heard, dtype="int16")[0]


def peer(path: Path) -> Array:
    return libcodec2.demodulate_speech(soundfile.read(path)[0])


RIVALS = {PRODUCT: product, "libcodec2": peer}
FADING_SNRS = (-5, -4, -3, -2, -1, 0, 1, 2, 4, 6)
BENCHMARK = Benchmark(
    error_name="intelligibility lost",
    error=lambda clean, heard: 1 - stoi(clean, aligned(clean, heard)),
    decoders=RIVALS | {"hard decisions": lambda path: product(path, "--no-soft-decoding")},
    scenes={
        "white noise": Scene(Over(), (-7, -6, -5, -4, -3, -2, -1, 0, 2), 0.3),
        "moderate fading": Scene(Over(channel.MODERATE), FADING_SNRS, 0.3),
        "disturbed path": Scene(Over(channel.DISTURBED), FADING_SNRS, 0.3),
    },
    races={
        "speech at 12 dB": Race(lambda rng: Over()(12, rng), 600, RIVALS),
        "speech at 0 dB": Race(lambda rng: Over()(0, rng), 600, RIVALS),
        "speech at -4 dB": Race(lambda rng: Over()(-4, rng), 600, RIVALS),
    },
    needs=RECORDINGS,
)
