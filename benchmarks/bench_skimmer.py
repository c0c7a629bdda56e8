"""The skimmer on bands of Morse and PSK."""

import json
from functools import partial
from pathlib import Path

import Levenshtein
import numpy as np
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support.bands import RATE, Station, audio, band, random_stations

SECONDS, WIDE_RATE = 30, 96_000


def passband(count: int, rng: Rng, snrs: tuple[float, float] = (-8, 20)) -> Case:
    stations = random_stations(np.linspace(400, 2800, count), rng, snrs)
    return Case(audio(stations, SECONDS), RATE, stations)


def wide_band(count: int, rng: Rng) -> Case:
    stations = random_stations(np.linspace(-0.42, 0.42, count) * WIDE_RATE, rng)
    return Case(band(stations, SECONDS, WIDE_RATE), WIDE_RATE, stations)


def skim(path: Path) -> list[dict]:
    return [json.loads(line) for line in modemkit("skim", path, "--json").splitlines()]


def error_rate(stations: list[Station], events: list[dict]) -> float:
    """Text counts only with the right frequency and mode."""
    errors = 0
    for station in stations:
        near = (event for event in events if abs(event["freq"] - station.freq) < 15)
        heard = "".join(e["text"] for e in near if e.get("variant", e["mode"]) == station.mode)
        errors += min(Levenshtein.distance(station.text, heard), len(station.text))
    return errors / sum(len(station.text) for station in stations)


BENCHMARK = Benchmark(
    error_name="character errors",
    error=error_rate,
    decoders={PRODUCT: skim},
    scenes={
        "14 stations in audio": Scene(
            lambda snr, rng: passband(14, rng, (snr, snr)), range(-15, -5, 2), limit=0.1
        )
    },
    races={
        f"{count} stations in 96 kHz": Race(partial(wide_band, count), SECONDS)
        for count in (20, 50, 100, 200)
    },
    endurance=(partial(passband, 6), lambda path: ("skim", path, "--json")),
)
