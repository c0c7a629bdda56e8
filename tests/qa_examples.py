import pytest
from support.command import ROOT
from support.grc import compile_flowgraph, run_with_window

EXAMPLES = ROOT / "examples"
SECONDS = 4
# What each flowgraph prints once its receiver has found the signal.
EXPECTED = {
    "loopback/cohpsk.grc": "\tcohpsk\tstatus\tsync, SNR ",
}


@pytest.mark.parametrize(
    "name", sorted(str(p.relative_to(EXAMPLES)) for p in EXAMPLES.rglob("*.grc"))
)
def test_example_compiles_and_runs(name, tmp_path):
    printed = run_with_window(compile_flowgraph(EXAMPLES / name, tmp_path), SECONDS)
    if name.startswith("loopback/"):
        assert EXPECTED[name] in printed
