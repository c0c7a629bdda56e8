"""What RDS groups mean, and which ones a station sends."""

from datetime import datetime
from itertools import count

import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.rds import characters, names
from gnuradio.modemkit.modems.rds.clock import decode_clock, encode_clock
from gnuradio.modemkit.modems.rds.encoder import Encoder, Programme
from gnuradio.modemkit.modems.rds.groups import Group
from gnuradio.modemkit.modems.rds.hex_log import LogReader
from gnuradio.modemkit.modems.rds.parser import Parser

PI = 0xD3C2
GAP = [Group()]
TAGS = [Group(PI, 0x3016, 0, 0x4BD7)]  # announced in 11A


def segments(b, text, size=4, pi=PI):
    """The groups of one pass of a text, with `size` bytes in each."""
    words = [int.from_bytes(text[i : i + 2].ljust(2), "big") for i in range(0, len(text), 2)]
    if size == 2:
        return [Group(pi, b + i, pi if b & 0x800 else 0xE0CD, w) for i, w in enumerate(words)]
    words.append(0x2020)
    return [Group(pi, b + i, *words[2 * i : 2 * i + 2]) for i in range(len(words) // 2)]


def name(text, pi=PI):
    return segments(0x0000, text.ljust(8), 2, pi)


def radiotext(text, version=0):
    return segments(0x2000 | version << 4, text)


def frequencies(*words):
    return [Group(PI, 0, word, 0x2020) for word in words]


def tag(toggle, kind, start, length):
    return [Group(PI, 0xB008 | toggle << 4, kind << 13 | start << 7 | length - 1 << 1, 0)]


def parse(groups, **settings):
    parser = Parser(**settings)
    return [event for group in groups for event in parser.parse(group, 0)]


def values(key, groups, **settings):
    return [event.fields[key] for event in parse(groups, **settings) if key in event.fields]


def tagged(groups):
    return [t["data"] for plus in values("radiotext_plus", groups) for t in plus.get("tags", [])]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("0559 E0CD 2020", {"group": "0A", "tp": True, "prog_type": "Pop music", "ta": True}),
        ("F80F D3C2 F80F", {"group": "15B", "is_music": True, "di": {"stereo": True}}),
        ("1000 80E0 0000", {"country": "de", "ecc": "0xE0", "has_linkage": True}),
        ("1000 3027 0000", {"language": "Finnish"}),
        ("1000 7123 0000", {"ews": 0x123}),
        ("1800 D3C2 2C5E", {"prog_item_started": {"day": 5, "time": "17:30"}}),
        ("4001 D729 7B4B", {"clock_time": "2023-12-31T05:15:00+05:30"}),
        (
            "5003 4142 4344",
            {"transparent_data": {"address": 3, "raw": [*b"ABCD"], "as_text": "ABCD"}},
        ),
        ("6001 0002 0003", {"in_house_data": [1, 2, 3]}),
        (
            "701F C0DE ----",
            {"unknown_oda": {"raw_data": "1F C0DE ----", "app_name": "Radio paging"}},
        ),
        ("3010 0040 CD46", {"tmc": {"system_info": {"is_encrypted": False, "location_table": 1}}}),
        (
            "8002 5123 4567",
            {
                "tmc": {
                    "continuation": {
                        "continuity_index": 2,
                        "is_second": True,
                        "groups_left": 1,
                        "free_bits": 0x1234567,
                    }
                }
            },
        ),
        (
            "800A D065 3039",
            {
                "tmc": {
                    "message": {
                        "event_codes": [101],
                        "location": 12345,
                        "extent": "-2",
                        "duration": 2,
                        "diversion_advised": True,
                    }
                }
            },
        ),
        ("E015 0A14 D301", {"other_network": {"pi": "0xD301", "tp": True, "kilohertz": 89500}}),
        ("E808 D3C2 D301", {"other_network": {"pi": "0xD301", "tp": False, "ta": True}}),
    ],
)
def test_a_group_says(line, expected):
    (event,) = parse([Group.from_hex(f"D3C2 {line}")])
    assert event.fields.items() >= {"pi": "0xD3C2", **expected}.items()


def test_every_type_of_group_is_named():
    groups = [Group(PI, code << 11, PI, 0) for code in range(32)]
    assert values("group", groups) == [f"{n}{version}" for n in range(16) for version in "AB"]


@pytest.mark.parametrize(
    ("pi", "call"),
    [
        (0x54A8, "WAAA"),
        (0x994F, "WZZZ"),
        (0x996D, "WBZ"),
        (0xAFA1, "KAAA"),
        (0xA145, "KACR"),
        (0xAF21, "KGLK"),
        (0xB001, None),
    ],
)
def test_call_signs(pi, call):
    assert names.call_sign(pi) == call


def test_north_america_is_asked_for_or_told_by_the_country_code():
    rock = [Group(0x54A8, 0x10A0, 0x00A0, 0)] * 2
    assert values("prog_type", rock) == ["Education", "Rock"]
    assert values("callsign", rock[:1], rbds=True) == ["WAAA"]


def test_every_code_is_a_character():
    assert len(characters.decode(bytes(range(256)))) == 256
    assert characters.decode(b"\x91\x97\xab\xa9\x00\x7f\xff\n") == "äö$€   \n"
    codes = bytes(set(range(0x20, 0xFF)) - {0x7F})
    assert characters.encode(characters.decode(codes), "text", 256) == codes


@pytest.mark.parametrize(
    ("key", "groups", "expected"),
    [
        ("radiotext", radiotext(b"Ended\r"), "Ended"),
        ("radiotext", radiotext(b"Four\r"), "Four"),
        ("radiotext", radiotext(b"Padded".ljust(64)), "Padded"),
        ("radiotext", radiotext(b"Just stops") * 3, "Just stops"),
        (
            "radiotext",
            [*radiotext(b"Toggled"), *radiotext(b"Toggled", 1), *radiotext(b"Toggled")],
            "Toggled",
        ),
        ("radiotext", [g for g in radiotext(b"Each one twice\r") for _ in "12"], "Each one twice"),
        ("radiotext", segments(0x2800, b"In 2B\r", 2), "In 2B"),
        ("pty_name", segments(0xA000, b"Football"), "Football"),
        ("long_ps", segments(0xF000, "Ωmega".encode() + b"\xff\r"), "Ωmega\ufffd"),
        ("long_ps", segments(0xF000, b"Padded".ljust(32, b"\0")), "Padded"),
        (
            "enhanced_radiotext",
            [Group(PI, 0x3018, 1, 0x6552), *segments(0xC000, "5 €\r".encode())],
            "5 €",
        ),
        (
            "enhanced_radiotext",
            [Group(PI, 0x3018, 0, 0x6552), *segments(0xC000, "čaj\r".encode("utf-16-be"))],
            "čaj",
        ),
    ],
)
def test_a_text_completes(key, groups, expected):
    assert set(values(key, groups)) == {expected}


def test_a_text_that_stops_once_is_not_whole():
    assert values("radiotext", radiotext(b"Cut shor") + radiotext(b"Cut short\r")) == ["Cut short"]


def test_a_text_is_pieced_together_from_broken_passes_once_all_of_it_has_repeated():
    whole = radiotext(b"Never once in one piece\r")
    passes = [[*whole[:lost], *GAP, *whole[lost + 1 :]] for lost in (1, 2, 3)]
    assert values("radiotext", passes[0] + passes[1]) == []
    assert values("radiotext", passes[0] + passes[1] + passes[2]) == ["Never once in one piece"]


def test_names_are_never_spliced():
    first, second = name(b"AAAAAAAA"), name(b"BBBBBBBB")
    assert values("ps", first[:2] + GAP * 4 + second[2:]) == []
    assert values("ps", first[:2] + second[3:] + second[2:]) == []
    assert values("ps", first + first[:2] + second[2:] + second) == ["A" * 8, "B" * 8]
    assert values("ps", first[:2] + GAP + first[2:]) == ["A" * 8]


def lossy(groups):
    """Each pass of a name loses another part."""
    return [g._replace(d=None) if k % 4 == k // 4 % 3 else g for k, g in enumerate(groups)]


def test_a_steady_name_is_pieced_together_and_a_changing_one_is_not():
    assert set(values("ps", lossy(name(b"STEADY") * 8))) == {"STEADY  "}
    assert values("ps", lossy((name(b"AAAAAAAA") * 2 + name(b"BBBBBBBB") * 2) * 8)) == []
    assert values("ps", name(b"AAAAAAAA")[:2] * 9 + GAP * 4 + name(b"BBBBBBBB")[2:] * 9) == []


def traffic(*lines):
    found = values("tmc", [Group.from_hex(f"D3C2 {line}") for line in lines])
    return [each["message"] for each in found if "message" in each]


@pytest.mark.parametrize("first", ["3010 0026 CD46", "8000 18F1 0400"])
def test_an_encrypted_location_is_called_so(first):
    (message,) = traffic(first, "8008 4865 9ABC")
    assert message["encrypted_location"] == 0x9ABC and "location" not in message


def long_message(*fields, location=1234, index=5):
    """Event 101 at an extent of -1, then free bits that are written out."""
    free = "".join(fields).replace(" ", "")
    parts = [int(free[i : i + 28].ljust(28, "0"), 2) for i in range(0, len(free), 28)]
    words = [0xC865 << 16 | location]
    words += [(k == 0) << 30 | len(parts) - 1 - k << 28 | part for k, part in enumerate(parts)]
    return [f"800{index} {word >> 16:04X} {word & 0xFFFF:04X}" for word in words]


LONG = long_message(
    *("0000 011", "0001 101", "0001 110", "0001 010", "0011 10000", "1001 01010111101"),
    *("0100 00011", "0110 00000100", "1110", "0111 00100101", "1000 11110100"),
)


def test_the_groups_of_a_traffic_message_are_joined():
    first, *_, whole = traffic(*[line for line in LONG for _ in "12"])
    assert first == {"event_codes": [101], "location": 1234, "extent": "-1", "continuity_index": 5}
    assert whole == {
        "event_codes": [101, 701],
        "location": 1234,
        "extent": "-9",
        "duration": 3,
        "diversion_advised": True,
        "control_codes": [2],
        "speed_limit": "80 km/h",
        "quantifiers": [{"event_code": 701, "value": 3}],
        "supplementary_codes": [4],
        "starts": "09:15",
        "until": "mid-July",
        "groups": 5,
    }


def test_a_traffic_message_may_be_about_another_country():
    whole = traffic(*long_message(f"{777:016b}", f"1010 {42:016b}", location=0xFF41))[-1]
    assert (whole["location"], whole["diversion_route"]) == (777, [42])
    assert whole["foreign_table"] == {"country_code": 13, "location_table": 1}


@pytest.mark.parametrize(
    "lines",
    [
        *[LONG[:lost] + LONG[lost + 1 :] for lost in range(4)],
        LONG[:1] + long_message("0000 011", index=6)[1:],
        LONG[:2] + ["---- ---- ----"] * 30 + LONG[2:],
    ],
)
def test_a_traffic_message_with_a_gap_is_not_joined(lines):
    assert not any("groups" in message for message in traffic(*lines))


def test_texts_are_never_spliced():
    old, new = radiotext(b"The old text here\r"), radiotext(b"A newer line there\r")
    found = values("radiotext", old + old[:2] + new[2:] + new)
    assert found == ["The old text here", "A newer line there"]
    assert values("radiotext", old[:2] + radiotext(b"A newer line there\r", 1)[2:]) == []


def test_a_doubtful_block_shows_only_in_hex():
    parser = Parser(hex=True)
    *_, (last,) = (parser.parse(g, 0, g._replace(d=None)) for g in name(b"DOUBTFUL"))
    assert last.text == "D3C2 0003 E0CD 554C" and "ps" not in last.fields


def test_tags_wait_for_the_text_of_their_item():
    first = TAGS + radiotext(b"One - Two\r") + tag(0, 4, 0, 3)
    assert tagged(first) == ["One"]
    early = first + tag(1, 4, 0, 5)
    assert tagged(early) == ["One"]
    assert tagged(early + radiotext(b"Three - Four\r", 1) + tag(1, 4, 0, 5)) == ["One", "Three"]


def test_a_tag_may_be_one_too_long():
    text = TAGS + radiotext(b"One - Two\r")
    assert tagged(text + tag(0, 1, 6, 4)) == ["Two"] and tagged(text + tag(0, 1, 6, 9)) == []


def test_frequency_lists_by_either_method():
    assert values("alt_frequencies_a", frequencies(0xE305, 0xCCFA, 0x10CD)) == [
        [88000, 107900, 531]
    ]
    method_b = frequencies(0xE50A, 0x0A14, 0x1E0A)
    expected = {"tuned_frequency": 88500, "same_programme": [89500], "regional_variants": [90500]}
    assert values("alt_frequencies_b", method_b) == [expected]
    assert values("alt_frequencies_a", method_b) == []


def test_two_frequency_lists_are_not_mixed():
    groups = frequencies(0xE50A) + GAP * 3 + frequencies(0x1428, 0x1432)
    assert values("alt_frequencies_a", groups) == values("alt_frequencies_b", groups) == []


@pytest.mark.parametrize("local", ["2024-01-01T05:15:00+05:30", "2023-12-31T19:00:00-08:00"])
def test_the_date_is_right_around_midnight(local):
    assert decode_clock(*encode_clock(datetime.fromisoformat(local))) == {"clock_time": local}


@pytest.mark.parametrize("line", ["4000 78EC 5D40", "4001 D729 7B7F", "4003 FFFE 0000"])
def test_an_impossible_date_or_zone_is_not_shown(line):
    assert values("clock_time", [Group.from_hex(f"D3C2 {line}")]) == []


def test_a_stray_pi_is_not_a_station_but_a_lasting_one_is():
    strays = [Group(0x1234, 0, 0, 0), *name(b"OURS"), *[Group(0, 0, 0, 0)] * 8]
    assert set(values("pi", name(b"OURS") + strays + name(b"OURS"))) == {"0xD3C2"}
    assert values("ps", name(b"OURS")[:2] + name(b"THEIRS", 0x1234)[2:] * 2) == []
    assert values("ps", name(b"OURS") + name(b"THEIRS", 0x1234)) == ["OURS    ", "THEIRS  "]


def test_a_person_is_told_only_what_changed():
    lines = [event.text for event in parse(name(b"RADIO") * 2 + name(b"5 $") * 2) if event.text]
    assert lines[0] == "PI 0xD3C2, PTY No PTY, music no"
    assert lines[1:] == ['stereo no, PS "RADIO   "', 'PS "5 $     "']


def test_a_log_is_read_in_any_pieces():
    log = b'<recorder="x">\r\nD3C2 0408 ---- 4142 @2020/01/01\r\nnoise\n\nd3c2 0409 E0CD 4344'
    reader = LogReader(hex=True)
    events = [event for byte in log for event in reader.process(bytes([byte]))] + reader.finish()
    assert [event.text for event in events] == ["D3C2 0408 ---- 4142", "D3C2 0409 E0CD 4344"]
    assert events[0].fields["lost_blocks"] == "C" and events[1].data.hex() == "d3c20409e0cd4344"


def sent_by(encoder, number):
    return [Group(*encoder.next_group()) for _ in range(number)]


def test_a_station_sends_what_it_is_given_and_changes_between_passes():
    encoder = Encoder(Programme(PI, "Köln", "x" * 64, 10, (89.1e6, 531e3, 107.9e6), clock=False))
    groups = sent_by(encoder, 43)
    encoder.change(ps="Bonn", rt="Größe “5”")
    groups += sent_by(encoder, 60)
    encoder.change(rt="")
    groups += sent_by(encoder, 20)
    assert list(dict.fromkeys(values("ps", groups))) == ["Köln    ", "Bonn    "]
    assert list(dict.fromkeys(values("radiotext", groups))) == ["x" * 64, 'Gröβe "5"', ""]
    assert values("alt_frequencies_a", groups)[0] == [89100, 531, 107900]


@pytest.mark.parametrize("pace", [0, 104 / 1187.5])
def test_the_time_is_sent_as_each_minute_begins(pace):
    ticks = count(1704067190, pace)  # ten seconds before 2024, for a file and live
    groups = sent_by(Encoder(Programme(PI, "CLOCK"), lambda: next(ticks)), 900)
    starts = [index * 104 / 1187.5 for index, group in enumerate(groups) if group.b >> 12 == 4]
    assert starts == pytest.approx([10, 70], abs=0.1)
    times = [datetime.fromisoformat(each).timestamp() for each in values("clock_time", groups)]
    assert times == [1704067200, 1704067260]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"ps": "NINE LONG"}, "9 characters"),
        ({"rt": "x" * 65}, "room for 64"),
        ({"rt": "Ж"}, "has no 'Ж'"),
        ({"pi": 0x10000}, "PI"),
        ({"pty": 2.5}, "PTY"),
        ({"af": [98.55e6]}, "steps of 100k"),
        ({"af": [98.5e6] * 26}, "up to 25"),
    ],
)
def test_what_cannot_be_sent_is_refused(settings, cause):
    encoder = Encoder(Programme())
    with pytest.raises(RefusalError, match=cause):
        encoder.change(**settings)
    assert encoder.programme == Programme()
