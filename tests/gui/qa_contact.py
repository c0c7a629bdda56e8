"""Making a contact through the window."""

import json

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.gui.preferences import preferences_path
from gnuradio.modemkit.gui.widgets.theme import SENT
from gnuradio.modemkit.modes import all_modes
from pyqso.adif import ADIF
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from support.analyzer import enter, message_of, press, rows, run_for, show_tab, text_of, until
from support.command import modemkit
from support.psk31_overs import over
from support.transceiver import Card, DummyRig, alsa_settings

RATE, TONE = 8000, 1437
TYPED_MODES = [mode.name for mode in all_modes() if mode.is_typed]


@pytest.fixture
def card(tmp_path, monkeypatch):
    (tmp_path / "alsa.conf").write_text(alsa_settings() + "pcm.default { type null }")
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "alsa.conf"))
    return Card(tmp_path / "card", RATE)


@pytest.fixture
def rig():
    dummy = DummyRig("-P", "RIG")
    dummy.ask("F 14070000")
    dummy.ask("M PKTUSB 0")
    yield dummy
    dummy.stop()


@pytest.fixture(autouse=True)
def little_drawn(analyzer, monkeypatch):
    from gnuradio.modemkit.gui.widgets import window

    monkeypatch.setattr(window, "FRAME_MS", 2000)
    monkeypatch.setattr(window, "_SLOW_MS", 1000)


def on_the_air(text, tone=TONE):
    sound = np.pad(over(text, tone, "bpsk125").real / 5, RATE // 2)
    return sound + np.random.default_rng(1).normal(0, 0.01, len(sound))


def found(window, text):
    """A cursor after the first character of its last appearance."""
    cursor = window.decoded.text.textCursor()
    cursor.setPosition(text_of(window).rindex(text) + 1)
    return cursor


def click_word(window, word):
    view = window.decoded.text
    until(lambda: word in text_of(window))
    view.setTextCursor(found(window, word))
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=view.cursorRect().center())


def colour_of(window, text):
    return found(window, text).charFormat().foreground().color()


def key(window, which):
    window.activateWindow()
    until(window.isActiveWindow)
    QTest.keyClick(window.contact.line, which)


def is_idle(window):
    return not window.desk.transmitter.transmission


def set_up_station(analyzer, card, rig):
    soundfile.write("quiet.wav", np.zeros(800), RATE)
    window = analyzer("quiet.wav", "psk31")
    dialog = window.contact.station
    press(show_tab(window, window.source).station)
    dialog.call.setText("n2call")
    dialog.locator.setText("fn31pr")
    dialog.rig.setText(rig.address)
    dialog.logbook.entry.setText("log.adi")
    for box in (dialog.input, dialog.output):
        box.setEditText(card.device)
    press(dialog.listen)
    until(lambda: window.desk.source.is_running and window.desk.source.input.is_sound_card)
    return window


def test_a_whole_contact_with_a_transceiver(analyzer, card, rig, tmp_path):
    calling, reporting = "CQ de N1CALL k\n", "N2CALL 579 op Op1 JO62\n"
    card.speak(on_the_air(calling))
    window = set_up_station(analyzer, card, rig)
    window.resize(1366, 700)  # what a desktop leaves of 768 lines
    bar, marks = window.contact, window.band.panorama
    click_word(window, "N1CALL")
    until(lambda: "N2CALL on 14.07143" in bar.where.text() and calling in text_of(window))
    assert "BPSK125" in bar.where.text()
    assert marks.transmit_mark.place == pytest.approx(TONE, abs=1) and not rig.is_keyed
    assert (window.width(), window.height()) == (1366, 700) and bar.isVisible()

    key(window, Qt.Key_F5)
    until(lambda: rig.is_keyed and "N1CALL de N2CALL" in text_of(window))
    window.desk.receiver.aim_at(800)
    window.desk.receiver.rig_tuning_asked.emit(7.04e6)
    QTest.keyClicks(bar.line, "5x")
    until(lambda: text_of(window).endswith("5x"))
    QTest.keyClicks(bar.line, "\b99 k\r")
    QTest.keyClicks(bar.line, "73")  # for the next over
    assert marks.transmit_mark.place == pytest.approx(TONE, abs=1)
    until(lambda: is_idle(window))
    assert not rig.is_keyed and rig.ask("f") == "14070000" and bar.line.toPlainText() == "73"

    card.speak(on_the_air(reporting))
    window.desk.receiver.aim_at(TONE)
    window.desk.source.reopen()  # from which the card plays the new sound
    until(lambda: reporting in text_of(window))
    for word in ("579", "Op1", "JO62", "N2CALL"):
        click_word(window, word)
    QTest.keyClicks(bar.line, "\r\r")
    until(lambda: rig.is_keyed)
    until(lambda: is_idle(window))
    press(bar.log)

    assert not rig.is_keyed
    assert colour_of(window, "599 k").name() == SENT != colour_of(window, "579").name()
    soundfile.write("sent.wav", card.played(), RATE)
    events = map(json.loads, modemkit("rx", "psk31", "sent.wav", "--json").stdout.splitlines())
    sent = [event for event in events if event["kind"] == "text"]
    assert (
        modemkit("rx", "psk31", "sent.wav").stdout.split() == b"N1CALL de N2CALL 599 k 73".split()
    )
    assert {event["variant"] for event in sent} == {"bpsk125"}
    assert all(abs(event["freq"] - TONE) < 2 for event in sent)
    (logged,) = ADIF().read(tmp_path / "log.adi")
    assert float(logged.pop("FREQ")) == pytest.approx(14.071437, abs=2e-6)
    assert len(logged.pop("QSO_DATE")) == 8 and len(logged.pop("TIME_ON")) == 6
    assert logged == {
        "CALL": "N1CALL",
        "BAND": "20m",
        "MODE": "PSK",
        "SUBMODE": "PSK125",
        "NAME": "Op1",
        "RST_SENT": "599",
        "RST_RCVD": "579",
        "GRIDSQUARE": "JO62",
    }
    assert not bar.entries["call"].text()
    click_word(window, "N1CALL")
    assert "worked 2" in bar.where.text()
    bar.logbook.show()
    assert rows(bar.logbook.list)[0][1] == "N1CALL"


def test_tuning_and_esc_with_a_station_that_was_remembered(analyzer, card, rig):
    first = set_up_station(analyzer, card, rig)
    first.contact.level.bar.setValue(40)
    first.close()
    window = analyzer("audio:", "morse")
    bar = window.contact
    assert window.desk.source.input.spec == card.spec
    until(lambda: window.desk.receiver.rig)
    window.desk.receiver.rig_tuning_asked.emit(7.03e6)
    until(lambda: "N2CALL on 7.030" in bar.where.text())

    press(bar.tune)
    until(lambda: rig.is_keyed and np.abs(card.played()).max(initial=0) > 0.045)
    assert np.abs(card.played()).max() < 0.055
    bar.level.bar.setValue(60)
    until(lambda: np.abs(card.played()).max() > 0.45)
    QTest.keyClicks(bar.line, "t\r\r")  # which has to wait for the transmitter
    press(bar.tune)
    until(lambda: is_idle(window))
    assert not rig.is_keyed and text_of(window).endswith("t")

    QTest.keyClicks(bar.line, "e" + " paris" * 20 + "\r")
    until(lambda: rig.is_keyed and "e" in text_of(window))
    key(window, Qt.Key_Escape)
    until(lambda: is_idle(window))
    assert not rig.is_keyed and bar.line.textCursor().selectedText().endswith(" paris")
    assert "paris paris" not in text_of(window)

    rig.stop()
    unsent = bar.line.toPlainText().strip()
    key(window, Qt.Key_F12)
    until(lambda: "Cannot reach rigctld" in message_of(window) and is_idle(window))
    assert bar.line.toPlainText().strip() == unsent


@pytest.mark.parametrize("mode", TYPED_MODES)
def test_a_simulated_station_answers_a_call(analyzer, mode, tmp_path):
    window = analyzer(mode=mode)
    bar = window.contact
    window.desk.speaker.switch(False)
    for name, fast in (("variant", "bpsk125"), ("wpm", 50)):
        if name in bar.options.fields:
            enter(bar.options.fields[name], str(fast))
        elif name in window.receive.options.fields:
            window.desk.receiver.set_option(name, fast)
    QTest.keyClicks(bar.line, "de N2CALL\r\r")
    until(lambda: "N2CALL DE" in text_of(window))
    readings = bar.where.text().split("  ·  ")[1:]  # no speed or shift but the usual, or the chosen
    assert readings == [*["BPSK125"] * ("variant" in window.receive.options.fields), "simulated"]
    assert not window.top.on_air.isVisible()
    assert text_of(window).upper().count("DE N2CALL") == 1
    enter(bar.entries["call"], "n0call")
    press(bar.log)
    (path,) = (tmp_path / ".local/share/modemkit").iterdir()
    (logged,) = ADIF().read(path)
    assert path.name == "practice.adi" and logged["CALL"] == "N0CALL" and logged["MODE"]


def test_received_text_starts_no_command_and_macros_can_be_edited(analyzer, tmp_path):
    soundfile.write("heard.wav", on_the_air("de N1CALL{tx} <b>k\n", 1200), RATE)
    window = analyzer("heard.wav", "psk31")
    bar, editor = window.contact, window.contact.macro_editor
    key(window, Qt.Key_F1)
    assert "needs your call sign" in message_of(window)
    editor.show()
    enter(editor.texts[0], "{calls}")
    assert editor.isVisible() and "{calls}, which means nothing" in editor.problem.text()
    enter(editor.texts[0], r"{call}\nhi {name}")
    assert json.loads(preferences_path().read_text())["macros"][0]["text"] == "{call}\nhi {name}"
    until(lambda: "<b>k" in text_of(window))
    click_word(window, "N1CALL")
    enter(bar.entries["name"], "{tx}{log}")
    key(window, Qt.Key_F1)
    run_for(0.05)
    assert bar.line.toPlainText() == "N1CALL\nhi {tx}{log}" and is_idle(window)
    assert not list(tmp_path.rglob("*.adi"))
    fields = show_tab(window, window.transmit).options.fields
    assert float(fields["tone"].text()) == pytest.approx(1200, abs=1)
    assert fields["variant"].currentText() == "bpsk125"
