"""The flowgraphs that need a radio, against the stand-ins."""

import socket
from contextlib import contextmanager
from functools import cache

import numpy as np
import pytest
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.modes import mode_named
from support.command import wait_until
from support.examples import running
from support.transceiver import Card, alsa_settings

DEMOS = {  # the dial, the transmitter's settings, and what its first 1.5 s give
    "cohpsk": (14.236e6, {}, "sync, SNR"),
    "hram8": (144.6e6 - 550, {}, "N0CALL"),
    "morse": (14.03e6 - 700, {"wpm": 55}, "CQ"),
    "nfm": (145.5e6, {}, "squelch open"),
    "packet": (144.8e6, {}, "N0CALL"),
    "psk31": (14.071e6 - 1500, {"tone": 1500, "variant": "bpsk125"}, "CQ"),
    "rds": (98.5e6, {}, "MODEMKIT"),
    "rtty": (14.085e6 - 1500, {"baud": 75}, "CQ"),
}
RECEIVERS = {  # the mode, and the sample rate
    "radios/cohpsk_rx.grc": ("cohpsk", 2e6),
    "radios/hram8_rx.grc": ("hram8", 2e6),
    "radios/morse_rx.grc": ("morse", 2e6),
    "radios/packet_rx.grc": ("packet", 2e6),
    "radios/psk31_rx.grc": ("psk31", 2e6),
    "radios/rds_rx.grc": ("rds", 2e6),
    "radios/rtty_rx.grc": ("rtty", 2e6),
    "stock_sources/hackrf_osmosdr.grc": ("morse", 2e6),
    "stock_sources/hackrf_soapy.grc": ("psk31", 2e6),
    "stock_sources/rad1o_osmosdr.grc": ("packet", 2e6),
    "stock_sources/rad1o_soapy.grc": ("hram8", 2e6),
    "stock_sources/rtlsdr_osmosdr.grc": ("packet", 1.024e6),
    "stock_sources/rtlsdr_soapy.grc": ("rds", 1.024e6),
    "stock_sources/sdrplay_osmosdr.grc": ("psk31", 250e3),
    "stock_sources/sdrplay_soapy.grc": ("cohpsk", 250e3),
}
TRANSMITTERS = {  # where the radio is tuned, and so leaks; and what to type
    "radios/cohpsk_tx.grc": (14_236_000, None),
    "radios/hram8_tx.grc": (144_599_450, "hi"),
    "radios/morse_tx.grc": (14_029_300, "E"),
    "radios/packet_tx.grc": (144_800_000, "N0CALL>APRS:>hi"),
    "radios/psk31_tx.grc": (14_069_500, "e"),
    "radios/rds_tx.grc": (87_600_000, None),
    "radios/rtty_tx.grc": (14_083_500, "E"),
}


@cache
def demo_of(name):
    mode = mode_named(name)
    samples = send_demo(mode, Signal(mode.iq_rate, True), DEMOS[name][1])[SIGNAL]
    return np.pad(samples[: round(1.5 * mode.iq_rate)], 2000), mode.iq_rate


def plant_demo(radio, mode, rate):
    """Each sample is held, which is cheap, and leaves only images far from the signal."""
    samples, own_rate = demo_of(mode)
    held = np.diff(np.arange(len(samples) + 1) * int(rate) // int(own_rate))
    radio.plant(DEMOS[mode][0], np.repeat(samples, held))


@pytest.fixture
def on_bench(radio, tmp_path):
    """Starts an example with the stand-in radios and a sound card."""
    card = Card(tmp_path / "card")
    (tmp_path / "alsa.conf").write_text(f"{alsa_settings()}\npcm.default '{card.device}'")
    variables = radio.variables | {"ALSA_CONFIG_PATH": tmp_path / "alsa.conf"}
    return lambda name, *arguments: running(name, tmp_path, *arguments, **variables)


def latest(radio, *words):
    return [line for line in radio.log() if any(word in line for word in words)][-3:]


@contextmanager
def changing(radio, *words):
    before = latest(radio, *words)
    yield
    wait_until(lambda: latest(radio, *words) != before)


def send_once(example, radio, line):
    assert "tx start" not in radio.log()
    if line:
        example.type("typing", line)
    else:
        example.set("on_air", True)
        wait_until(lambda: "tx start" in radio.log())
        example.set("on_air", False)
    wait_until(lambda: "tx stop" in radio.log())


@pytest.mark.parametrize("name", RECEIVERS)
def test_a_receiver_decodes_and_obeys_its_gain_and_a_click(name, radio, on_bench):
    mode, rate = RECEIVERS[name]
    plant_demo(radio, mode, rate)
    with on_bench(name) as example:
        example.wait_for(DEMOS[mode][2])
        with changing(radio, "gain", "vga"):
            example.set("gain", 36)
        with changing(radio, "freq"):
            example.click("spectrum", 0.75)
    assert "rx stop" in radio.log()


@pytest.mark.parametrize("name", TRANSMITTERS)
def test_a_transmitter_is_keyed_in_its_band_and_only_while_it_sends(name, radio, on_bench):
    tuning, line = TRANSMITTERS[name]
    with on_bench(name) as example:
        example.is_whole()  # it has started
        send_once(example, radio, line)
    assert radio.settings_at("tx start")["freq"] == str(tuning) and "amp 1" not in radio.log()
    assert radio.sent().any()


def test_the_walkie_talkie_listens_and_sends_while_pushed(radio, on_bench):
    plant_demo(radio, "nfm", 2e6)
    with on_bench("radios/walkie_talkie.grc") as example:
        example.wait_for("squelch open")
        example.type("tuning", "145900000")
        example.click("spectrum", 0.9)  # beyond the band
        wait_until(lambda: example.get("freq") > 145.9e6)
        send_once(example, radio, None)
    assert radio.settings_at("tx start")["freq"] == "145950000"


def test_a_flowgraph_split_across_two_processes(radio, on_bench):
    plant_demo(radio, "rds", 1.024e6)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        address = "--address", f"tcp://127.0.0.1:{free.getsockname()[1]}"
    with (
        on_bench("radios/split_decoder.grc", *address) as decoder,
        on_bench("radios/split_radio.grc", *address),
    ):
        decoder.wait_for("MODEMKIT")
    assert "rx stop" in radio.log()
