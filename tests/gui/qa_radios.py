"""Receiving and transmitting with the stand-in radios."""

import socket

import numpy as np
import pytest
from gnuradio.modemkit.io.radios import blocks
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from support.analyzer import enter, message_of, press, show_tab, until
from support.command import modemkit, size_of
from support.radios import RTL_GREETING, RtlTcpServer


def is_receiving(window):
    return "USB:  squelch open" in window.status.text.text()


def test_the_radio_moves_only_to_reach_a_signal_or_get_its_spike_off_it(radio, analyzer):
    window = analyzer("rtlsdr", "usb", freq=145e6)
    enter(window.top.dial, "145.1M")
    enter(window.top.dial, "144.749M")
    enter(window.top.dial, "24.1M")
    enter(window.top.dial, "433M")
    enter(window.top.dial, "5M")
    assert "not to 5 MHz" in message_of(window) and window.top.dial.text() == "433.000000 MHz"
    until(lambda: is_receiving(window))
    tunings = [int(line.split()[1]) / 1e6 for line in radio.log() if "freq" in line]
    assert list(dict.fromkeys(tunings[tunings.index(144.75) :])) == [144.75, 144.499, 24.35, 432.75]


def test_a_new_rate_goes_on_decoding_or_says_why_not(radio, analyzer):
    window = analyzer("sdrplay", "usb", freq=7.1e6)
    tab, source = show_tab(window, window.source), window.desk.source
    enter(tab.rate.lineEdit(), "77k")
    press(tab.open)
    until(lambda: "cannot sample at 77 kHz" in message_of(window) and is_receiving(window))
    tab.rate.setEditText("96k")
    press(tab.open)
    until(lambda: source.input.signal.rate == 96e3 and is_receiving(window))
    assert window.top.dial.text() == "7.100000 MHz"
    press(show_tab(window, window.receive).modes["rds"])
    until(lambda: "Not decoding" in window.status.text.text())
    assert "needs a sample rate of at least" in window.status.text.text()


def test_gains_are_set_live_and_remembered_but_not_the_amplifier(radio, analyzer):
    window = analyzer("hackrf", "usb", freq=145e6, rate=2e6)
    stages = show_tab(window, window.source).gains.stages
    QTest.keyClick(stages["LNA"].bar, Qt.Key_End)
    stages["AMP"].click()
    assert {"lna 40", "amp 1"} <= set(radio.log())
    window.close()
    assert radio.turns()[-1] == "rx stop" and radio.log()[-1] == "close"
    window = analyzer("hackrf")
    assert window.desk.source.radio.gains == {"VGA": 20, "LNA": 40, "AMP": 0}
    assert window.top.dial.text() == "145.000000 MHz"


def test_a_retune_starts_a_new_recording(radio, analyzer, tmp_path):
    window = analyzer("rtlsdr", "usb", freq=145e6, rate=250e3)
    press(window.receive.record_input)
    enter(window.top.dial, "433M")
    until(lambda: len(list(tmp_path.glob("*Hz.sigmf-meta"))) == 2)
    assert window.receive.record_input.isChecked()


def test_a_lost_radio_is_a_message_and_can_be_reconnected(radio, analyzer, monkeypatch):
    radio.misbehave("unplugged")
    with monkeypatch.context() as patch:
        patch.setattr(blocks, "STALL_SECONDS", 0.3)
        window = analyzer("rtlsdr", "usb", freq=145e6, rate=250e3)
    until(lambda: "stopped delivering samples" in window.status.text.text())
    radio.misbehave("none")
    press(window.top.retry)
    until(lambda: is_receiving(window))


def test_an_absent_radio_is_a_message(radio, analyzer):
    radio.plug_in()
    window = analyzer("rtlsdr")
    assert "No RTL-SDR was found" in message_of(window)
    assert "No RTL-SDR was found" in window.status.text.text()


def test_an_rtl_tcp_server_is_opened_from_the_tab(analyzer):
    def serve(client: socket.socket):
        client.sendall(RTL_GREETING + bytes([140, 120]) * 900_000)

    server, window = RtlTcpServer(serve), analyzer(mode="usb")
    tab = show_tab(window, window.source)
    tab.kind.setCurrentText("rtl_tcp server")
    tab.place.setEditText(server.address.removeprefix("rtltcp:"))
    tab.freq.setText("145M")
    press(tab.open)
    until(lambda: window.top.name.text() == "rtl_tcp server" and is_receiving(window))
    window.close()
    assert (1, 144_750_000) in server.finish()[0]


@pytest.mark.parametrize(
    ("name", "offered", "has_power"),
    [("hackrf", "HackRF", True), ("rad1o", "rad1o", False), ("rtlsdr", "File", False)],
)
def test_only_what_the_radio_has_is_offered(radio, analyzer, name, offered, has_power):
    window = analyzer(name, "usb", freq=145e6, rate=2e6)
    destination = show_tab(window, window.transmit).destination
    assert destination.kind.currentText() == offered
    assert destination.bias_tee.isVisible() == has_power


def test_a_hackrf_sends_between_two_turns_of_listening(radio, analyzer):
    window = analyzer("hackrf", "packet", freq=144.8e6, rate=2e6)
    tab = show_tab(window, window.transmit)
    QTest.keyClicks(tab.text, "N0CALL>APRS:>On the air")
    QTest.keyClick(tab.destination.gains["VGA"].bar, Qt.Key_End)
    tab.destination.gains["AMP"].click()
    tab.destination.bias_tee.click()
    press(tab.send)
    assert window.top.on_air.isVisible() and "144.8 MHz" in window.top.on_air.text()
    until(lambda: radio.log().count("rx start") == 2)
    assert not window.top.on_air.isVisible()
    assert radio.turns() == ["rx start", "rx stop", "tx start", "tx stop", "rx start"]
    assert radio.settings_at("tx start").items() >= {"txvga": "47", "amp": "1", "bias": "1"}.items()
    assert radio.settings_at("rx start").items() >= {"amp": "0", "bias": "0"}.items()
    window.close()
    sent = radio.folder / "tx", "--format", "cf32", "--rate", "2M"
    assert modemkit("rx", "packet", *sent).stdout == b"N0CALL>APRS:>On the air\n"


@pytest.mark.parametrize("how", ["button", "close"])
def test_a_long_transmission_is_stopped(radio, analyzer, how):
    window = analyzer("hackrf", "morse", freq=144.05e6, rate=2e6)
    tab = show_tab(window, window.transmit)
    tab.text.setPlainText("PARIS " * 20)
    press(tab.send)
    until(lambda: size_of(radio.folder / "tx") and " of 1:00" in tab.progress.text())
    press(window.top.stop) if how == "button" else window.close()
    until(lambda: "tx stop" in radio.log())
    assert size_of(radio.folder / "tx") < 30 * 2e6 * np.complex64().itemsize


def test_a_hackrf_sends_what_is_typed_where_it_listens(radio, analyzer):
    window = analyzer("hackrf", "morse", freq=144.05e6, rate=2e6)
    window.desk.receiver.aim_at(144.0612e6)
    QTest.keyClicks(window.contact.line, "t\r\r")
    until(lambda: radio.log().count("rx start") == 2)
    sent = np.fromfile(radio.folder / "tx", np.complex64)
    tone = np.angle(np.vdot(sent[:-200], sent[200:])) / (2 * np.pi) * 2e6 / 200
    assert float(radio.settings_at("tx start")["freq"]) + tone == pytest.approx(144.0612e6, abs=5)
