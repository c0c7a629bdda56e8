"""RDS: random data beside a loud programme. SNR is Eb/N0 in a multiplex, and CNR in 200 kHz in FM.

A lost block counts once and a wrong one ten times, so that guessing does not pay.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from gnuradio.modemkit.arrays import Array
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support import channel, gr_rds, rds_signals

GROUPS = 340  # 30 s
WRONG_COST = 10
IN_A_CAR = channel.Path(delay=4e-6, spread_hz=8)  # about 60 km/h


@dataclass(frozen=True)
class Multiplex:
    rate: int = 171_000
    stereo: bool = True
    ppm: float = 20

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        sent = rds_signals.random_groups(GROUPS, rng)
        samples = rds_signals.multiplex(sent, self.rate, rng, snr_db, self.stereo, self.ppm)
        return Case(samples, self.rate, sent)


@dataclass(frozen=True)
class Fm:
    path: channel.Path | None = None
    rate: int = 250_000
    offset: float = 3e3
    groups: int = GROUPS

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        sent = rds_signals.random_groups(self.groups, rng)
        samples = rds_signals.on_air(sent, self.rate, rng, snr_db, self.offset, self.path)
        return Case(samples, self.rate, sent)


@dataclass(frozen=True)
class Disturbed:
    """FM with an echo 20 µs late, and another station 100 kHz up, at these amplitudes."""

    echo: float = 0
    neighbour: float = 0
    rate: int = 500_000
    groups: int = 114

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        sent, other = (rds_signals.random_groups(self.groups, rng, pi) for pi in (0xD3C2, 0x1234))
        air = rds_signals.on_air(sent, self.rate, rng, offset=3e3)
        air += 1j * self.echo * np.roll(air, round(20e-6 * self.rate))
        if self.neighbour:
            air += self.neighbour * rds_signals.on_air(other, self.rate, rng, offset=103e3)
        samples = channel.add_noise(air, self.rate, snr_db, 200e3, rng, power=1)
        return Case(samples.astype(np.complex64), self.rate, sent)


def product(path: Path, *options: object) -> Array:
    lines = modemkit("rx", "rds", path, "--hex", *options).decode().splitlines()
    return rds_signals.from_hex(lines)


def peer(path: Path) -> Array:
    info = soundfile.info(path)
    return gr_rds.receive(path, info.samplerate, is_iq=info.channels == 2)


def error(sent: Array, received: Array) -> float:
    right, wrong = rds_signals.count_blocks(sent, received)
    return min(1, 1 - (right - (WRONG_COST - 1) * wrong) / sent.size)


def strong_signal(rng: Rng) -> Case:
    return Multiplex()(8, rng)


def wide_signal(rng: Rng) -> Case:
    return Fm(rate=2_400_000, offset=400e3, groups=24)(25, rng)


def with_sound(path: Path) -> Array:
    return product(path, "--offset", "400k", "--sound", f"{path}.wav")


EB_N0 = (0, 1, 2, 4, 6, 8, 10)
BENCHMARK = Benchmark(
    error_name="blocks lost",
    error=error,
    decoders={PRODUCT: product, "gr-rds": peer},
    scenes={
        "multiplex": Scene(Multiplex(), EB_N0, 0.1),
        "mono, clock 100 ppm off": Scene(Multiplex(192_000, False, 100), EB_N0, 0.1),
        "FM": Scene(Fm(), (9, 10, 11, 14, 16, 19, 22, 25), 0.1),
        "FM in a car": Scene(Fm(IN_A_CAR), (12, 15, 18, 25, 35), 0.2),
        "FM with an echo 1.5 dB down": Scene(Disturbed(echo=0.84), (12, 15, 25), 0.1),
        "FM beside an equal neighbour": Scene(Disturbed(neighbour=1), (12, 15, 25), 0.1),
    },
    races={
        "multiplex at 171 kHz": Race(strong_signal, 300),
        "I/Q at 2.4 MS/s": Race(wide_signal, 20, {PRODUCT: lambda p: product(p, "--offset", 4e5)}),
        "the same with stereo sound": Race(wide_signal, 20, {PRODUCT: with_sound}),
    },
    endurance=(strong_signal, lambda path: ["rx", "rds", path, "--json"]),
)
