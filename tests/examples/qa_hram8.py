import re

from support.grc import run_example


def test_loopback_prints_its_beacon(tmp_path):
    printed = run_example("loopback/hram8.grc", tmp_path, until="at a time.")
    assert "CQ de N0CALL: nine harmonics" in printed


def test_prototype_and_receiver_both_read_the_text(tmp_path):
    line = "\tprototype\tdata\tThe quick brown fox jumps over the lazy dog.\n"
    printed = run_example("prototypes/hram8.grc", tmp_path, until=line)
    assert "The quick brown fox" in "".join(re.findall("\thram8\tdata\t(.*)", printed))
