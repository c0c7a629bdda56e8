"""The beacon, and the source of recordings."""

import numpy as np
import pytest
import soundfile
from gnuradio import gr, modemkit
from gnuradio.modemkit.blocks.endpoints import Collector
from gnuradio.modemkit.blocks.pdus import EventTap
from support.command import wait_until


def test_a_beacon_sends_at_once_then_in_turn_and_stops_in_mid_wait():
    graph, beacon, events = gr.top_block(), modemkit.beacon(["a", "é"], period=3600), []
    graph.msg_connect(beacon, "pdus", EventTap(events.append), "events")
    graph.start()
    wait_until(lambda: events)
    beacon.set_period(0.01)
    wait_until(lambda: len(events) >= 3)
    beacon.set_period(3600)
    graph.stop()
    graph.wait()
    assert [event.data.decode() for event in events[:3]] == ["a", "é", "a"]


def played(source, item_type):
    graph, collector = modemkit.Flowgraph(), Collector(item_type)
    graph.connect(source, collector)
    graph.run()
    return collector.items()


def peak_hz(samples, rate):
    return np.fft.fftfreq(len(samples), 1 / rate)[np.argmax(np.abs(np.fft.fft(samples)))]


def test_a_recording_comes_at_the_rate_that_is_asked_for(tmp_path):
    soundfile.write(tmp_path / "x.flac", 0.5 * np.sin(np.arange(44100) * 2 * np.pi / 44.1), 44100)
    audio = played(modemkit.recording_source(str(tmp_path / "x.flac"), 8000), np.float32)
    assert (len(audio), abs(peak_hz(audio, 8000))) == pytest.approx((8000, 1000), rel=0.05)

    np.exp(2j * np.pi * np.arange(96000) / 4).astype(np.complex64).tofile(tmp_path / "x.cf32")
    source = modemkit.recording_source(str(tmp_path / "x.cf32"), 8000, "iq", 25000, 96000)
    assert peak_hz(played(source, np.complex64), 8000) == pytest.approx(-1000, abs=2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"path": "x.wav", "signal": "iq"}, "holds audio"),
        ({"path": "x_48k.cf32"}, "holds I/Q"),
        ({"path": "x.cf32", "signal": "iq"}, "File's Rate"),
        ({"path": "none.wav"}, "no file none.wav"),
        ({"demo": "am"}, "no demo of am as audio"),
    ],
)
def test_what_cannot_be_played_is_refused(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    soundfile.write("x.wav", np.zeros(800), 8000)
    for name in ("x.cf32", "x_48k.cf32"):
        np.zeros(800, np.complex64).tofile(name)
    with pytest.raises(modemkit.RefusalError, match=words):
        modemkit.recording_source(**arguments)
