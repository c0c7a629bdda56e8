"""cohpsk: random bits from libcodec2's transmitter, with SNR in 3 kHz during an over."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from gnuradio.modemkit.arrays import Array, Bits
from gnuradio.modemkit.modems.cohpsk.scoring import count_errors
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support import channel, libcodec2

RATE = 8000
FRAMES_A_SECOND = 12.5


@dataclass(frozen=True)
class Contact:
    """Overs with pauses between them, each with its own fading and mistuning."""

    overs: int
    seconds: float
    path: channel.Path | None = None
    mistuning_hz: tuple[float, float] = (0, 5)  # either way
    clock_ppm: float = 0

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        shape = self.overs, round(self.seconds * FRAMES_A_SECOND) + 1, 56
        sent = rng.integers(0, 2, shape, np.uint8)
        pieces = [np.pad(self._over(bits, rng), rng.integers(RATE // 2, RATE)) for bits in sent]
        audio = channel.add_noise(np.concatenate(pieces), RATE, snr_db, 3000, rng, power=1)
        return Case(audio, RATE, sent[:, :-1])  # libcodec2 cuts an over's last frame off

    def _over(self, bits: Bits, rng: Rng) -> Array:
        audio = libcodec2.modulate(bits)
        signal = channel.clock_error(channel.analytic(audio / audio.std()), self.clock_ppm)
        if self.path:
            signal = channel.fade(signal, RATE, self.path, rng)
        hz = rng.choice([-1, 1]) * rng.uniform(*self.mistuning_hz)
        return channel.mistune(signal, RATE, hz).real


def product(path: Path) -> Bits:
    return np.frombuffer(modemkit("rx", "cohpsk", path, "--bits", "-"), np.uint8)


def peer(path: Path) -> Bits:
    return libcodec2.demodulate(soundfile.read(path)[0])


def fading_signal(rng: Rng) -> Case:
    return Contact(1, 120, channel.MODERATE)(12, rng)


STEADY_SNRS, FADING_SNRS = (-3, -2, -1, 0, 1, 2, 4), (1, 2, 3, 4, 5, 6, 8)
BENCHMARK = Benchmark(
    error_name="bit errors",
    error=lambda sent, received: count_errors(sent, received) / sent.size,
    decoders={PRODUCT: product, "libcodec2": peer},
    scenes={
        "white noise": Scene(Contact(1, 60), STEADY_SNRS, 0.02),
        "moderate fading": Scene(Contact(1, 180, channel.MODERATE), FADING_SNRS, 0.02),
        "disturbed path": Scene(Contact(1, 120, channel.DISTURBED), FADING_SNRS, 0.02),
        "40 Hz and 1000 ppm off": Scene(Contact(2, 30, None, (35, 40), 1000), STEADY_SNRS, 0.02),
        "80 to 150 Hz off": Scene(Contact(4, 10, None, (80, 150)), STEADY_SNRS, 0.02),
        "overs of 2.5 s": Scene(Contact(16, 2.5, None, (0, 40)), (-5, -4, *STEADY_SNRS), 0.05),
    },
    races={
        "in sync": Race(fading_signal, 1200),
        "searching": Race(lambda rng: Case(rng.standard_normal(60 * RATE), RATE), 120),
    },
    endurance=(fading_signal, lambda path: ["rx", "cohpsk", path, "--speech", f"{path}.wav"]),
)
