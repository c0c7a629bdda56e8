"""The skimmer on a radio."""

import json

import numpy as np
import pytest
from support.bands import broadcast
from support.command import environment, start
from support.examples import running
from support.spectra import noise


def plant_a_station(radio, rate):
    rng = np.random.default_rng(0)
    radio.plant("centre", 0.01 + 1e-2 * noise(1 << 18, rng))
    radio.plant(98.3e6, 0.1 * broadcast("MODEMKIT", 2, rate, rng))


def test_in_the_broadcast_band_the_whole_stream_is_skimmed(radio):
    plant_a_station(radio, 2_400_000)
    call = "skim", "rtlsdr", "--freq", "99M", "--json"
    with start(*call, env=environment(**radio.variables)) as process:
        named = next(event for event in map(json.loads, process.stdout) if "name" in event)
    assert (named["name"], named["freq"]) == ("MODEMKIT", pytest.approx(98.3e6, abs=500))
    assert "freq 99000000" in radio.log()


def test_the_broadcast_example_shows_the_name(radio, tmp_path):
    plant_a_station(radio, 1_024_000)
    with running("skimmer/broadcast.grc", tmp_path, **radio.variables) as example:
        assert " rds " in example.wait_for("MODEMKIT")
