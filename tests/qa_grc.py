"""The blocks' descriptions for GNU Radio Companion."""

import json
import math
import re
import subprocess
import sys

import pytest
from gnuradio import modemkit
from gnuradio.modemkit.modes import all_modes
from support.grc import EVERY_BLOCK, descriptions, grc_environment, script_of

DESCRIPTIONS = descriptions()


def test_every_public_block_is_described():
    public = {name for name in modemkit.__all__ if isinstance(getattr(modemkit, name), type)}
    assert {f"modemkit_{name}" for name in public if name.islower()} == set(DESCRIPTIONS)


def test_the_recording_source_offers_the_demo_of_every_mode_that_carries_data():
    parameters = DESCRIPTIONS["modemkit_recording_source"]["parameters"]
    offered = next(parameter["options"] for parameter in parameters if parameter["id"] == "demo")
    assert offered == [mode.name for mode in all_modes() if mode.skimming]


@pytest.mark.parametrize("name", DESCRIPTIONS)
def test_description_is_filed_and_documented(name):
    description = DESCRIPTIONS[name]
    assert description["id"] == name
    assert description["category"].startswith("[Modemkit]/")
    assert "Input" in description["documentation"] or not description.get("inputs")


@pytest.mark.parametrize("name", DESCRIPTIONS)
def test_every_callback_is_guarded(name):
    for callback in DESCRIPTIONS[name]["templates"].get("callbacks", []):
        assert callback.startswith("modemkit.live(self.${id}).set_")


@pytest.mark.parametrize(
    ("word", "found"),
    [
        ("aprs", "packet"),
        ("ax.25", "packet"),
        ("usb", "ssb"),
        ("freedv", "cohpsk_voice"),
        ("cw", "morse"),
    ],
)
def test_a_search_finds_the_receiver_and_the_transmitter(word, found):
    for role in ("receiver", "transmitter"):
        assert word in DESCRIPTIONS[f"modemkit_{found}_{role}"]["label"].lower()


# What a control can give a parameter of each type. A Range gives floats, even for a whole number.
NUMBERS = [3800, -1, 0, 0.5, 1e12, -1e12, math.inf, math.nan, 8.0]
HOSTILE = {
    **dict.fromkeys(["real", "int", "hex"], NUMBERS),
    "string": ["a ~ b", "", "x" * 100, "{}%s\0"],
    "bool": [True, False],
    "real_vector": [[1e12], [math.nan], [98.5e6] * 100, []],
    "raw": [None, 7, "", [], [None]],
}
RUN_WITH_CALLBACKS = """
import json, sys
from gnuradio import modemkit
from every_block import every_block
graph = every_block()
for block, setter, value in json.load(sys.stdin):
    getattr(modemkit.live(getattr(graph, block)), setter)(value)
graph.start()
graph.stop()
graph.wait()
"""


def test_every_block_runs_with_its_defaults_and_survives_any_live_value(radio, tmp_path):
    (tmp_path / "alsa.conf").write_text("pcm.default { type null }")
    calls = []
    for name, description in DESCRIPTIONS.items():
        if "need_qt_gui" in description["flags"]:
            continue  # the examples run it
        types = {each["id"]: each["dtype"] for each in description.get("parameters", [])}
        for callback in description["templates"].get("callbacks", []):
            setter, parameter = re.search(r"\.(set_\w+)\(\$\{ ?(\w+)", callback).groups()
            calls += [(name, setter, value) for value in HOSTILE[types[parameter]]]
    done = subprocess.run(
        [sys.executable, "-c", RUN_WITH_CALLBACKS],
        input=json.dumps(calls),
        cwd=script_of(EVERY_BLOCK).parent,
        env=grc_environment() | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and ":error:" not in done.stderr, done.stderr[-2000:]
    assert "not 3800. The old value is kept." in done.stderr


def test_a_setter_raises_unless_it_is_live_and_the_old_value_stays():
    modulator = modemkit.rds_modulator(rt="kept")
    with pytest.raises(modemkit.RefusalError):
        modulator.set_rt("a ~ b")
    modemkit.live(modulator).set_rt("a ~ b")
    assert modulator.encoder.programme.rt == "kept"
