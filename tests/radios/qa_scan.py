"""modemkit scan, over stand-in radios and over files."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from support.bands import Station, band, broadcast
from support.command import modemkit, refusal
from support.examples import running
from support.spectra import band_of_noise, noise
from support.tones import tone

RATE = 1_024_000
RANGE = "--from", "144M", "--to", "147M", "--rate", RATE
# Two lie where the radio is tuned, one where two tunings meet, and one is wider than their share.
CARRIERS = {144_020_000: -45, 144_384_000: -20, 144_640_000: -48, 145_024_000: -40, 146.98e6: -30}
BAND, BAND_WIDTH, BAND_LEVEL = 146e6, 400e3, -22


@pytest.fixture
def busy_radio(radio):
    rng = np.random.default_rng(0)
    radio.plant("centre", 0.05 + 1e-2 * noise(1 << 18, rng))
    for hz, level in CARRIERS.items():
        radio.plant(hz, np.full(64, 10 ** (level / 20)))
    for hz in BAND + BAND_WIDTH * np.arange(-4.5, 5) / 10:  # in parts, for the radio to filter
        part = band_of_noise(BAND_WIDTH / 10, RATE, 1 << 14, rng)
        radio.plant(hz, 10 ** ((BAND_LEVEL - 10) / 20) * part)
    return radio


def listed(*arguments, **variables):
    output = modemkit("scan", *arguments, "--json", **variables).stdout
    return [json.loads(line) for line in output.splitlines()]


@pytest.mark.parametrize("name", ["rtlsdr", "osmosdr:rtl=0"])
def test_a_sweep_finds_each_planted_signal_within_one_bin_and_no_others(busy_radio, name):
    signals = listed(name, *RANGE, "--resolution", "4k", **busy_radio.variables)
    planted = dict(sorted({**CARRIERS, BAND: BAND_LEVEL}.items()))
    assert [signal["freq"] for signal in signals] == pytest.approx(list(planted), abs=4000)
    assert [signal["level"] for signal in signals] == pytest.approx(list(planted.values()), abs=0.7)
    assert signals[-2]["width"] == pytest.approx(BAND_WIDTH, rel=0.02)
    assert busy_radio.log()[-1] == "close"


def test_nothing_is_kept_from_beyond_an_sdrplays_if_filter(radio):
    radio.plant("centre", 1e-2 * noise(1 << 18, np.random.default_rng(4)))
    planted = range(144_020_000, 145_000_000, 50_000)
    for hz in planted:
        radio.plant(hz, np.full(64, 0.03))
    call = "sdrplay", "--from", "144M", "--to", "145M", "--rate", "1M", "--resolution", "2k"
    assert [signal["freq"] for signal in listed(*call)] == pytest.approx(planted, abs=2000)


def test_without_settling_the_stale_samples_would_show(busy_radio):
    hurried = "--settle", 0, "--dwell", 0.02
    signals = listed("rtlsdr", *RANGE, *hurried, **busy_radio.variables)
    distances = [min(abs(s["freq"] - hz) for hz in (*CARRIERS, BAND)) for s in signals]
    assert max(distances) > 50e3


def test_repeated_sweeps_give_a_table_a_csv_and_a_picture(busy_radio):
    outputs = "--csv", "band.csv", "--png", "band.png"
    call = "rtlsdr", "--from", "144.3M", "--to", "144.7M", "--sweeps", 2, *outputs
    heading, *lines = modemkit("scan", *call, **busy_radio.variables).stdout.decode().splitlines()
    assert (
        heading.split()[0] == "frequency" and [line.split()[-1] for line in lines] == ["100%"] * 2
    )
    rows = list(csv.reader(Path("band.csv").read_text().splitlines()))
    assert [int(row[2]) for row in rows].count(144_300_000) == 2
    strongest = max(rows, key=lambda row: max(map(float, row[6:])))
    low, high, step, _, *levels = map(float, strongest[2:])
    assert (high - low) / step == pytest.approx(len(levels), abs=0.1)
    assert low + step * np.argmax(levels) == pytest.approx(144_384_000, abs=step)
    assert Path("band.png").read_bytes().startswith(b"\x89PNG")


def test_a_file_is_scanned_to_its_end_at_the_frequency_in_its_name():
    samples = 0.01 * noise(150_000, np.random.default_rng(1))
    samples[100_000:] += 0.1 * tone(7000, 50e3, 1)
    samples.astype(np.complex64).tofile("x_7.1M_50k.cf32")
    (signal,) = listed("x_7.1M_50k.cf32", "--resolution", 50)
    assert (signal["time"], signal["seen"]) == pytest.approx((2, 1 / 3))
    assert signal["freq"] == pytest.approx(7_107_000, abs=5)
    assert "would overwrite the input" in refusal(
        "scan", "x_7.1M_50k.cf32", "--csv", "x_7.1M_50k.cf32"
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--from", "100M"), "--from and --to"),
        (("--from", "1700M", "--to", "1800M"), "tunes from 24.1 MHz to 1.76"),
    ],
)
def test_a_range_that_cannot_be_swept_is_refused_before_any_output(radio, arguments, words):
    assert words in refusal("scan", "rtlsdr", *arguments, "--csv", "band.csv", **radio.variables)
    assert not Path("band.csv").exists()


def test_the_example_tunes_its_radio_by_messages(radio, tmp_path):
    radio.plant("centre", 1e-2 * noise(1 << 18, np.random.default_rng(2)))
    radio.plant(98.5e6, np.full(64, 0.095))
    with running("skimmer/scanner.grc", tmp_path, **radio.variables) as example:
        found = re.findall(r"(\d+) Hz,.*level -20", example.wait_for("level -20"))
    assert found and all(abs(float(hz) - 98.5e6) <= 500 for hz in found)


def test_identify_tunes_to_each_signal_and_names_the_station(radio):
    rng = np.random.default_rng(3)
    radio.plant("centre", 0.05 + 1e-2 * noise(1 << 18, rng))
    radio.plant(98.5e6, 0.1 * broadcast("MODEMKIT", 3, RATE, rng))
    call = "rtlsdr", "--from", "98M", "--to", "99M", "--rate", RATE, "--resolution", "8k"
    output = modemkit("scan", *call, "--identify", "--listen", 3, **radio.variables).stdout
    (line,) = output.decode().splitlines()[1:]
    assert line.endswith("  rds MODEMKIT") and int(line.split()[0]) == pytest.approx(
        98.5e6, abs=8e3
    )


def test_identify_listens_to_a_file_where_each_signal_begins():
    stations = [Station("bpsk63", -9000, "cq de g4abc k", 20, start=6.5)]
    samples = band(stations, 11, 48_000) + 10 * tone(5000, 48_000, 11)
    samples.astype(np.complex64).tofile("x_48k.cf32")
    signals = listed("x_48k.cf32", "--identify", "--listen", 5, "--resolution", 100)
    assert [(s["mode"], s.get("call")) for s in signals] == [("psk31", "G4ABC"), ("carrier", None)]
    piped = "-", "--rate", "48k", "--format", "cf32", "--identify"
    assert "must be a file" in refusal("scan", *piped, stdin=bytes(800))
