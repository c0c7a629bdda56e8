"""What has been offered stays: see support/surface.py."""

import os
from collections import defaultdict

from support import surface
from support.command import ROOT

PINNED = ROOT / "tests/surface.txt"


def read_pins():
    rows = (line.split() for line in PINNED.read_text().splitlines())
    return {f"{kind} {owner} {name}" for kind, owner, *names in rows for name in names}


def write_pins(pins):
    rows = defaultdict(list)
    for owner, name in sorted(pin.rsplit(" ", 1) for pin in pins):
        rows[owner].append(name)
    PINNED.write_text("".join(f"{owner} {' '.join(names)}\n" for owner, names in rows.items()))


def test_the_public_surface_only_grows_and_all_of_it_is_pinned():
    offered = {*surface.in_grc(), *surface.in_python(), *surface.in_the_command()}
    offered |= set(surface.in_json())
    if os.environ.get("MODEMKIT_PIN"):
        write_pins(read_pins() | offered)
    assert sorted(read_pins() - offered) == [], "users may depend on these"
    assert sorted(offered - read_pins()) == [], "pin these, once their names are final"
