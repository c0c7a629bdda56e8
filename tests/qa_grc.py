"""The blocks' descriptions for GNU Radio Companion."""

import subprocess
import sys

import pytest
import yaml
from gnuradio import modemkit
from support.command import ROOT
from support.grc import compile_flowgraphs, grc_environment, read_yaml

DESCRIPTIONS = {
    path.name.removesuffix(".block.yml"): read_yaml(path)
    for path in sorted((ROOT / "grc").glob("*.block.yml"))
}


def test_every_public_block_is_described():
    public = {name for name in modemkit.__all__ if isinstance(getattr(modemkit, name), type)}
    assert {f"modemkit_{name}" for name in public if name.islower()} == set(DESCRIPTIONS)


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


def placed(name, block_id, **parameters):
    states = {"coordinate": [0, 0], "rotation": 0, "state": "enabled"}
    return {"name": name, "id": block_id, "parameters": parameters, "states": states}


def with_every_port_connected(name, description):
    """The block with its defaults, between null sources and sinks of the types it declares."""
    defaults = {
        parameter["id"]: (parameter, str(parameter["default"]))
        for parameter in description.get("parameters", [])
    }

    def port_type(port):
        if not port["dtype"].startswith("$"):
            return port["dtype"]
        parameter, default = defaults[port["dtype"].strip("${} ").removesuffix(".dtype")]
        return parameter["option_attributes"]["dtype"][parameter["options"].index(default)]

    blocks, wires = [placed(name, name)], []
    for side, stream_end, message_end in (
        ("inputs", "blocks_null_source", ("blocks_message_strobe", "strobe")),
        ("outputs", "blocks_null_sink", ("blocks_message_debug", "store")),
    ):
        for index, port in enumerate(description.get(side, [])):
            other = f"{name}_{side}_{index}"
            if port.get("domain") == "message":
                blocks.append(placed(other, message_end[0], period="100"))
                ends = [other, message_end[1]], [name, port["id"]]
            else:
                blocks.append(placed(other, stream_end, type=port_type(port)))
                ends = [other, "0"], [name, str(index)]
            wires.append([*ends[0], *ends[1]] if side == "inputs" else [*ends[1], *ends[0]])
    return blocks, wires


def test_every_block_is_valid_with_its_defaults_and_has_its_setters(tmp_path):
    variables = {"samp_rate": "2e6", "freq": "145e6"}
    blocks = [placed(name, "variable", value=value) for name, value in variables.items()]
    wires, setters = [], []
    for name, description in DESCRIPTIONS.items():
        if "need_qt_gui" in description["flags"]:
            continue  # an example runs it
        more_blocks, more_wires = with_every_port_connected(name, description)
        blocks, wires = blocks + more_blocks, wires + more_wires
        callbacks = description["templates"].get("callbacks", [])
        setters += [
            f"graph.{name}.{callback.split(').')[1].partition('(')[0]}" for callback in callbacks
        ]
    options = {"parameters": {"id": "every_block", "generate_options": "no_gui"}, "states": {}}
    document = {"options": options, "blocks": blocks, "connections": wires}
    flowgraph = tmp_path / "every_block.grc"
    flowgraph.write_text(yaml.safe_dump(document | {"metadata": {"file_format": 1}}))
    compile_flowgraphs([flowgraph], tmp_path)

    program = ["from every_block import every_block", "graph = every_block()", *setters]
    program += ["graph.start()", "graph.stop()", "graph.wait()"]
    command = [sys.executable, "-c", "\n".join(program)]
    (tmp_path / "alsa.conf").write_text("pcm.default { type null }")
    variables = grc_environment() | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}
    done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
