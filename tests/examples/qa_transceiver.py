"""The flowgraphs for a transceiver, on sound cards in real time and with a PTT to watch."""

from contextlib import ExitStack, closing

import pytest
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.modes import mode_named
from support.command import wait_until
from support.examples import running
from support.transceiver import Card, Cm108, alsa_settings

STATIONS = {  # the mode's settings, part of its demo's message, and what to send
    "transceiver/cohpsk.grc": ({}, "sync, SNR", None),
    "transceiver/hram8.grc": ({}, "nine harmonics", "hello"),
    "transceiver/morse.grc": ({"wpm": 40}, "CQ", "E"),
    "transceiver/packet.grc": ({}, "from modemkit", "N0CALL>APRS:>hello"),
    "transceiver/psk31.grc": ({"tone": 1500}, "CQ", "e"),
    "transceiver/rtty.grc": ({}, "CQ", "E"),
}


def start(name, folder, stack):
    card, chip = Card(folder / "card"), stack.enter_context(closing(Cm108()))
    headset = Card(folder / "headset")
    (folder / "alsa.conf").write_text(f"{alsa_settings()}\npcm.default '{headset.device}'")
    card.speak(send_demo(mode_named(folder.name), Signal(card.rate), STATIONS[name][0])[SIGNAL])
    call = name, folder, "--card", card.device, "--ptt", chip.ptt
    return stack.enter_context(running(*call, ALSA_CONFIG_PATH=folder / "alsa.conf")), card, chip


def test_each_decodes_and_is_keyed_only_while_it_sends(tmp_path):
    with ExitStack() as stack:
        stations = {}
        for name in STATIONS:
            (folder := tmp_path / name.removeprefix("transceiver/").removesuffix(".grc")).mkdir()
            stations[name] = start(name, folder, stack)
        for name, (example, _, chip) in stations.items():
            example.panels()  # it has started
            assert not chip.is_keyed
            if line := STATIONS[name][2]:
                example.type("typing", line)
            else:
                example.set("on_air", True)
                wait_until(lambda chip=chip: chip.is_keyed)
                example.set("on_air", False)
        for name, (example, card, chip) in stations.items():
            example.wait_for(STATIONS[name][1])
            wait_until(lambda card=card: card.played().any())
            assert chip.overs()

        psk31 = stations["transceiver/psk31.grc"][0]
        psk31.click("waterfall", 0.25)
        wait_until(lambda: psk31.get("tone") == pytest.approx(1000, abs=50))
