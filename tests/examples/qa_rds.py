from support.grc import run_example, running


def test_loopback_prints_the_station(tmp_path):
    printed = run_example("loopback/rds.grc", tmp_path, until='RT "Hello from 57 kHz"')
    assert 'PS "MODEMKIT"' in printed


def test_prototype_reads_the_name(tmp_path):
    with running("prototypes/rds.grc", tmp_path) as flowgraph:
        flowgraph.wait_for('prototype: "MODEMKIT"')
        flowgraph.wait_for("PI 0x")
    assert "PI 0xD3C2" in flowgraph.printed()
