"""AX.25 frames, monitor lines and APRS reports."""

import numpy as np
import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.io.event_formats import one_line
from gnuradio.modemkit.io.text import decode_text
from gnuradio.modemkit.kernels.packet import checksum
from gnuradio.modemkit.modems.packet.ax25 import Address, Frame
from gnuradio.modemkit.modems.packet.monitor import format_line, frame_bytes, parse_line

COMMAND = bytes.fromhex("82 a0 a4 a6 40 40 e0  9c 60 86 82 98 98 73")  # N0CALL-9>APRS
RESPONSE = bytes.fromhex("82 a0 a4 a6 40 40 60  9c 60 86 82 98 98 f3")


def test_the_checksum_has_its_catalogued_check_value():
    assert checksum(b"123456789") == 0x906E


def test_a_line_becomes_a_ui_command():
    assert frame_bytes(b"N0CALL-9>APRS:hi<0x0d>\n") == COMMAND + b"\x03\xf0hi\r"


def test_the_star_follows_the_last_digipeater_that_has_repeated():
    frame = parse_line(b"A>B,C,D-1*,E-0:")
    assert [hop.is_marked for hop in frame.path] == [True, True, False]
    assert format_line(frame) == "A>B,C,D-1*,E:"


@pytest.mark.parametrize(
    ("data", "shown"),
    [
        (COMMAND + b"\x76\xf0text", "(I cmd, n(s)=3, n(r)=3, p=1, pid=0xf0)text"),
        (RESPONSE + b"\xb1", "(RR res, n(r)=5, f=1)"),
        (RESPONSE + b"\x05", "(RNR res, n(r)=0, f=0)"),
        (COMMAND + b"\x29", "(REJ cmd, n(r)=1, p=0)"),
        (RESPONSE + b"\xed", "(SREJ res, n(r)=7, f=0)"),
        (COMMAND + b"\x3f", "(SABM cmd, p=1)"),
        (COMMAND + b"\x7f", "(SABME cmd, p=1)"),
        (COMMAND + b"\x53", "(DISC cmd, p=1)"),
        (RESPONSE + b"\x1f", "(DM res, f=1)"),
        (RESPONSE + b"\x73", "(UA res, f=1)"),
        (RESPONSE + b"\x87\0\1\2", "(FRMR res, f=0)<0x00><0x01><0x02>"),
        (COMMAND + b"\xbf\x82", "(XID cmd, p=1)<0x82>"),
        (COMMAND + b"\xe3ping", "(TEST cmd, p=0)ping"),
        (COMMAND + b"\x03\xccE", "(UI cmd, p=0, pid=0xcc)E"),
        (COMMAND + b"\x03", "(UI cmd, p=0)"),
        (COMMAND + b"\x0b", "(U 0x0b, p=0)"),
    ],
)
def test_every_type_of_frame_is_shown_and_passes_unchanged(data, shown):
    frame = Frame.from_bytes(data)
    assert format_line(frame) == f"N0CALL-9>APRS:{shown}"
    assert frame.to_bytes() == frame_bytes(data) == data


@pytest.mark.parametrize(
    ("call", "shown"),
    [
        ("APDR!0", "APDR!0"),
        ("n0call", "n0call"),
        ("WIDE-1", "WIDE-1"),
        ("CQ\0\0\0\0", "CQ"),
        ("A\0\x1b\n\x7f", "A<0x00><0x1b><0x0a><0x7f>"),
        ("A>B:,*", "A<0x3e>B<0x3a><0x2c><0x2a>"),
        ('=1+"<b', "<0x3d>1+<0x22><0x3c>b"),
    ],
)
def test_an_odd_address_is_shown_as_harmless_text(call, shown):
    frame = Frame.from_bytes(Frame(Address("B"), Address(call), info=b"x").to_bytes())
    assert format_line(frame) == f"{shown}>B:x" and frame.describe()["source"] == shown


def test_any_text_survives_being_printed_saved_and_read():
    rng = np.random.default_rng(1)
    awkward = ["<0x41>", "<<0x3c>0x41>", "Grüße ☺", "e\u0301", "\x85\u202e\t", " "]
    for info in [text.encode() for text in awkward] + [rng.bytes(n % 9) for n in range(2000)]:
        line = format_line(Frame(Address("B"), Address("A"), info=info))
        assert parse_line(decode_text(one_line(line).encode()).encode()).info == info
    assert format_line(parse_line("A>B:Grüße".encode())) == "A>B:Grüße"


@pytest.mark.parametrize(
    ("message", "reason"),
    [
        (b"hello", "should look like"),
        (b"N0CALL>APRS", "should look like"),
        (b"n0call>APRS:x", "'n0call' is not an address"),
        (b"TOOLONG>APRS:x", "'TOOLONG'"),
        (b"A-16>B:x", "'A-16'"),
        (b"A>B,,C:x", "'' is not"),
        (b"A*>B:x", r"'A\*'"),
        (b"A>B" + b",C" * 9 + b":x", "8 digipeaters, not 9"),
        (b"A>B:" + b"x" * 2033, "2032 bytes, not 2033"),
        (COMMAND, "AX.25 addresses and a control byte"),
        (COMMAND + bytes(2035), "2048 bytes, not 2049"),
    ],
)
def test_what_cannot_be_sent_is_refused_with_the_reason(message, reason):
    with pytest.raises(RefusalError, match=reason):
        frame_bytes(message)
