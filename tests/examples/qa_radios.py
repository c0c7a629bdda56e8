"""The flowgraphs with stock radio blocks, against the stand-ins."""

import socket

import numpy as np
import pytest
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.modes import all_modes
from support.alsa import SoundCard
from support.command import size_of, wait_until
from support.grc import run_example, running
from support.radios import StandIn

MODES = {mode.name: mode for mode in all_modes()}
RECEIVERS = {  # mode, sample rate, distance aside, and part of the demo's message
    "radios/cohpsk_rx.grc": ("cohpsk", 250e3, 50e3, "sync, SNR"),
    "radios/hram8_rx.grc": ("hram8", 2e6, 250e3, "N0CALL"),
    "radios/morse_rx.grc": ("morse", 2e6, 250e3, "CQ"),
    "radios/packet_rx.grc": ("packet", 1.024e6, 250e3, "N0CALL"),
    "radios/psk31_rx.grc": ("psk31", 250e3, 50e3, "N0CALL"),
    "radios/rds_rx.grc": ("rds", 1.024e6, 250e3, "MODEMKIT"),
}
TRANSMITTERS = {  # where the radio is tuned
    "radios/cohpsk_tx.grc": 13_986_000,
    "radios/hram8_tx.grc": 144_350_000,
    "radios/morse_tx.grc": 13_780_000,
    "radios/packet_tx.grc": 144_550_000,
    "radios/psk31_tx.grc": 13_820_000,
    "radios/rds_tx.grc": 87_350_000,
}


def demo_on_air(mode, rate, aside):
    return send_demo(MODES[mode], Signal(rate, True, offset=aside))[SIGNAL]


@pytest.mark.parametrize("name", RECEIVERS)
def test_receiver_decodes(name, tmp_path):
    mode, rate, aside, expected = RECEIVERS[name]
    radio = StandIn(tmp_path / "radio")
    radio.receive(demo_on_air(mode, rate, aside))
    variables = radio.variables | SoundCard(tmp_path).variables
    assert expected in run_example(name, tmp_path, until=expected, **variables)
    assert "rx stop" in radio.log()
    radio.clean_up()


@pytest.mark.parametrize("name", TRANSMITTERS)
def test_transmitter_is_tuned_and_silent_until_asked(name, tmp_path):
    radio = StandIn(tmp_path / "radio")
    with running(name, tmp_path, **radio.variables, **SoundCard(tmp_path).variables):
        wait_until(lambda: size_of(radio.folder / "tx"))
    assert {f"freq {TRANSMITTERS[name]}", "tx start", "tx stop"} <= set(radio.log())
    assert "amp 1" not in radio.log()
    assert not radio.sent().any()
    radio.clean_up()


def test_walkie_talkie_listens_and_is_silent_until_pushed(tmp_path):
    radio, card = StandIn(tmp_path / "radio"), SoundCard(tmp_path)
    radio.receive(demo_on_air("nfm", 2e6, 250e3)[:2_000_000])
    with running("radios/walkie_talkie.grc", tmp_path, **radio.variables, **card.variables):
        wait_until(lambda: card.played().any() and size_of(radio.folder / "tx"))
    assert radio.log().count("freq 145250000") >= 2
    assert not radio.sent().any()
    radio.clean_up()


def test_a_flowgraph_split_across_two_processes(tmp_path):
    radio = StandIn(tmp_path / "radio")
    radio.receive(np.tile(demo_on_air("rds", 1.024e6, 250e3), 2))
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        address = "--address", f"tcp://127.0.0.1:{free.getsockname()[1]}"
    for half in ("first", "second"):
        (tmp_path / half).mkdir()
    with (
        running("radios/split_decoder.grc", tmp_path / "second", *address) as decoder,
        running("radios/split_radio.grc", tmp_path / "first", *address, **radio.variables),
    ):
        decoder.wait_for("MODEMKIT")
    assert "rx stop" in radio.log()
    radio.clean_up()
