"""Imports point one way."""

import ast
from importlib.util import resolve_name

import pytest
from support.command import ROOT

PACKAGE = ROOT / "python/modemkit"
FORBIDDEN = {
    "dsp": {"gnuradio", "pmt", "_native", "modems", "blocks", "io", "modes", "cli", "gui"},
    "modems": {"gnuradio", "pmt", "_native", "blocks", "io", "modes", "cli", "gui"},
    "blocks": {"io", "modes", "cli", "gui"},
    "io": {"modes", "cli", "gui"},
    "modes": {"cli", "gui"},
    "gui": {"cli"},
}


def imported_by(path):
    """Our layers and other people's packages, by their first name."""
    package = ".".join(("ours", *path.relative_to(PACKAGE).parent.parts))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from ({alias.name for alias in node.names} & {"gnuradio", "pmt"})
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{module}.{alias.name}".removeprefix("ours.").split(".")[0]


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_nothing_above_it(layer):
    files = list((PACKAGE / layer).rglob("*.py"))
    assert files
    for path in files:
        assert not FORBIDDEN[layer] & set(imported_by(path)), path
