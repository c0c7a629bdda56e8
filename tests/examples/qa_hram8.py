import re

from support.command import wait_until
from support.grc import run_example, running


def test_loopback_prints_its_beacon(tmp_path):
    printed = run_example("loopback/hram8.grc", tmp_path, until="at a time.")
    assert "CQ de N0CALL: nine harmonics" in printed


def test_prototype_and_receiver_both_read_the_text(tmp_path):
    line = "\tprototype\tdata\tThe quick brown fox jumps over the lazy dog.\n"
    with running("prototypes/hram8.grc", tmp_path) as flowgraph:

        def received():
            return "".join(re.findall("\thram8\tdata\t(.*)", flowgraph.printed()))

        flowgraph.wait_for(line)
        wait_until(lambda: "lazy dog" in received())
    assert "The quick brown fox" in received()
