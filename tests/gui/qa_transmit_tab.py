"""Type a message, and decode what it sends."""

from pathlib import Path

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.dsp.sinad import sinad_db
from gnuradio.modemkit.io.demo_speech import demo_speech
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QMessageBox
from support.analyzer import enter, message_of, press, show_tab, until
from support.command import modemkit, size_of


@pytest.fixture
def window(analyzer):
    soundfile.write("quiet.wav", np.zeros(800), 8000)
    return analyzer("quiet.wav")


def prepare(window, mode, output=None, text=""):
    tab = show_tab(window, window.transmit)
    tab.mode.setCurrentText(mode)
    QTest.keyClicks(tab.text, text)
    if output:
        enter(tab.destination.file.entry, output)
    return tab


def send(tab):
    press(tab.send)
    assert not tab.send.isEnabled()
    until(tab.send.isEnabled)


@pytest.mark.parametrize(
    ("mode", "text"),
    [
        ("morse", "CQ DE N0CALL K"),
        ("psk31", "Hello from the window"),
        ("hram8", "Nine tones"),
        ("packet", "N0CALL>APRS:>Hello"),
    ],
)
def test_a_typed_message_is_decoded_from_the_file(window, mode, text):
    send(prepare(window, mode.upper(), "sent.wav", text))
    assert "Wrote" in message_of(window) and not window.top.on_air.isVisible()
    assert modemkit("rx", mode, "sent.wav").stdout.decode().strip() == text


def test_only_the_fields_of_the_chosen_mode_show(window):
    def shown(mode):
        tab = prepare(window, mode)
        names = [name for name in ("text", "file", "talk") if getattr(tab, name).isVisible()]
        return {*names, *tab.options.fields}

    assert shown("PSK31") == {"text", "tone", "variant"}
    assert shown("NFM") == {"file", "talk", "deviation", "ctcss", "dcs"}
    assert shown("I/Q file") == {"file"}
    assert {"wpm", "text"} <= shown("MORSE")


def test_fm_from_a_file_and_its_replay_are_heard(window):
    soundfile.write("speech.wav", demo_speech(16000), 16000)
    tab = prepare(window, "NFM", "fm.sigmf-meta")
    enter(tab.file.entry, "speech.wav")
    send(tab)
    prepare(window, "I/Q file", "again_48k.cs16")
    enter(tab.file.entry, "fm.sigmf-meta")
    send(tab)
    modemkit("rx", "nfm", "again_48k.cs16", "--sound", "heard.wav")
    assert sinad_db(demo_speech(16000), soundfile.read("heard.wav")[0]) > 10


def test_push_to_talk_sends_for_as_long_as_it_is_held(window, card):
    card.speak(demo_speech(16000))
    tab = prepare(window, "COHPSK", "voice.wav")
    enter(tab.microphone, "mic")
    QTest.mousePress(tab.talk, Qt.LeftButton)
    until(lambda: size_of(Path("voice.wav")) > 50_000)
    QTest.mouseRelease(tab.talk, Qt.LeftButton)
    until(tab.send.isEnabled)
    assert len(modemkit("rx", "cohpsk", "voice.wav", "--bits", "-").stdout) > 1500


def test_the_sound_card_counts_as_on_the_air(window, card, monkeypatch):
    monkeypatch.setattr(window.desk.speaker, "switch", lambda on: None)  # it would empty the file
    tab = prepare(window, "HRAM8", text="to the card")
    tab.destination.kind.setCurrentText("Sound card")
    press(tab.send)
    assert window.top.on_air.isVisible()
    until(tab.send.isEnabled)
    soundfile.write("played.wav", card.played(), 48000)
    assert modemkit("rx", "hram8", "played.wav").stdout == b"to the card"


def test_a_wrong_message_or_setting_sends_nothing(window):
    tab = prepare(window, "PACKET", "sent.wav", "no addresses")
    send(tab)
    assert "Line 1 of the text cannot be sent" in message_of(window)
    enter(tab.options.fields["level"], "loud")
    press(tab.send)
    assert "Level: it must be a number" in message_of(window)
    assert not Path("sent.wav").exists()


def test_a_file_is_replaced_only_if_asked_and_never_the_source(window, monkeypatch):
    before = Path("quiet.wav").read_bytes()
    tab = prepare(window, "HRAM8", "quiet.wav", "over it")
    monkeypatch.setattr(QMessageBox, "exec_", lambda box: QMessageBox.No)
    press(tab.send)
    assert tab.send.isEnabled()
    monkeypatch.setattr(QMessageBox, "exec_", lambda box: QMessageBox.Yes)
    send(tab)
    assert "would overwrite the input" in message_of(window)
    assert Path("quiet.wav").read_bytes() == before
