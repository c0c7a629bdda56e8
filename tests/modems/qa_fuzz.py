"""Whatever arrives off the air or from a client, a parser gives a result or a plain refusal."""

import json

from gnuradio.modemkit.io.event_formats import JsonFormat
from gnuradio.modemkit.modems.packet import aprs
from gnuradio.modemkit.modems.packet.ax25 import Frame
from gnuradio.modemkit.modems.packet.monitor import format_line, frame_bytes, parse_line
from gnuradio.modemkit.modems.rds import characters
from gnuradio.modemkit.modems.rds.encoder import Encoder, Programme
from gnuradio.modemkit.modems.rds.groups import Group
from gnuradio.modemkit.modems.rds.hex_log import LogReader
from gnuradio.modemkit.modems.rds.parser import Parser
from gnuradio.modemkit.modems.rds.traffic_message import describe
from gnuradio.modemkit.tnc.kiss import Splitter, encode
from hypothesis import given
from hypothesis import strategies as st
from support.aprs_reports import REPORTS
from support.fuzz import damaged, made_of, unless_refused

LINE_PIECES = made_of(
    "N0CALL", "A", "-", "15", "16", ">", ",", "*", ":", "<0x", "0d>", "é", " ", "\r"
)
ROUTE = st.lists(st.sampled_from(["A", "A*", "WIDE2-1", "N0CALL-15*", "A-16"]), min_size=1).map(
    ",".join
)
RDS_LETTERS = characters.decode(bytes(range(0x20, 0x100)))
WORD = st.integers(0, 0xFFFF) | st.sampled_from([0, 0x0D0D, 0x2020, 0xFFFF, 0xFAFA, 0xE1CD])
# Groups that hand 11A to an application, so that random ones reach its parser.
ANNOUNCEMENTS = [Group(0xD3C2, 0x3016, 1, name) for name in (0x4BD7, 0x4BD8, 0x6552, 0xCD46)]
SECOND_BLOCK = st.integers(0, 0xFFFF) | st.integers(0xB000, 0xB01F) | st.integers(0x2000, 0x2003)
GROUP = st.builds(
    Group, st.just(0xD3C2) | st.none(), *(w | st.none() for w in (SECOND_BLOCK, WORD, WORD))
)


@given(st.lists(GROUP | st.sampled_from(ANNOUNCEMENTS), max_size=30), st.booleans())
def test_rds_groups(groups, rbds):
    parser = Parser(rbds, False)
    for time, group in enumerate(groups * 2):  # twice, since much counts only when it repeats
        for event in parser.parse(group, time):
            assert json.loads(JsonFormat().format(event))["mode"] == "rds"
            event.text.encode()


@given(WORD, WORD, st.lists(st.integers(0, (1 << 28) - 1), min_size=1, max_size=4), st.booleans())
def test_long_traffic_messages(c, d, free, is_encrypted):
    message = describe(c, d, is_encrypted, "".join(f"{each:028b}" for each in free))
    assert message["event_codes"] and ("location" in message) != is_encrypted


@given(st.text(RDS_LETTERS, max_size=8), st.text(RDS_LETTERS, min_size=1, max_size=64))
def test_any_rds_name_and_text_survive_the_round_trip(ps, rt):
    encoder, parser, said = Encoder(Programme(0xD3C2, ps, rt, clock=False)), Parser(), {}
    for time in range(32):  # one pass of the longest text
        (event,) = parser.parse(Group(*encoder.next_group()), time)
        said |= event.fields
    assert (said["ps"], said["radiotext"]) == (ps.ljust(8), rt.rstrip(" "))


@given(
    damaged(b"<recorder=x>\r\nD3C2 0408 E0CD 4142 @2024/01/02\r\nD3C2 ---- E0CD 4142\n"),
    st.integers(0, 70),
)
def test_hex_logs_in_any_two_pieces(log, cut):
    whole, split = LogReader(), LogReader()
    expected = whole.process(log) + whole.finish()
    assert split.process(log[:cut]) + split.process(log[cut:]) + split.finish() == expected


@given(LINE_PIECES | st.builds("N0CALL>{}:{}".format, ROUTE, LINE_PIECES))
def test_monitor_lines(line):
    if frame := unless_refused(parse_line, line.encode()):
        assert parse_line(format_line(Frame.from_bytes(frame.to_bytes())).encode()) == frame


@given(st.sampled_from([*REPORTS]).flatmap(lambda line: damaged(frame_bytes(line.encode()))))
def test_frames_and_their_aprs_reports(data):
    if frame := unless_refused(Frame.from_bytes, data):
        json.dumps([format_line(frame), frame.describe(), aprs.parse(frame)], allow_nan=False)


@given(st.binary(max_size=40), st.binary(min_size=1, max_size=20), st.integers(0, 90))
def test_a_kiss_message_survives_whatever_came_before(junk, message, cut):
    stream, splitter = junk + encode(message), Splitter(20)
    assert [*splitter.split(stream[:cut]), *splitter.split(stream[cut:])][-1] == message
