"""Where the receiver is, and the ways to move it."""

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.io.rig.dial import Reading
from support.analyzer import text_of, until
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
