"""The skimmer on bands of Morse and PSK."""

import json
import tempfile
from functools import partial
from pathlib import Path

import Levenshtein
import numpy as np
from harness import PRODUCT, Benchmark, Case, Race, Rng, Scene, modemkit
from support.bands import RATE, Station, audio, band, random_stations
from support.contests import contest

SECONDS = 30
LOWEST_SNRS = {"morse": -15, "bpsk31": -19, "qpsk31": -20, "bpsk63": -16}
CONTEST_SECONDS, NEAR_HZ = 120, 100


def passband(count: int, rng: Rng) -> Case:
    stations = random_stations(np.linspace(400, 2800, count), rng)
    return Case(audio(stations, SECONDS), RATE, stations)


def one_mode(mode: str, snr: float, rng: Rng) -> Case:
    stations = random_stations(np.linspace(400, 2800, 14), rng, (snr, snr), mode)
    return Case(audio(stations, SECONDS), RATE, stations)


def wide_band(count: int, rate: int, rng: Rng) -> Case:
    stations = random_stations(np.linspace(-0.42, 0.42, count) * rate, rng)
    return Case(band(stations, SECONDS, rate), rate, stations)


def contest_band(runners: int, rate: int, rng: Rng) -> Case:
    return Case(contest(runners, SECONDS, rate, rng)[1], rate)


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


def spots_table(seed: int) -> list[list[str]]:
    """A spot is wrong if nobody there has that call sign, or if it takes a caller for a runner."""
    rng, rows = np.random.default_rng(seed), []
    for runners, rate in ((60, 48_000), (20, 8000)):
        everyone, samples = contest(runners, CONTEST_SECONDS, rate, rng)
        with tempfile.TemporaryDirectory() as folder:
            events = skim(Case(samples, rate).save(Path(folder)))
        spots, spotted, wrong = [event for event in events if event["kind"] == "spot"], {}, 0
        for spot in spots:
            near = (one for one in everyone if abs(one.freq - spot["freq"]) < NEAR_HZ)
            sender = next((one for one in near if one.call == spot["call"]), None)
            wrong += not sender or (spot["after"] == "CQ" and not sender.runs)
            if sender and sender.runs:
                spotted.setdefault(sender.call, spot["time"] - sender.overs[0][0])
        shares = f"{len(spotted) / runners:.0%}", f"{wrong / len(spots):.1%} of {len(spots)}"
        wait = f"{np.median(list(spotted.values())):.0f} s"
        rows.append([f"{runners} runners in {rate // 1000} kHz", *shares, wait])
    return [["contest", "runners spotted", "spots wrong", "median wait"], *rows]


BENCHMARK = Benchmark(
    error_name="character errors",
    error=error_rate,
    decoders={PRODUCT: skim},
    scenes={
        mode: Scene(partial(one_mode, mode), range(lowest, lowest + 9, 2), limit=0.1)
        for mode, lowest in LOWEST_SNRS.items()
    },
    races={
        "100 stations in 96 kHz": Race(partial(wide_band, 100, 96_000), SECONDS),
        "250 stations in 192 kHz": Race(partial(wide_band, 250, 192_000), SECONDS),
        "60 contest runners in 48 kHz": Race(partial(contest_band, 60, 48_000), SECONDS),
        "250 contest runners in 192 kHz": Race(partial(contest_band, 250, 192_000), SECONDS),
    },
    endurance=(partial(passband, 6), lambda path: ("skim", path, "--json")),
    tables={"spots": spots_table},
)
