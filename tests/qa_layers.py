"""Imports point one way."""

import ast
from importlib.util import resolve_name

import pytest
from gnuradio.modemkit.modes import all_modes
from support.command import ROOT

PACKAGE = ROOT / "python/modemkit"
LAYERS = [
    "cli",
    "gui",
    "tnc",
    "flows",
    "modes",
    "io",
    "blocks",
    "modems",
    "survey",
    "dsp",
]  # from the top
GNU_RADIO = {"gnuradio", "pmt", "_native"}  # which nothing below the blocks needs


def forbidden_to(layer):
    depth = LAYERS.index(layer)
    return {*LAYERS[:depth], *(GNU_RADIO if depth > LAYERS.index("blocks") else ())}


def imported_by(path):
    """Our layers and other people's packages, by their first name."""
    package = ".".join(("ours", *path.relative_to(PACKAGE).parent.parts))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from ({alias.name for alias in node.names} - {"io"})  # Python's, not ours
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{module}.{alias.name}".removeprefix("ours.").split(".")[0]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_nothing_above_it(layer):
    files = list((PACKAGE / layer).rglob("*.py"))
    assert files
    for path in files:
        assert not forbidden_to(layer) & set(imported_by(path)), path


def test_every_folder_is_a_layer():
    folders = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert folders == {*LAYERS, "kernels"}


@pytest.mark.parametrize("layer", ["gui", "flows"])
def test_a_layer_that_serves_every_mode_names_none(layer):
    names = {name for mode in all_modes() for name in (mode.name, *mode.aliases)}
    for path in (PACKAGE / layer).rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text()))
        assert not names & {node.value for node in nodes if isinstance(node, ast.Constant)}, path
        assert "modems" not in imported_by(path), path


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_arguments_stay_in_the_command(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        assert "argparse" not in imported_by(path), path


def test_the_command_and_the_widgets_wire_no_blocks():
    for folder in ("cli", "gui/controls", "gui/widgets"):
        for path in (PACKAGE / folder).rglob("*.py"):
            assert not {"blocks", *GNU_RADIO} & set(imported_by(path)), path
