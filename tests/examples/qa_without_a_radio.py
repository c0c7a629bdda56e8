"""Text arrives in each example's own window. `running` checks that nothing in it scrolls."""

import math
import re

from support.command import wait_until
from support.examples import all_running, running
from support.transceiver import Card, alsa_settings

# The slow modes come last, so that the others need not run on while they are waited for.
LOOPBACKS = {
    "loopback/cohpsk.grc": "offset +",
    "loopback/hram8.grc": "typed\n",
    "loopback/packet.grc": "N0CALL>APRS:>Hello from modemkit",
    "loopback/rds.grc": 'RT "Hello on 57k"',
    "loopback/rtty.grc": "CQ DE",
    "loopback/morse.grc": "CQ DE",
    "loopback/psk31.grc": "CQ de",
    "skimmer/two_stations.grc": " bpsk63 ",
}
FILES = {
    "files/cohpsk.grc": "sync, SNR",
    "files/hram8.grc": "nine harmonics",
    "files/packet.grc": "Packet radio from modemkit",
    "files/rds.grc": 'PS "MODEMKIT"',
    "files/rtty.grc": "CQ",
    "files/morse.grc": "CQ",
    "files/psk31.grc": "CQ",
}
PROTOTYPES = {
    "prototypes/cohpsk.grc": "quick brown fox",
    "prototypes/hram8.grc": "quick brown fox",
    "prototypes/packet.grc": "N0CALL>APRS:>Hello from modemkit",
    "prototypes/rds.grc": 'PS "MODEMKIT"',
    "prototypes/rtty.grc": "CQ DE",
    "prototypes/morse.grc": "CQ DE",
    "prototypes/psk31.grc": "CQ de",
}


def test_loopbacks_decode_and_a_wrong_value_only_warns(tmp_path):
    with all_running(LOOPBACKS, tmp_path) as examples:
        rds = examples["loopback/rds.grc"]
        rds.type("text", "a ~ b")
        assert "The old value is kept." in rds.logged()
        examples["loopback/hram8.grc"].type("typing", "typed")
        for name, text in LOOPBACKS.items():
            examples[name].wait_for(text)
            examples[name].finish()


def test_the_tutorial_gives_typed_lines_as_lines(tmp_path):
    with running("loopback/first.grc", tmp_path) as example:
        example.type("typing", "one")
        example.type("typing", "two")
        example.wait_for("one\ntwo\n")


def test_a_weak_signal_is_heard_with_soft_decoding_and_without(tmp_path):
    card, settings = Card(tmp_path / "card"), tmp_path / "alsa.conf"
    settings.write_text(f"{alsa_settings()}\npcm.default '{card.device}'")
    with running(
        "loopback/cohpsk_soft_decoding.grc", tmp_path, ALSA_CONFIG_PATH=settings
    ) as example:
        for choice in (1, 0):
            example.set("choice", choice)
            before = card.energy()
            wait_until(lambda before=before: card.energy() > before + 1e-3)


def test_file_examples_play_a_demo(tmp_path):
    with all_running(FILES, tmp_path) as examples:
        for name, text in FILES.items():
            examples[name].wait_for(text)
            examples[name].finish()


def test_prototypes_decode_beside_the_receivers_and_each_has_an_error_rate(tmp_path):
    with all_running(PROTOTYPES, tmp_path) as examples:
        for name, text in PROTOTYPES.items():
            for panel in ("prototype_panel", "panel"):
                examples[name].wait_for(text, panel)
                examples[name].wait_for("of blocks lost" if "rds" in name else "Errors: ", panel)
            examples[name].finish()


def test_noise_parts_a_prototypes_error_rate_from_the_receivers(tmp_path):
    def percent(panel):
        found = re.search(r"[\d.]+", example.panels()[panel][2])
        return float(found[0]) if found else math.nan

    with running("prototypes/packet.grc", tmp_path) as example:
        example.set("snr_db", 5)
        wait_until(lambda: percent("prototype_panel") > 30 + percent("panel"), pause=0.2)
