"""The skimmer's labels and the scanner's tab."""

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.modes import mode_named
from gnuradio.modemkit.parsing import parse_hz
from support.analyzer import (
    click_label,
    click_row,
    enter,
    labels_of,
    message_of,
    press,
    rows,
    show_tab,
    text_of,
    until,
)
from support.command import modemkit
from support.spectra import noise


def test_the_skimmer_labels_stations_and_a_click_reads_one(analyzer):
    modemkit("tx", "morse", "a.wav", "--tone", 600, "--wpm", 30, "--text", "CQ DE N1ABC K " * 3)
    psk = "--tone", 1800, "--variant", "bpsk63", "--text", "CQ CQ de N2XYZ N2XYZ pse k\n" * 4
    modemkit("tx", "psk31", "b.wav", *psk)
    noise = np.random.default_rng(1).normal(0, 0.02, 8000 * 300)
    band = sum(np.resize(soundfile.read(name)[0], len(noise)) for name in ("a.wav", "b.wav"))
    soundfile.write("band.wav", band / 3 + noise, 8000)
    window = analyzer("band.wav", "hram8")
    press(window.band.skimmer)
    until(lambda: {"N1ABC", "N2XYZ"} <= set(labels_of(window)))
    assert [mode for _, mode, _ in rows(window.receive.stations)] == ["MORSE", "PSK31"]
    click_label(window, "N2XYZ")
    assert window.receive.options.fields["variant"].currentText() == "bpsk63"
    until(lambda: "N2XYZ pse k" in text_of(window))
    press(window.band.skimmer)
    assert labels_of(window) == []


def test_a_scan_finds_what_is_beyond_the_stream_and_a_click_tunes_to_it(radio, analyzer):
    rng = np.random.default_rng(1)
    radio.plant("centre", 1e-3 * rng.standard_normal(1 << 19).view(complex))
    for hz in (144.6e6, 145.325e6):
        radio.plant(round(hz), np.full(1000, 0.1))
    window = analyzer("rtlsdr", "nfm", freq=100e6)
    tab = show_tab(window, window.scan)
    press(tab.start)
    assert "needs both ends" in message_of(window)
    enter(tab.low, "144M")
    enter(tab.high, "3G")
    press(tab.start)
    assert "not to 2.99" in message_of(window) and tab.start.isEnabled()
    enter(tab.high, "146M")
    press(tab.start)
    assert "scanning" in window.status.text.text()
    until(lambda: rows(tab.results))
    assert np.allclose(
        [parse_hz(row[0]) for row in rows(tab.results)], [144.6e6, 145.325e6], 0, 1e3
    )
    click_row(tab.results, 1)
    assert window.top.dial.text() == "145.325000 MHz" and tab.start.isEnabled()
    until(lambda: "NFM:  sync" in window.status.text.text())
    assert [line for line in radio.log() if "freq" in line][-1] == "rx freq 145075000"


def test_the_skimmer_narrows_a_radio_around_the_dial_and_follows_it(radio, analyzer):
    rate = 256_000
    morse = send_demo(mode_named("morse"), Signal(rate, True), {"wpm": 40, "tone": 700})[SIGNAL]
    radio.plant("centre", 1e-3 * noise(1 << 18, np.random.default_rng(1)))
    radio.plant(28_120_000, 0.1 * morse)
    window = analyzer("rtlsdr", "cw", freq=28.11e6, offset=60e3, rate=rate)
    press(window.band.skimmer)
    assert "Skimming 160 kHz around 28.0852 MHz" in message_of(window)  # as near as it fits
    until(lambda: window.desk.skimmer.stations)
    assert window.desk.skimmer.stations[0].middle == pytest.approx(28_120_700, abs=10)
    enter(window.top.dial, "28.12M")
    assert window.desk.skimmer.stations
    enter(window.top.dial, "27.96M")
    assert "around 28.0148 MHz" in message_of(window) and not window.desk.skimmer.stations
