"""Files as sources, recordings, logs and settings."""

import json
import os
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QFileDialog
from support.analyzer import (
    click_label,
    click_row,
    click_waterfall,
    enter,
    message_of,
    press,
    rows,
    show_tab,
    text_of,
    until,
)
from support.command import modemkit

HOSTILE = "<b>bold</b> &amp; \x1b[2J"


@pytest.fixture(scope="module")
def frames(tmp_path_factory):
    """Ten seconds with a frame at each end."""
    path = tmp_path_factory.mktemp("frames") / "frames.wav"
    modemkit("tx", "packet", path, "--rate", "16k", "--text", f"A>B:{HOSTILE}\nA>B:again")
    sound = soundfile.read(path)[0]
    soundfile.write(path, np.concatenate([sound, np.zeros(8 * 16000), sound]), 16000)
    return path


@pytest.fixture
def carrier(tmp_path):
    path = tmp_path / "carrier_7.1M_48k.cf32"
    (0.1 * np.exp(2j * np.pi * np.arange(48000 * 30) / 48)).astype(np.complex64).tofile(path)
    return path


def has_ended(window):
    return "The input has ended" in window.status.text.text() and not any(
        session is window.desk.receiver.reception for session in window.desk.supervisor.sessions
    )


def test_received_text_is_never_markup(analyzer, frames):
    window = analyzer(frames, "packet")
    until(lambda: has_ended(window))
    assert text_of(window).count("A>B:<b>bold</b> &amp; <0x1b>[2J\n") == 2
    assert not window.receive.modes["nfm"].isEnabled() and not window.top.dial.isEnabled()


def test_a_file_pauses_seeks_and_plays_again(analyzer, frames):
    window = analyzer(frames, "packet")
    transport, source = window.top.transport, window.desk.source
    press(transport.play)
    assert window.status.text.text() == "Paused"
    transport.bar.setValue(700)
    until(lambda: not source.opening)
    window.decoded.text.clear()
    assert source.input.is_paused and transport.time.text().startswith("0:07")
    press(transport.play)
    until(lambda: has_ended(window))
    assert text_of(window).count("again") == 1
    press(transport.play)
    until(lambda: text_of(window).count("again") == 3)


def test_a_rough_click_in_audio_finds_the_weaker_of_two_stations(analyzer):
    for tone in (700, 1800):
        modemkit("tx", "psk31", f"{tone}.wav", "--tone", tone, "--text", f"this is {tone} " * 3)
    loud, weak = (soundfile.read(f"{tone}.wav")[0] for tone in (700, 1800))
    soundfile.write("both.wav", np.resize(loud, len(weak)) + weak / 5, 8000)
    window = analyzer("both.wav", "psk31")
    until(lambda: window.desk.source.input.position > 1)
    press(window.top.transport.play)
    click_waterfall(window, 1820)
    assert abs(float(window.receive.options.fields["tone"].text()) - 1800) < 10
    press(window.top.transport.play)
    until(lambda: "this is 1800" in text_of(window))


def test_text_and_status_go_to_logs_of_their_own(analyzer, tmp_path, monkeypatch):
    window = analyzer(mode="hram8")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given, **_: (given[2], ""))
    press(window.decoded.log)
    press(window.status.log)
    text, status = (tmp_path / f"modemkit-{what}.log" for what in ("text", "status"))
    until(lambda: "nine harmonics" in text.read_text() and "sync, SNR" in status.read_text())
    assert "\tstatus\t" not in text.read_text() and "\tdata\t" not in status.read_text()


def test_a_full_disk_ends_the_log_and_not_the_decoding(analyzer, monkeypatch):
    window = analyzer(mode="hram8")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given, **_: ("/dev/full", ""))
    press(window.decoded.log)
    until(lambda: "Logging has stopped" in message_of(window))
    assert not window.decoded.log.isChecked()
    until(lambda: text_of(window).count("nine harmonics") > 1)


def test_iq_and_audio_are_recorded(analyzer, carrier, tmp_path):
    window = analyzer(carrier, "usb")
    press(window.receive.record_input)
    press(window.receive.record_sound)
    until(lambda: window.desk.sound_recorder.recording.feed.items_read > 48000)
    window.close()  # which must leave both files whole
    (iq,), (sound,) = tmp_path.glob("*_7100000Hz.sigmf-meta"), tmp_path.glob("*_7100000Hz.wav")
    recording = Recording(str(iq), Hints())
    assert (recording.signal.rate, recording.signal.centre) == (48000, 7.1e6)
    samples = recording.read(40000)
    assert np.allclose(samples[1:] / samples[:-1], np.exp(2j * np.pi / 48), atol=1e-4)
    heard = soundfile.read(sound)[0][:48000, 0]
    assert np.argmax(np.abs(np.fft.rfft(heard))) == 1000


def test_later_news_does_not_keep_old_trouble_up(analyzer, carrier, monkeypatch):
    window, clock = analyzer(carrier, "usb"), SimpleNamespace(monotonic=lambda: now)
    monkeypatch.setattr("gnuradio.modemkit.gui.widgets.banner.time", clock)
    now = 0
    enter(window.top.dial, "ten")
    now = 15
    window.banner.logged.emit("Recorded.", False)
    assert "not a number" in message_of(window)
    now = 21
    until(lambda: "not a number" not in message_of(window))
    assert "Recorded." in message_of(window)


def test_a_file_that_will_not_open_leaves_the_source_as_it_was(analyzer):
    window = analyzer(mode="hram8")
    tab = show_tab(window, window.source)
    tab.kind.setCurrentText("File")
    enter(tab.file.entry, "missing.wav")
    until(lambda: "There is no file missing.wav" in message_of(window))
    window.decoded.text.clear()
    until(lambda: "nine harmonics" in text_of(window))


def test_a_missing_sound_card_is_a_message(analyzer, monkeypatch):
    monkeypatch.setenv("ALSA_CONFIG_PATH", os.devnull)
    window = analyzer(mode="hram8")
    until(lambda: "no sound card" in message_of(window) and "harmonics" in text_of(window))
    tab = show_tab(window, window.source)
    tab.kind.setCurrentText("Sound card")
    press(tab.open)
    until(lambda: "Cannot record from a sound card" in message_of(window))


def test_settings_and_bookmarks_come_back(analyzer, carrier):
    window = analyzer(carrier, "am")
    enter(window.top.dial, "7.11M")
    QTest.keyClick(window.receive.options.fields["bandwidth"].bar, Qt.Key_Home)
    QTest.keyClick(window.receive.volume.bar, Qt.Key_End)
    enter(show_tab(window, window.bookmarks).name, "<i>Net</i>")
    window.close()

    window = analyzer(carrier)
    assert window.receive.modes["am"].isChecked() and window.receive.volume.value() == 100
    assert window.receive.options.fields["bandwidth"].value() == 2000
    press(window.receive.modes["usb"])
    click_label(window, "<i>Net</i>")
    assert window.top.dial.text() == "7.110000 MHz" and window.receive.modes["am"].isChecked()
    tab = show_tab(window, window.bookmarks)
    assert rows(tab.list) == [["7.11 MHz", "AM", "<i>Net</i>"]]
    click_row(tab.list, 0)
    press(tab.remove)
    assert rows(tab.list) == []


@pytest.mark.parametrize("stored", ['{"mode": "am", "vol', '{"bookmarks": [{"freq": "high"}]}'])
def test_damaged_settings_are_set_aside(analyzer, carrier, tmp_path, stored):
    path = tmp_path / "config/modemkit/analyzer.json"
    path.parent.mkdir(parents=True)
    path.write_text(stored)
    window = analyzer(carrier, "usb")
    aside = path.with_name("analyzer.damaged-1.json")
    assert str(aside) in message_of(window) and aside.read_text() == stored
    window.close()
    assert json.loads(path.read_text())["mode"] == "usb"


def test_a_sound_card_as_the_source_is_not_played_back(analyzer, card):
    window = analyzer("audio:mic", "hram8")
    assert window.receive.mute.isChecked() and "muted" in message_of(window)
    until(lambda: window.band.panorama.frames_drawn)
    until(lambda: "silent; check the cable" in window.status.text.text())
