"""HRAM8: random bytes in the published waveform, with SNR in 2500 Hz."""

from collections.abc import Callable
from pathlib import Path

import Levenshtein
import numpy as np
import soundfile
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support import channel, hram8_published
from support.hram8_air import RATE, loudspeaker, on_air, room

BYTES = 4000


def from_first_sample(snr_db: float, rng: Rng) -> Case:
    """The one case that the published decoder was made for."""
    data = rng.bytes(BYTES)
    audio = channel.add_noise(hram8_published.modulate(data), RATE, snr_db, 2500, rng)
    return Case(audio, RATE, data)


def off_the_air(**path: object) -> Callable[[float, Rng], Case]:
    def make(snr_db: float, rng: Rng) -> Case:
        data = rng.bytes(BYTES)
        return Case(on_air(hram8_published.modulate(data), snr_db, rng, **path), RATE, data)

    return make


def short_messages(snr_db: float, rng: Rng) -> Case:
    messages = [rng.bytes(10) for _ in range(80)]
    bursts = [on_air(hram8_published.modulate(m), snr_db, rng, hz=10) for m in messages]
    return Case(np.concatenate(bursts), RATE, b"".join(messages))


def product(path: Path) -> bytes:
    return modemkit("rx", "hram8", path)


def published(path: Path) -> bytes:
    return hram8_published.demodulate(soundfile.read(path)[0])


def steady_signal(rng: Rng) -> Case:
    return from_first_sample(8, rng)


SNRS, ALONE = (2, 3, 4, 5, 6, 8), {PRODUCT: product}
BENCHMARK = Benchmark(
    error_name="byte errors",
    error=lambda sent, received: min(1, Levenshtein.distance(sent, received) / len(sent)),
    decoders={PRODUCT: product, "published": published},
    scenes={
        "from the first sample": Scene(from_first_sample, (*SNRS, 10, 12, 14), 0.01),
        "starting anywhere": Scene(off_the_air(), SNRS, 0.01),
        "20 Hz and 500 ppm off": Scene(off_the_air(hz=20, ppm=500), SNRS, 0.01),
        "small loudspeaker": Scene(off_the_air(ppm=100, through=loudspeaker), (4, 5, 6, 8), 0.01),
        "and a room": Scene(off_the_air(ppm=100, through=room), (4, 6, 8, 10, 12), 0.01),
        "messages of 10 bytes": Scene(short_messages, (4, 5, 6, 8, 10, 12), 0.05),
    },
    races={
        "in sync": Race(steady_signal, 600, ALONE),
        "searching": Race(lambda rng: Case(rng.standard_normal(60 * RATE), RATE), 600, ALONE),
    },
    endurance=(steady_signal, lambda path: ["rx", "hram8", path]),
)
