"""Many stations' text as lines."""

from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.io.station_lines import StationFormat


def text(station, words, time=0, **fields):
    return Event("psk31", Kind.TEXT, time, 1000, 3, words, fields={"station": station, **fields})


def status(station, sync):
    return Event("cohpsk", Kind.STATUS, 0, 1500, 3, fields={"station": station, "sync": sync})


def written(*events):
    style = StationFormat()
    return [line.split("dB  ")[1] for event in events for line in style.format(event).splitlines()]


def test_stations_do_not_interrupt_each_other():
    events = text(1, "hel"), text(2, "wo"), text(1, "lo\nag"), text(2, "rld"), status(2, False)
    assert written(*events) == ["hello", "world"]


def test_long_text_is_broken_between_words_or_where_it_must():
    assert written(*[text(1, "word ")] * 13) == [" ".join(["word"] * 13)]
    assert written(*[text(1, "x")] * 150) == ["x" * 101]


def test_an_unfinished_line_does_not_wait_for_ever():
    assert written(text(1, "idling"), text(2, "other", time=30)) == ["idling"]


def test_backspaces_take_effect_and_control_codes_do_not():
    assert written(text(1, "tesz"), text(1, "t\x1b\n", erase=1)) == ["test<0x1b>"]


def test_a_station_without_text_gets_one_line_for_an_over():
    assert written(*[status(1, True)] * 4, status(1, False)) == ["[signal]"]
    assert written(status(1, True), status(1, False)) == ["[signal]"]
