"""What an example shows in GNU Radio Companion, before it runs."""

import pytest
from support.command import ROOT
from support.grc import EXAMPLES, read_yaml


@pytest.mark.parametrize("name", EXAMPLES)
def test_it_has_a_note_and_reads_from_left_to_right(name):
    flowgraph = read_yaml(ROOT / "examples" / name)
    (note,) = (block for block in flowgraph["blocks"] if block["id"] == "note")
    assert note["parameters"]["comment"]
    left = {block["name"]: block["states"]["coordinate"][0] for block in flowgraph["blocks"]}
    assert [wire for wire in flowgraph["connections"] if left[wire[0]] >= left[wire[2]]] == []


def test_every_example_is_named_by_a_test():
    tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("qa_*.py"))
    assert EXAMPLES and [name for name in EXAMPLES if name not in tests] == []
