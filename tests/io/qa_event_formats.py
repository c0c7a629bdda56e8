import json
import re
from datetime import UTC, datetime

import numpy as np
import pmt
import pytest
from gnuradio import modemkit, pdu
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.io.event_formats import JsonFormat, LogFormat, TextFormat, readings

HOSTILE = "\x1b[2J\x07\x9b1m\r\u202eok\x00"


def text(words, time=0.0):
    return Event("morse", Kind.TEXT, time, text=words)


def status(time, sync=True, snr=3.14):
    return Event("morse", Kind.STATUS, time, 700.2, snr, fields={"sync": sync, "wpm": 20.04})


def formatted(style, events):
    return "".join(map(style.format, events)) + style.end_line()


def log_of(events):
    return formatted(LogFormat(lambda: datetime(2030, 1, 2, 3, 4, 5, tzinfo=UTC)), events)


def through_sink(events, **settings):
    graph, sink = modemkit.Flowgraph(), modemkit.event_sink(**settings)
    graph.msg_connect((pdu.pdu_filter(pmt.PMT_NIL, pmt.PMT_NIL), "pdus"), (sink, "events"))
    for event in events:
        sink._post(pmt.intern("events"), modemkit.event_to_pdu(event))
    graph.run(on_tick=graph.interrupt)


def test_text_runs_on_and_frames_get_lines_of_their_own():
    frames = [Event("x", Kind.FRAME, 0, text="a\nb"), Event("x", Kind.FRAME, 0, data=b"\1")]
    events = [text("CQ"), status(1), text(" DE"), *frames, text("K")]
    assert formatted(TextFormat(), events) == "CQ DE\na<0x0a>b\nK\n"


def test_control_codes_are_spelt_out():
    expected = "<0x1b>[2J<0x07><0x9b>1m<0x0d><0x202e>ok<0x00>\n"
    assert formatted(TextFormat(), [text(HOSTILE)]) == expected


def test_no_style_lets_a_control_code_through():
    events = [
        Event(HOSTILE, kind, 0, text=HOSTILE, data=bytes(range(256)), fields={HOSTILE: HOSTILE})
        for kind in Kind
    ]
    for style in (TextFormat(), JsonFormat(), LogFormat()):
        assert not re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]", formatted(style, events))


def test_bytes_are_read_as_utf8_across_events():
    events = [Event("hram8", Kind.DATA, 0, data=bytes([byte])) for byte in b"\xc3\xa9\xff!\xc3"]
    assert formatted(TextFormat(), events) == "é<0xff>!<0xc3>\n"


def test_json_is_strict_and_flat():
    fields = {"gain": float("inf"), "taps": np.array([1, 2])}
    line = JsonFormat().format(Event("x", Kind.FRAME, 1.5, snr=2.0, data=b"\xab", fields=fields))
    expected = {"time": 1.5, "mode": "x", "kind": "frame", "snr": 2, "data": "ab"}
    assert json.loads(line) == expected | {"gain": None, "taps": [1, 2]}


def test_log_stamps_each_line_and_tells_text_from_status():
    events = [status(0), text("CQ", 1), status(2, snr=9), text(" DE\nK", 3), status(4, sync=False)]
    assert log_of(events).splitlines() == [
        "2030-01-02T03:04:05Z\t0.00\tmorse\tstatus\tsync, SNR 3.1 dB, 700 Hz, wpm 20.0",
        "2030-01-02T03:04:05Z\t1.00\tmorse\ttext\tCQ DE",
        "2030-01-02T03:04:05Z\t3.00\tmorse\ttext\tK",
        "2030-01-02T03:04:05Z\t4.00\tmorse\tstatus\tno sync, SNR 3.1 dB, 700 Hz, wpm 20.0",
    ]


def test_log_repeats_readings_now_and_then_and_starts_a_line_after_a_pause():
    assert len(log_of([status(second) for second in range(70)]).splitlines()) == 3
    assert len(log_of([text("A", 0), text("B", 5), text("C", 60)]).splitlines()) == 2


def test_sink_appends_below_a_line_that_was_cut_off(tmp_path):
    path = tmp_path / "log"
    path.write_text("earlier")
    through_sink([text("CQ")], path=str(path), style="log")
    assert re.fullmatch(r"earlier\n\S+Z\t0.00\tmorse\ttext\tCQ\n", path.read_text())


def test_sink_passes_bytes_unchanged_when_no_terminal_is_there(capfdbinary):
    through_sink([Event("hram8", Kind.DATA, 0, data=bytes(range(256)))])
    assert capfdbinary.readouterr().out == bytes(range(256))


def test_a_backspace_corrects_what_is_within_reach_and_is_marked_beyond():
    def typed(erase, words):
        return Event("psk31", Kind.TEXT, 0, text=words, fields={"erase": erase})

    events = [typed(0, "a tpy"), status(1), typed(2, "ypo "), typed(1, "s")]
    assert formatted(TextFormat("terminal"), events) == "a tpy\b \b\b \bypo \b \bs\n"
    assert formatted(TextFormat("pipe"), events) == "a typo ⌫s\n"
    assert list(map(TextFormat().format, [typed(0, "73 k"), status(1), status(3)])) == [
        "73 ",
        "",
        "k",
    ]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"sync": True, "pilot": False, "lost_percent": 0}, "sync, mono, 0 % of blocks lost"),
        ({"sync": True, "framed": False, "corrected": 2}, "sync, 2 corrected"),
        ({"sync": False, "level": -61.25}, "squelch closed, level -61.2 dBFS"),
        ({"variant": "qpsk63", "imd": -28.1, "frames": 1}, "QPSK63, IMD -28 dB, 1 frame"),
        ({"new_field": 1.5, "wpm": "<b>"}, "new field 1.5, wpm <b>"),
    ],
)
def test_a_status_line_is_in_words(fields, words):
    assert readings(Event("any", Kind.STATUS, 0, fields=fields)) == words
