"""Click a signal, and read it."""

import numpy as np
import pytest
from gnuradio.modemkit.gui.widgets.theme import ACCENT
from gnuradio.modemkit.modes import all_modes
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from support.analyzer import (
    click_label,
    click_row,
    click_waterfall,
    count_pixels,
    enter,
    labels_of,
    message_of,
    press,
    rows,
    scroll,
    text_of,
    until,
)


def place_of(window, mode):
    return next(s.middle for s in window.desk.simulated if s.tuning.mode.name == mode)


def test_it_is_labelled_as_simulated_and_has_every_mode_that_can_send(analyzer):
    window = analyzer()
    assert window.top.simulated.isVisible()
    listed = {mode for _, mode, _ in rows(window.receive.stations.simulated)}
    assert listed == {mode.name.upper() for mode in all_modes() if mode.transmitter}


@pytest.mark.parametrize(
    ("mode", "text"),
    [("psk31", "five watts"), ("hram8", "nine harmonics"), ("packet", "N0CALL-9>APRS")],
)
def test_a_click_on_a_signal_shows_its_text_and_plays_its_sound(analyzer, card, mode, text):
    window = analyzer(mode="cohpsk")
    click_waterfall(window, place_of(window, mode))
    assert window.receive.modes[mode].isChecked()
    heard = window.desk.receiver.sound.count
    until(lambda: text in text_of(window) and window.desk.receiver.sound.count > heard)
    until(lambda: np.abs(card.played()).max(initial=0) > 0.02)


def test_morse_shows_its_dits_dahs_and_speed_until_it_is_reset(analyzer):
    window = analyzer()
    click_label(window, "MORSE")
    panel = window.decoded.panels["morse"]
    until(lambda: "N0CALL" in text_of(window))
    assert panel.isVisible() and panel.speed.text() == "20 WPM"
    assert ("-----", "0") in panel.tape.characters
    press(panel.reset)
    assert panel.speed.text() == "-- WPM" and not panel.tape.characters
    until(lambda: panel.tape.characters)


@pytest.mark.parametrize("mode", ["morse", "packet"])
def test_a_keyed_mode_has_an_open_eye_of_its_own_signal(analyzer, mode):
    window = analyzer(mode=mode)
    eye = window.scopes.eye
    until(lambda: len(eye.traces) > 30)
    decisions = eye.traces[:, eye.traces.shape[1] // 2]
    assert eye.isVisible() and decisions.min() < -0.7 and decisions.max() > 0.7
    assert np.percentile(np.abs(decisions), 10) > 0.6
    press(window.receive.modes["usb"])
    until(lambda: not eye.isVisible())


@pytest.mark.parametrize("mode", ["RDS", "WFM"])
def test_an_fm_station_is_heard_and_named(analyzer, mode):
    window = analyzer()
    click_row(
        window.receive.stations.simulated,
        [row[1] for row in rows(window.receive.stations.simulated)].index(mode),
    )
    panel = window.decoded.panels["rds"]
    until(lambda: panel.name.text() == "MODEMKIT" and "57 kHz" in panel.radiotext.text())
    assert panel.isVisible() and "PI D3C2" in panel.details.text()
    until(lambda: "stereo" in panel.details.text())
    until(lambda: np.abs(window.desk.receiver.sound.latest(8000)).max(initial=0) > 0.05)
    until(lambda: len(window.scopes.constellation.points))
    assert mode in labels_of(window)  # the view has followed


def test_digital_voice_has_a_constellation_and_analog_a_waveform(analyzer):
    window = analyzer(mode="cohpsk")
    until(lambda: "COHPSK:  sync" in window.status.text.text())
    until(lambda: len(window.scopes.constellation.points) > 50)
    click_waterfall(window, place_of(window, "nfm"))
    until(lambda: not window.scopes.constellation.isVisible())
    until(lambda: np.abs(window.scopes.waveform.getData()[1]).max(initial=0) > 0.05)


def test_squelch_and_filter_width_change_while_it_runs(analyzer):
    window = analyzer(mode="am")
    until(lambda: "AM:  squelch open" in window.status.text.text())
    reception, fields = window.desk.receiver.reception, window.receive.options.fields
    QTest.keyClick(fields["bandwidth"].bar, Qt.Key_Home)
    QTest.keyClick(fields["squelch"].bar, Qt.Key_End)
    until(lambda: "squelch closed" in window.status.text.text())
    assert np.ptp(window.band.panorama.passband.getRegion()) == 2000
    assert window.desk.receiver.reception is reception


def test_the_dial_takes_megahertz_and_refuses_what_it_cannot_reach(analyzer):
    window = analyzer(mode="usb")
    enter(window.top.dial, "14.070")
    assert window.top.dial.text() == "14.070000 MHz"
    for typed, complaint in (("28M", "outside this source"), ("ten", "not a number of hertz")):
        enter(window.top.dial, typed)
        assert complaint in message_of(window)
        assert window.desk.receiver.tuning.freq == 14.07e6
    until(lambda: "USB:  squelch open" in window.status.text.text())


def test_the_wheel_zooms_and_peak_hold_stays_over_the_trace(analyzer):
    window = analyzer(mode="usb")
    panorama = window.band.panorama
    width = np.ptp(panorama.span)
    scroll(panorama.viewport(), panorama.rect().center(), 5)
    assert np.ptp(panorama.span) < width / 2
    press(window.band.whole)
    assert np.ptp(panorama.span) == window.desk.source.input.signal.rate
    press(window.band.peak_hold)
    frames = panorama.frames_drawn
    until(lambda: panorama.frames_drawn > frames + 5)
    (places, trace), peaks = panorama.trace.getData(), panorama.peaks.getData()[1]
    assert np.all(peaks >= trace - 1e-3) and np.mean(peaks - trace) > 0.2
    at_station = np.abs(places + 14.2e6 - place_of(window, "rds")) < 20e3
    assert trace[at_station].max() > trace[0] + 20
    assert count_pixels(panorama, ACCENT) > 0.8 * len(trace)


def test_nothing_is_computed_for_a_window_that_is_minimised(analyzer):
    window = analyzer(mode="usb")
    until(lambda: window.band.panorama.frames_drawn)
    window.showMinimized()
    frames, stream = window.band.panorama.frames_drawn, window.desk.source.input
    position = stream.position
    until(lambda: stream.position > position + 1)
    assert window.band.panorama.frames_drawn == frames
