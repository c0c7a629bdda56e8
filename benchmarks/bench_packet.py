"""packet: random frames from Dire Wolf's gen_packets, with SNR in 3 kHz during a burst.

In the FM scene it is the carrier over the noise in 12.5 kHz. A false frame counts as ten lost.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
from gnuradio.modemkit.arrays import Array
from gnuradio.modemkit.modems.packet.demodulator import Demodulator
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.modems.packet.waveform import SAMPLE_RATE
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from scipy.signal import resample_poly
from support import channel
from support import packet_traffic as traffic
from support.direwolf import RATE, atest, gen_packets

FRAMES = 80
burst = cache(gen_packets)  # every point of a sweep sends the same frames


def twisted(slope: int, line: str, rng: Rng) -> Array:
    return traffic.emphasise(burst(line), slope)


def cheap_tracker(line: str, rng: Rng) -> Array:
    baud, low, high = (round(hz * rng.uniform(0.985, 1.015)) for hz in (1200, 1200, 2200))
    return burst(line, baud, (low, high))


def home_made(line: str, rng: Rng) -> Array:
    """Its phase jumps, and it may send square waves, with any twist."""
    tones_hz = 1200 + rng.uniform(-100, 100), 2200 + rng.uniform(-100, 200)
    levels = traffic.line_levels(frame_bytes(line.encode()))
    phase = rng.choice(traffic.PHASES[1:])
    return traffic.home_made(levels, phase, tones_hz, rng.random() < 0.25, rng.integers(-1, 2))


def fm_station(line: str, rng: Rng) -> Array:
    audio = twisted(rng.integers(2), line, rng)
    return traffic.on_fm(audio, rng.uniform(2200, 3200), rng.uniform(-1000, 1000))


@dataclass(frozen=True)
class Channel:
    station: Callable[[str, Rng], Array]
    is_fm: bool = False

    def __call__(self, snr_db: float, rng: Rng) -> Case:
        lines = traffic.random_lines(FRAMES, rng)
        clean = traffic.with_pauses([self.station(line, rng) for line in lines], rng)
        noisy = channel.add_noise(clean, RATE, snr_db, 12500 if self.is_fm else 3000, rng, power=1)
        return Case(traffic.loudspeaker(noisy) if self.is_fm else noisy, RATE, lines)


def product(path: Path) -> list[str]:
    return modemkit("rx", "packet", path).decode().splitlines()


def error(sent: list[str], received: list[str]) -> float:
    lost, false = traffic.lost_and_false(sent, received)
    return min(1, (lost + 10 * false) / len(sent))


FLAT = Channel(partial(twisted, 0))


def false_frames(seed: int) -> list[list[str]]:
    """False frames are too rare to count, but the candidates that could have been one are not."""
    rng = np.random.default_rng(seed)
    inputs = {
        "an hour of noise": (rng.standard_normal(60 * SAMPLE_RATE) for _ in range(60)),
        f"{FRAMES} frames at 2 dB": [resample_poly(FLAT(2, rng).samples, SAMPLE_RATE, RATE)],
    }
    rows = [["input", "wrong candidates"]]
    for name, pieces in inputs.items():
        demodulator = Demodulator()
        for piece in pieces:
            demodulator.process(piece)
        rows.append([name, str(demodulator.failed_checksums)])
    return rows


SNRS = (2, 3, 4, 6, 7, 8, 10)
RACERS = {PRODUCT: product, "Dire Wolf": atest}
BENCHMARK = Benchmark(
    error_name="frames lost",
    error=error,
    decoders={PRODUCT: product, "Dire Wolf": partial(atest, repairs=1)},
    scenes={
        "white noise": Scene(FLAT, SNRS, 0.1),
        "high tone 5 dB down": Scene(Channel(partial(twisted, -1)), SNRS, 0.1),
        "high tone 5 dB up": Scene(Channel(partial(twisted, 1)), SNRS, 0.1),
        "rate and tones 1.5 % off": Scene(Channel(cheap_tracker), SNRS, 0.1),
        "home-made senders": Scene(Channel(home_made), (8, 10, 12, 14, 17, 20, 25), 0.1),
        "FM radio's audio": Scene(Channel(fm_station, is_fm=True), (5, 6, 7, 8, 9, 10), 0.1),
    },
    races={
        "busy channel": Race(partial(FLAT, 10), 120, RACERS),
        "empty channel": Race(lambda rng: Case(rng.standard_normal(30 * RATE), RATE), 120, RACERS),
    },
    endurance=(partial(FLAT, 10), lambda path: ["rx", "packet", path]),
    tables={"sensitivity": false_frames},
)
