"""Where the receiver is, and the ways to move it."""

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.io.rig.dial import Reading
from support.analyzer import click_waterfall, press, text_of, until
from support.command import modemkit

TONE = 1437
SENT = "the quick brown fox jumps over the lazy dog and then it runs all the way home"


@pytest.fixture(scope="module")
def station(tmp_path_factory):
    path = tmp_path_factory.mktemp("station") / "station.wav"
    modemkit("tx", "psk31", path, "--tone", TONE, "--text", SENT)
    sound = np.pad(soundfile.read(path)[0], (0, 8000))
    soundfile.write(path, sound / 4 + np.random.default_rng(1).normal(0, 0.05, len(sound)), 8000)
    return path


def ticks_of(window):
    """By audio frequency."""
    axis = window.band.panorama.axis
    ((step, places),) = axis.tickValues(0, 3000, 400)
    return dict(zip(places, axis.tickStrings(places, 1, step), strict=True))


def test_the_marks_and_the_axis_say_where_a_station_was_found(analyzer, station):
    window = analyzer(station, "psk31")
    receiver, panorama = window.desk.receiver, window.band.panorama
    assert receiver.frequency is None and not panorama.receive_mark.isVisible()
    until(lambda: "quick" in text_of(window))
    assert receiver.frequency == panorama.receive_mark.place == pytest.approx(TONE, abs=1)
    window.band.mark_transmitter(1000)
    assert panorama.transmit_mark.isVisible() and panorama.transmit_mark.place == 1000
    for reading, ticks in (
        (Reading(14_070_300, "USB"), {700: "14.071 MHz", 1700: "14.072 MHz"}),
        (Reading(7_040_300, "LSB"), {300: "7.040 MHz", 1300: "7.039 MHz"}),
        (Reading(7_030_000, "CW", 600), {600: "7.030 MHz", 1600: "7.031 MHz"}),
        (Reading(145e6, "FM"), {1000: "1 kHz"}),
        (None, {1000: "1 kHz"}),
    ):
        receiver.show_rig(reading)
        assert ticks_of(window).items() >= ticks.items()


@pytest.mark.parametrize("mode", ["psk31", "morse"])
def test_a_click_on_the_station_being_read_loses_nothing_and_holds_it(analyzer, mode):
    """A louder station begins when the first has finished, and is left alone."""
    sent, speed = "CQ CQ DE N0CALL N0CALL PSE K", ("--wpm", 40) * (mode == "morse")
    for tone, text in ((TONE, sent), (600, "TEST TEST TEST")):
        modemkit("tx", mode, f"{tone}.wav", "--tone", tone, "--text", text, *speed)
    first, second = (soundfile.read(f"{tone}.wav")[0] for tone in (TONE, 600))
    sound = np.concatenate([first / 4, np.zeros(4000), second / 2, np.zeros(8000)])
    soundfile.write("two.wav", sound + np.random.default_rng(1).normal(0, 0.03, len(sound)), 8000)
    window = analyzer("two.wav", mode)
    receiver = window.desk.receiver
    until(lambda: "CQ" in text_of(window))
    press(window.top.transport.play)
    reception = receiver.reception
    for miss in (-15, 10):
        click_waterfall(window, TONE + miss)
    assert receiver.reception is reception and receiver.tuning.middle == pytest.approx(TONE, abs=3)
    press(window.top.transport.play)
    until(lambda: reception not in window.desk.supervisor.sessions)
    assert text_of(window).strip().endswith(sent)
    assert reception.tuning == receiver.tuning
