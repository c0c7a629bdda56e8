"""The skimmer's labels and the scanner's tab."""

import numpy as np
import soundfile
from gnuradio import blocks, gr
from gnuradio.modemkit.gui.sessions import survey
from gnuradio.modemkit.parsing import parse_hz
from gnuradio.modemkit.survey.spots.directory import installed_directory
from support.analyzer import (
    click_heading,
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


def test_the_skimmer_labels_and_lists_stations_and_a_click_reads_one(analyzer):
    modemkit("tx", "morse", "a.wav", "--tone", 600, "--wpm", 30, "--text", "CQ DE N1ABC K " * 3)
    psk = "--tone", 1800, "--variant", "bpsk63", "--text", "CQ CQ de N2XYZ N2XYZ pse k\n" * 4
    modemkit("tx", "psk31", "b.wav", *psk)
    noise = np.random.default_rng(1).normal(0, 0.02, 8000 * 300)
    band = sum(np.resize(soundfile.read(name)[0], len(noise)) for name in ("a.wav", "b.wav"))
    soundfile.write("band.wav", band / 3 + noise, 8000)
    window = analyzer("band.wav", "hram8")
    press(window.band.skimmer)
    until(lambda: {"N1ABC", "N2XYZ"} <= set(labels_of(window)))
    press(window.top.transport.play)
    skimmed = window.receive.stations.skimmed
    table, country = skimmed.table, installed_directory().country_of("N1ABC") or ""
    morse, psk = rows(table)
    assert morse[:4] == ["0.600", "N1ABC", country, "MORSE"] and psk[3] == "BPSK63"
    assert 10 < int(morse[4]) < 25 and int(morse[5].removesuffix(" s")) < 15
    click_row(table, 0)
    assert window.receive.modes["morse"].isChecked()
    for calls in (["N1ABC", "N2XYZ"], ["N2XYZ", "N1ABC"]):
        click_heading(table, 1)
        assert [row[1] for row in rows(table)] == calls and table.current().call == "N1ABC"
    for words, calls in (("psk cq", ["N2XYZ"]), ("1ab", ["N1ABC"]), ("Japan", [])):
        enter(skimmed.filter, words)
        assert [row[1] for row in rows(table)] == calls
    press(window.top.transport.play)
    click_label(window, "N2XYZ")
    assert window.receive.options.fields["variant"].currentText() == "bpsk63"
    until(lambda: "N2XYZ pse k" in text_of(window))
    press(window.band.skimmer)
    assert labels_of(window) == []


def test_a_scan_finds_what_is_beyond_the_stream_and_a_click_tunes_to_it(radio, analyzer):
    rng = np.random.default_rng(1)
    radio.plant("centre", 1e-2 * rng.standard_normal(1 << 19).view(complex))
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
    until(lambda: "NFM:  squelch open" in window.status.text.text())
    assert [line for line in radio.log() if "freq" in line][-1] == "freq 145075000"


def test_the_skimmer_narrows_a_radio_around_the_dial_and_follows_it(radio, analyzer, monkeypatch):
    parts = []

    def note_part(run, on_event, width):
        parts.append((run.signal.absolute_frequency(0), width))
        run.graph.connect(run.head, blocks.null_sink(gr.sizeof_gr_complex))

    monkeypatch.setattr(survey, "skim", note_part)
    window = analyzer("rtlsdr", "cw", freq=28.11e6, offset=60e3, rate=256_000)
    press(window.band.skimmer)
    assert "Skimming 160 kHz around 28.0852 MHz" in message_of(window)  # as near as it fits
    for dial, count in (("28.12M", 1), ("27.96M", 2), ("98M", 3)):
        enter(window.top.dial, dial)
        until(lambda count=count: len(parts) == count)
    assert parts[:2] == [(28_085_200, 160e3), (28_014_800, 160e3)] and parts[2][1] is None
