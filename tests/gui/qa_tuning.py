"""Where the receiver is, the ways to move it, and what is shown of it."""

import os

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.gui.controls import input_watch
from gnuradio.modemkit.gui.widgets.dial_entry import parse_dial
from gnuradio.modemkit.io.rig.dial import Reading
from gnuradio.modemkit.modems.rtty.modulator import Modulator
from PyQt5.QtCore import QPoint, Qt
from PyQt5.QtTest import QTest
from support.analyzer import click_waterfall, enter, press, scroll, text_of, until
from support.bands import RATE, Station, audio
from support.senders import sent

TONE, SENT = 1437, "CQ CQ DE N0CALL N0CALL PSE K"


def recording(stations, seconds):
    soundfile.write("air.wav", audio(stations, seconds) / 20, RATE)
    return "air.wav"


def ticks_of(window):
    """By audio frequency."""
    axis = window.band.panorama.axis
    ((step, places),) = axis.tickValues(0, 3000, 400)
    return dict(zip(places, axis.tickStrings(places, 1, step), strict=True))


def over_digit(dial, place):
    """`place` counts from the end of the text."""
    across = [x for x in range(dial.width()) if dial.digit_at(x) == place]
    return QPoint(across[len(across) // 2], dial.height() // 2)


@pytest.mark.parametrize(("mode", "sender"), [("psk31", "bpsk63"), ("morse", "morse")])
def test_a_click_on_the_station_being_read_loses_nothing_and_holds_it(analyzer, mode, sender):
    """A louder station begins when the first has finished, and is left alone."""
    first, second = Station(sender, TONE, SENT, wpm=40), Station(sender, 600, "TEST " * 3, 12, 10)
    window = analyzer(recording([first, second], 15), mode)
    receiver, panorama = window.desk.receiver, window.band.panorama
    assert receiver.frequency is None and not panorama.receive_mark.isVisible()
    until(lambda: "CQ" in text_of(window))
    press(window.top.transport.play)
    assert receiver.frequency == panorama.receive_mark.place == pytest.approx(TONE, abs=3)
    reception, before = receiver.reception, text_of(window)
    for miss in (-15, 10):
        click_waterfall(window, TONE + miss)
    assert receiver.reception is reception and receiver.tuning.middle == pytest.approx(TONE, abs=3)
    press(window.top.transport.play)
    until(lambda: reception not in window.desk.supervisor.sessions)
    assert text_of(window).startswith(before) and text_of(window).strip().endswith(SENT)


def test_zoom_to_signal_goes_to_the_strongest_while_searching(analyzer):
    window = analyzer(recording([Station("morse", 2200, "0" * 10, 10, 0)], 12), "psk31")
    until(lambda: window.desk.source.input.position > 1)
    press(window.band.closer)
    assert window.band.panorama.span == pytest.approx((1700, 2700), abs=10)
    window.desk.receiver.reset()
    assert window.band.panorama.span == pytest.approx((1700, 2700), abs=10)
    until(lambda: window.top.meter.level > window.top.meter.noise + 5)


def test_a_rig_is_on_the_axis_and_is_tuned_by_the_dial(analyzer):
    window, asked = analyzer(recording([], 1), "psk31"), []
    receiver, dial = window.desk.receiver, window.top.dial
    receiver.rig_tuning_asked.connect(asked.append)
    window.band.mark_transmitter(1000)
    assert window.band.panorama.transmit_mark.isVisible()
    for reading, ticks in (
        (Reading(145e6, "FM"), {1000: "1 kHz"}),
        (None, {1000: "1 kHz"}),
        (Reading(7_040_300, "LSB"), {300: "7.040 MHz", 1300: "7.039 MHz"}),
        (Reading(7_030_000, "CW", 600), {600: "7.030 MHz", 1600: "7.031 MHz"}),
        (Reading(14_070_300, "USB"), {700: "14.071 MHz", 1700: "14.072 MHz"}),
    ):
        receiver.show_rig(reading)
        assert ticks_of(window).items() >= ticks.items() and dial.isEnabled() == bool(reading)
    assert dial.text() == "14.070300 MHz"
    enter(dial, "7.040")
    scroll(dial, over_digit(dial, -8), -1)
    assert asked == [7_040_000, 7_039_000] and receiver.tuning.freq == 0
    until(lambda: dial.text() == "14.070300 MHz")  # since this rig has not obeyed


@pytest.mark.parametrize(
    ("typed", "hz"),
    [
        ("14.070", 14_070_000),
        (" 14,070 ", 14_070_000),
        ("0.1375", 137_500),
        ("1296.2", 1_296_200_000),
        ("1840", 1_840_000),
        ("14070.15", 14_070_150),
        ("144800", 144_800_000),
        ("14070000", 14_070_000),
        ("14.07e6", 14_070_000),
        ("475k", 475_000),
        ("2400.000000 MHz", 2_400_000_000),
    ],
)
def test_a_bare_number_is_read_as_an_operator_means_it(typed, hz):
    assert parse_dial(typed, 1e6) == hz


@pytest.mark.parametrize("typed", ["14.070.000", "14,070,000", ".", "nan", "9" * 400])
def test_what_is_no_frequency_is_refused(typed):
    with pytest.raises(RefusalError, match="not a number of hertz"):
        parse_dial(typed, 1e6)


def test_digits_turn_by_wheel_key_and_click_while_the_receiver_runs(analyzer, tmp_path):
    np.zeros(48000 * 60, np.int16).tofile(path := tmp_path / "quiet_7.1M_48k.cs8")
    window = analyzer(path, "usb")
    dial, receiver = window.top.dial, window.desk.receiver
    until(lambda: window.desk.receiver.sound.count)
    reception = receiver.reception
    scroll(dial, over_digit(dial, -8), -2)
    assert dial.text() == "7.098000 MHz"
    QTest.mouseClick(dial, Qt.LeftButton, pos=QPoint(over_digit(dial, -6).x(), 3))
    dial.setCursorPosition(len("7.0980"))
    for _ in range(3):
        QTest.keyClick(dial, Qt.Key_Up)
    assert receiver.tuning.freq == 7_098_310 and receiver.reception is reception


def test_the_waterfall_is_set_and_remembered(analyzer):
    def brightness():
        return (window.band.panorama.waterfall.pixels[0] >> 8 & 0xFF).mean()  # of its green

    window = analyzer(recording([], 2), "psk31")
    until(lambda: window.band.panorama.frames_drawn)
    controls, dim = window.band.controls, brightness()
    QTest.keyClick(controls.level.bar, Qt.Key_End)
    brighter = brightness()
    QTest.keyClick(controls.range.bar, Qt.Key_Right)
    assert dim < 40 < brighter < brightness() - 20
    QTest.keyClick(controls.speed.bar, Qt.Key_End)
    window.close()
    controls = analyzer("air.wav").band.controls
    assert (controls.level.value, controls.range.value, controls.speed.value) == (30, 15, 100)


def test_a_dead_input_says_so_until_it_lives(analyzer, monkeypatch, tmp_path):
    monkeypatch.setattr(input_watch, "_PATIENCE_SECONDS", 0.5)
    os.mkfifo(path := tmp_path / "pipe.raw")
    with path.open("r+b", buffering=0) as pipe:
        pipe.write(np.full(2 * RATE, 7, np.int16))
        window = analyzer(path, "hram8", rate=RATE)
        until(lambda: "No samples are arriving" in window.status.text.text())
        pipe.write(np.full(2 * RATE, 7, np.int16))
        until(lambda: "The input is silent" in window.status.text.text())
        pipe.write((1000 * audio([], 2)).astype(np.int16))
        until(lambda: "silent" not in window.status.text.text())


def test_rtty_draws_a_cross_and_either_tone_of_a_wide_shift_is_the_same_station(analyzer):
    sound = sent(Modulator(TONE, 50, 450), SENT * 2).real
    soundfile.write("wide.wav", sound / 2 + audio([], 20)[: len(sound)] / 50, RATE)
    window = analyzer("wide.wav", "rtty")
    receiver, cross = window.desk.receiver, window.scopes.tones

    def has_both_arms():
        across, up = np.abs(cross.trace.real), np.abs(cross.trace.imag)
        is_upright = len(across) and np.percentile(np.minimum(across, up), 75) < 0.15
        return is_upright and min(across.max(), up.max()) > 0.8

    until(lambda: "CQ" in text_of(window) and has_both_arms())
    assert cross.isVisible() and receiver.passband[1] - receiver.passband[0] > 450
    reception = receiver.reception
    click_waterfall(window, TONE + 225)
    assert receiver.reception is reception and receiver.tuning.middle == pytest.approx(TONE, abs=5)
