"""For the same file and settings, the analyzer does what the command does."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from gnuradio.modemkit.flows import skim
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.gui.controls.source import SourceControl
from gnuradio.modemkit.gui.sessions import survey
from gnuradio.modemkit.gui.sessions.input import Input
from gnuradio.modemkit.gui.widgets.window import Window
from gnuradio.modemkit.io.event_formats import JsonFormat
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.modes import mode_named
from PyQt5.QtTest import QTest
from support.analyzer import enter, message_of, press, show_tab, until
from support.command import modemkit
from support.spectra import noise

RATE, CENTRE = 24_000, 7.04e6


@pytest.fixture(scope="module")
def band(tmp_path_factory):
    """PSK on the lower sideband of 7.035 MHz, Morse on the upper of 7.037, and packet on 7.046."""
    samples = 0.002 * noise(6 * RATE, np.random.default_rng(1))
    for mode, offset, sideband, settings in (
        ("psk31", -5000, "lower", {"variant": "qpsk125", "tone": 1200}),
        ("morse", -3000, "upper", {"wpm": 40, "tone": 700}),
        ("packet", 6000, "upper", {}),
    ):
        sent = send_demo(mode_named(mode), Signal(RATE, True, None, offset, sideband), settings)
        start = sent[SIGNAL][: 5 * RATE]
        samples[RATE // 2 :][: len(start)] += (0.5 if mode == "packet" else 0.05) * start
    path = tmp_path_factory.mktemp("band") / "band_7.04M_24k.cf32"
    samples.astype(np.complex64).tofile(path)
    return path


@pytest.fixture(autouse=True)
def played_on_demand(analyzer, monkeypatch):
    """A file opens paused, and is then played at full speed, with nothing drawn."""
    monkeypatch.setattr(SourceControl, "pause", lambda self, is_paused: self._set_state(""))
    monkeypatch.setattr(Input, "_keep_time", lambda self, seconds: None)
    for name in ("_draw", "_refresh"):
        monkeypatch.setattr(Window, name, lambda self: None)


def printed(*arguments):
    return [json.loads(line) for line in modemkit(*arguments, "--json").stdout.splitlines()]


def assert_same(events, records):
    """But for rounding: a mixer's depends on how its input is cut up."""
    assert any(record.get("text") for record in records)
    for event, record in zip(events, records, strict=True):
        shown = json.loads(JsonFormat().format(event))
        assert shown.keys() == record.keys()
        for key, value in record.items():
            is_reading = isinstance(value, float)
            assert shown[key] == (pytest.approx(value, abs=0.01) if is_reading else value)


def play(window):
    desk = window.desk
    desk.source.input.pause(False)
    until(lambda: "has ended" in desk.source.state and len(desk.supervisor.sessions) == 1)


@pytest.mark.parametrize(
    ("mode", "freq", "sideband", "settings"),
    [
        ("psk31", 7.035e6, "lower", {"variant": "qpsk125", "tone": 1200}),
        ("packet", 7.046e6, "upper", {}),  # too near the edge for the analyzer's sound
    ],
)
def test_receiving(analyzer, band, mode, freq, sideband, settings):
    window, events = analyzer(band, mode, freq=freq, sideband=sideband), []
    for name, value in settings.items():
        window.desk.receiver.set_option(name, value)
    window.desk.receiver.decoded.connect(events.append)
    play(window)
    flags = [f"--{name}={value}" for name, value in settings.items()]
    if mode_named(mode).has_sideband:
        flags += ["--sideband", sideband]
    if not mode_named(mode).receiver.status_in_json:
        events = [event for event in events if event.kind != "status"]
    assert_same(events, printed("rx", mode, band, "--freq", freq, *flags))


def test_skimming_and_scanning(analyzer, band, monkeypatch):
    window, events = analyzer(band, "cw", sideband="lower"), []
    skimmer = window.desk.skimmer
    monkeypatch.setattr(skimmer, "_add", lambda session, event: events.append(event))
    press(show_tab(window, window.scan).start)
    press(window.band.skimmer)
    play(window)
    with_text = [replace(event, fields={"text": event.text, **event.fields}) for event in events]
    assert_same(with_text, printed("skim", band))
    found = [sighting.found for sighting in window.desk.scanner.summary.sightings]
    listed = [(record["freq"], record["snr"]) for record in printed("scan", band)]
    assert len(listed) >= 3 and np.allclose([(f.freq, f.snr) for f in found], listed, 0, 0.01)


def test_transmitting_and_replaying(analyzer, band):
    tab = show_tab(window := analyzer(band, "packet"), window.transmit)
    QTest.keyClicks(tab.text, "N0CALL>APRS:>Hello")
    for what, ours, arguments in (
        ("PACKET", "a.wav", ["packet", "b.wav", "--text", "N0CALL>APRS:>Hello"]),
        ("I/Q file", "a.sigmf-data", ["iq", "b.sigmf-data", "--replay", band]),
    ):
        tab.mode.setCurrentText(what)
        tab.file.entry.setText(str(band))
        enter(tab.destination.file.entry, ours)
        press(tab.send)
        until(tab.send.isEnabled)
        modemkit("tx", *arguments)
        assert Path(ours).read_bytes() == Path(arguments[1]).read_bytes()
    assert Path("a.sigmf-meta").read_text() == Path("b.sigmf-meta").read_text()


def test_the_skimmer_warns_of_signals_left_out(analyzer, band, monkeypatch):
    monkeypatch.setattr(survey, "skim", partial(skim.skim, most_signals=1))
    window = analyzer(band, "cw")
    press(window.band.skimmer)
    play(window)
    assert "are left out" in message_of(window)
