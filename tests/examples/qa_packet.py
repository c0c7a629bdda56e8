import json

import pytest
from support.grc import run_example

BEACON = "frame\tN0CALL>APRS:>Hello from modemkit\n"


def test_loopback_copies_its_beacon_and_reports_the_mistuning(tmp_path):
    frame = json.loads(run_example("loopback/packet.grc", tmp_path, until="}\n").splitlines()[0])
    assert frame["aprs"] == {"type": "status", "text": "Hello from modemkit"}
    assert frame["offset"] == pytest.approx(2000, abs=100)


def test_prototype_copies_the_beacon_as_the_production_block_does(tmp_path):
    printed = run_example("prototypes/packet.grc", tmp_path, until=f"\tnumpy\t{BEACON}")
    assert printed.count("\tframe\t") == printed.count(BEACON)
