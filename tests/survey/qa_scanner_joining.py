"""A signal is listed once, whatever its parts, and its neighbours are listed too."""

import numpy as np
import pytest
from gnuradio.modemkit.io.demo_speech import demo_speech
from gnuradio.modemkit.modems.hram8.modulator import SidebandModulator
from gnuradio.modemkit.survey.scanner.plan import plan_fixed
from gnuradio.modemkit.survey.scanner.summary import Summary
from gnuradio.modemkit.survey.scanner.sweeper import Sweeper
from scipy.signal import resample_poly
from support.bands import Station, band
from support.channel import analytic, mistune
from support.senders import sent
from support.spectra import band_of_noise, fm, noise
from support.tones import tone

RATE, SECONDS = 48_000, 4
COUNT = RATE * SECONDS


def listed(samples, resolution, rate=RATE):
    """With noise of power 1."""
    summary, sweeper = Summary(), Sweeper(plan_fixed(rate, 0, resolution=resolution))
    samples = samples + noise(len(samples), np.random.default_rng(0))
    for sweep in sweeper.process(samples.astype(np.complex64)):
        summary.add(sweep)
    return [sighting.found.freq for sighting in summary.sightings]


def from_audio(samples):
    samples = resample_poly(np.resize(samples, 8000 * SECONDS), RATE, 8000)
    return samples / np.abs(samples).max()


def fm_of(sound, deviation):
    return np.exp(2j * np.pi * deviation / RATE * np.cumsum(sound))


SIGNALS = {
    "speech on AM": lambda: 1 + 0.9 * from_audio(demo_speech()),
    "a tone on AM": lambda: 1 + 0.5 * tone(1000, RATE, SECONDS).real,
    "speech on FM": lambda: fm_of(from_audio(demo_speech()), 2500),
    "a tone on FM": lambda: fm_of(tone(1200, RATE, SECONDS).real, 3000),
    "speech on one sideband": lambda: from_audio(analytic(demo_speech())),
    "nine tones": lambda: from_audio(sent(SidebandModulator(), "Nine tones. " * 20)),
    "two tones in turn": lambda: fm_of(
        np.random.default_rng(1).choice([-1, 1], 200).repeat(960), 85
    ),
}


@pytest.mark.parametrize("resolution", [25, 100])
@pytest.mark.parametrize("name", SIGNALS)
def test_sidebands_formants_and_tones_are_one_signal(name, resolution):
    samples = 12 * mistune(SIGNALS[name](), RATE, 9000)
    assert listed(samples, resolution) == [pytest.approx(9500, abs=600)]


@pytest.mark.parametrize("level", [0.5, 30])
def test_a_quiet_broadcasters_pilot_and_rds_are_parts_of_it(level):
    rate, time = 384_000, np.arange(384_000) / 384_000
    rds = band_of_noise(4000, rate, rate, np.random.default_rng(2)).real
    multiplex = 0.09 * np.sin(2 * np.pi * 19e3 * time) + 0.03 * rds * np.sin(
        2 * np.pi * 57e3 * time
    )
    samples = level * np.exp(2j * np.pi * np.cumsum(75e3 * multiplex + 50e3) / rate)
    assert listed(samples, 200, rate) == [pytest.approx(50e3, abs=200)]


def test_stations_side_by_side_stay_apart():
    rng, places = np.random.default_rng(3), [-12_500, 0.5, 12_500]
    channels = sum(20 * mistune(fm(2500, 3000, RATE, COUNT, rng), RATE, hz) for hz in places)
    assert listed(mistune(channels, RATE, 1000), 100) == pytest.approx(
        np.add(places, 1000), abs=200
    )
    keyed = {3000: 10, 3150: 10, 3300: 10, 3700: 35, 4000: 0, 5200: 12}
    stations = [Station("morse", hz, "CQ TEST", snr, 0, 28) for hz, snr in keyed.items()]
    assert listed(0.2 * band(stations, SECONDS, RATE, None), 12) == pytest.approx(
        list(keyed), abs=9
    )


def test_a_station_that_a_burst_drowns_for_a_moment_is_still_listed():
    samples = sum(tone(hz, RATE, SECONDS) for hz in (4000, 9500))
    burst = band_of_noise(9000, RATE, RATE, np.random.default_rng(4))
    samples[-RATE:] += 100 * mistune(burst, RATE, 7000)
    assert listed(samples, 100) == pytest.approx([4000, 7000, 9500], abs=200)
