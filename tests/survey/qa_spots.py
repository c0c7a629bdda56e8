"""Spots and the stations' numbers, from what decoders report."""

import numpy as np
import pytest
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.modems.morse.listeners import LISTENERS as MORSE
from gnuradio.modemkit.modems.psk31.listeners import LISTENERS as PSK
from gnuradio.modemkit.modes.skimmer_block import all_listeners
from gnuradio.modemkit.survey.skimmer.coverage import coverage
from gnuradio.modemkit.survey.skimmer.skimmer import Skimmer
from gnuradio.modemkit.survey.skimmer.stations import Roster
from gnuradio.modemkit.survey.spots.directory import Directory, installed_directory
from hypothesis import given
from hypothesis import strategies as st
from support import contests
from support.bands import RATE, Station, audio
from support.fuzz import made_of

WPM, DIT = 30, 0.04
COUNTRIES = """\
United States:  05:  08:  NA:  37.60:  91.87:  5.0:  K:
    AA,K,N,W;
"""


@pytest.fixture(scope="module")
def listing(tmp_path_factory):
    """A directory that knows two call signs."""
    folder = tmp_path_factory.mktemp("directory")
    (folder / "MASTER.SCP").write_text("# N3CCC\nN1AAA\r\nN2BBB\n")
    (folder / "cty.dat").write_text(COUNTRIES)
    return Directory(folder)


@pytest.fixture(params=["with a directory", "without"])
def directory(request, listing, tmp_path):
    return Directory(tmp_path / "none") if request.param == "without" else listing


class Channel:
    """It holds what a decoder would make of a text."""

    def __init__(self, freq=700, time=1.0, listener=MORSE[0]):
        self.listener, self.freq, self.time, self.held = listener, freq, time, []

    def keyed(self, text, snr=20):
        """A letter in lower case is doubtful, `|` is a pause, and `_` a space that is short."""
        space = ""
        for character in text:
            if character in " |_":
                self.time += {" ": 4 * DIT, "|": 2.5, "_": 2 * DIT}[character]
                space = " "
                continue
            fields = {"wpm": WPM, "duration": 0.3, "confidence": 0.8 if character.islower() else 1}
            self._hold(Kind.TEXT, snr, space + character.upper(), fields)
            self.time, space = self.time + 0.3 + 3 * DIT, ""
        return self

    def typed(self, text, snr=10):
        for character in text:
            erases = character == "\b"
            self._hold(Kind.TEXT, snr, "" if erases else character, {"erase": 1} if erases else {})
            self.time += 0.2
        return self

    def moved(self, freq):
        self.freq = freq
        return self

    def status(self, sync, after=4):
        self.time += after
        self._hold(Kind.STATUS, 0, "", {"sync": sync})
        return self

    def _hold(self, kind, snr, text, fields):
        self.held.append(Event("test", kind, self.time, self.freq, snr, text, fields=fields))


def events_of(directory, *channels):
    roster = Roster(directory)
    return [event for channel in channels for event in roster.report(channel)]


def spots_of(directory, *channels):
    events = events_of(directory, *(channel.status(False) for channel in channels))
    return [f"{e.fields['after']} {e.fields['call']}" for e in events if e.kind == Kind.SPOT]


def spots_in(text, directory):
    return spots_of(directory, Channel().keyed(text))


def texts_of(events):
    texts = {}
    for event in events:
        texts[event.fields["station"]] = texts.get(event.fields["station"], "") + event.text
    return list(texts.values())


@pytest.mark.parametrize(
    "text",
    [
        "CQ CQ DE @ @ K",
        "CQ @ TEST",
        "TEST @",
        "@ @ TEST",
        "TU @",
        "N2BBB TU @ TEST",
        "5NN TU @ UP",
        "@ UP2",
        "CQ DX CQ DX @",
        "CQ POTA DE @",
        "CQ LOCAL CLUB DE | @ PSE K",
        "CQ CWT @",
        "CQ WW CW @",
        "CQ NA @",
        "@ FQP",
        "QRZ? DE @",
        "73 @ QRZ",
        "CQCQCQDE @ K",
        "CQTEST@ @",
        "@@TEST",
        "CQ XMAS @ | CQ XMAS @",
        "@ TES | @ EST",
    ],
)
def test_each_way_of_calling_is_spotted(text, directory):
    for call in ("N5EEE", "VP2E/N5EEE/P") if len(text) > 9 and "@@" not in text else ("N5EEE",):
        assert spots_in(text.replace("@", call), directory) == [f"CQ {call}"]


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("N2BBB DE N5EEE (", "N5EEE"),
        ("SOLID AGN OM TU N2BBB DE N5EEE", "N5EEE"),
        ("TNX FER ANS MY CQ N2BBB DE N5EEE K", "N5EEE"),
        ("FB BILL DE N5EEE = RIG HR IS", "N5EEE"),
        ("VVV VVV N5EEE", "N5EEE"),
        ("N5EEE BEACON EM00AA", "N5EEE"),
        ("N5EEE/B N5EEE/B EM00AA", "N5EEE/B"),
        ("4U1UN TTTT | 4U1UN TTTT", "4U1UN"),
    ],
)
def test_a_station_that_names_itself_and_a_beacon_are_spotted_after_de(text, call, tmp_path):
    assert spots_in(text, Directory(tmp_path)) == [f"DE {call}"]


@pytest.mark.parametrize(
    "text",
    [
        "N2BBB | N2BBB N2BBB | TU 5NN 14",
        "N2BBB 5NN 14 | TU N5EEE 5NN 14 | TU N5EEE N5EEE ENN T4",
        "MADE N2BBB CQ THE NEXT IS N5EEE",
        "THE BEST N2BBB | THE BEST N2BBB",
        "CQ DE 5NN1T 73 | CQ DE 12345",
    ],
)
def test_a_call_sign_that_nobody_calls_with_is_not_spotted(text, directory):
    assert spots_in(text, directory) == []


@pytest.mark.parametrize(
    "contact",
    [
        " N2BBB | N2BBB 5NN 14 | TU",
        " N2BBB TEST N5EEE",
        " | 5NN 14 TU N2BBB N2BBB N2BBB",
        " | 73 N5EEE QRZ N2BBB N2BBB GM 599",
        " | N3CCC 5NN 14 | TU N2BBB | N2BBB 5NN 14",
        " | N2BBB5NN 14 | N2BBB TU N5EEE",
    ],
)
@pytest.mark.parametrize("calling", ["CQ N5EEE TEST", "CQ TEST N5EEE"])
def test_those_who_answer_on_the_runners_very_frequency_are_not_spotted(
    calling, contact, directory
):
    assert spots_in(" | ".join([calling + contact] * 2), directory) == ["CQ N5EEE"]


def test_a_frequency_can_change_hands(directory):
    text = "TEST N5EEE | TEST N5EEE | TEST N3CCC | TEST N3CCC"
    assert spots_in(text, directory) == ["CQ N5EEE", "CQ N3CCC"]


@pytest.mark.parametrize(
    "slip", ["W5EEE", "N5EE", "N5EEET", "TN5EEE", "N5E_EE", "N5EEE/P", "N5IE"], ids=str
)
def test_a_slip_is_outweighed_by_what_the_station_has_sent_before(slip, directory):
    text = " | ".join(["CQ N5EEE N5EEE TEST"] * 2 + [f"CQ {slip} TEST"] * 2)
    assert spots_in(text, directory) == ["CQ N5EEE"]


@pytest.mark.parametrize("slip", ["K5XYZ", "KK5XZ", "KK5XYYZ", "KK5XY", "KK5XYZZ"])
def test_a_character_lost_or_added_neither_wins_nor_keeps_the_call_sign_out(slip, directory):
    text = f"CQ {slip} KK5XYZ TEST | CQ KK5XYZ KK5XYZ TEST | CQ {slip} TEST"
    assert spots_in(text, directory) == ["CQ KK5XYZ"]


def test_a_slip_in_the_first_call_waits_for_the_rest_of_the_over(directory):
    assert spots_in("CQ W5EEE N5EEE TEST | CQ N5EEE N5EEE TEST", directory) == ["CQ N5EEE"]


def test_doubtful_readings_are_spotted_once_they_bear_each_other_out(directory):
    overs = ["CQ n5XyZ TEST", "CQ N5xg TEST", "CQ 5XYz TEST", "CQ N5XYz TEST"]
    assert spots_in(" | ".join(overs[:2]), directory) == []
    assert spots_in(" | ".join(overs), directory) == ["CQ N5XYZ"]


def test_the_directory_hastens_a_listed_call_sign_and_bends_no_other_into_it(listing):
    assert spots_in("CQ N1AAa N1AaA TEST", listing) == ["CQ N1AAA"]
    assert spots_in("CQ N1AAb N1AAb TEST", listing) == []
    assert spots_in(" | ".join(["CQ N1AAb N1AAb TEST"] * 5), listing) == ["CQ N1AAB"]
    assert spots_in("CQ N1AAB TEST", listing) == ["CQ N1AAB"]


def test_a_call_sign_that_may_have_been_cut_short_is_not_spotted(directory):
    assert spots_of(directory, Channel().keyed("CQ TEST N5EE").status(False, after=1)) == []
    assert spots_of(directory, Channel(time=0.1).keyed("N5EEE TEST")) == []


def test_a_new_channel_goes_on_in_a_word_or_begins_one_as_the_timing_says(directory):
    first = Channel().keyed("CQ N1A")
    second = Channel(time=first.time).keyed("AA")
    third = Channel(time=second.time + 4 * DIT).keyed("TEST")
    events = events_of(directory, first, second, third)
    assert texts_of(events) == ["CQ N1AAA TEST"]


def test_a_spot_is_given_once_in_ten_minutes_unless_the_station_moves_or_starts_to_call(listing):
    visits = [
        (1, 700, "DE"),
        (60, 700, "CQ"),
        (120, 750, "CQ"),
        (180, 1500, "CQ"),
        (700, 700, "CQ"),
    ]
    channels = (Channel(hz, time).keyed(f"{cue} N1AAA K").status(False) for time, hz, cue in visits)
    spots = [event for event in events_of(listing, *channels) if event.kind == Kind.SPOT]
    assert [(e.time // 60 * 60, e.freq, e.fields["after"]) for e in spots] == [
        (0, 700, "DE"),
        (60, 700, "CQ"),
        (180, 1500, "CQ"),
        (660, 700, "CQ"),
    ]
    assert {event.fields["country"] for event in spots} == {"United States"}


def test_a_strong_stations_clicks_are_not_spotted(directory):
    original, clicks = Channel().keyed("TEST N5EEE", 40), Channel(1100).keyed("TEST N5EIE", 5)
    assert spots_of(directory, original, clicks) == ["CQ N5EEE"]


@pytest.mark.parametrize(
    ("text", "snr", "spots"),
    [
        ("cq cq de n5eee pse k\n", 0, ["CQ N5EEE"]),
        ("cq cq de n5eee pse k\n", -12, []),
        ("cq cq de n5eee n5eee n5eee pse k\n" * 2, -12, ["CQ N5EEE"]),
        ("CQ de N5EEX\bE.", 10, ["CQ N5EEE"]),
        ("Grüße, und bis bald. N2BBB de N5EEE sk", 10, ["DE N5EEE"]),
        ("antena de G5RV, locator de IN80DK, equipo de FT817ND\nla QSL de N2BBB llegó", 10, []),
    ],
)
def test_typed_text_is_trusted_by_its_snr(text, snr, spots, directory):
    assert spots_of(directory, Channel(listener=PSK[0]).typed(text, snr)) == spots


@pytest.mark.parametrize(
    ("call", "country"),
    [
        ("DL0AA", "Fed. Rep. of Germany"),
        ("EA8/DL0AA/P", "Canary Islands"),
        ("N0CALL/VY2", "Canada"),
        ("G0AA/M", "England"),
        ("IT9AA/QRP", "Italy"),
        ("KH6AA", "Hawaii"),
        ("KG4ZZZ", "United States of America"),
        ("4U1UN", "United Nations HQ"),
        ("N0CALL/MM", None),
        ("QQ1AA", None),
    ],
)
def test_countries_come_from_hamradio_files(call, country):
    assert installed_directory().country_of(call) == country


def test_a_channel_that_passes_to_a_caller_and_back_gives_each_their_own_words(directory):
    channel = Channel().keyed("CQ N1AAA").status(True, 0).moved(730).keyed("| N2BBB")
    channel.status(True, 0).moved(700).keyed("| N2BBB 5NN 1").moved(730).keyed("4").status(False)
    events = events_of(directory, channel, Channel(702, 30).keyed("TU N1AAA").status(False))
    assert texts_of(events) == ["CQ N1AAA N2BBB 5NN 14 TU N1AAA", "N2BBB"]
    changes = [(e.fields["station"], e.fields["sync"]) for e in events if e.kind == Kind.STATUS]
    assert changes == [(1, True), (1, False), (2, True), (2, False)]


def test_two_channels_on_one_signal_are_one_station_until_both_have_lost_it(directory):
    first, second = Channel().keyed("CQ N1A").status(True, 0), Channel(701).keyed("CQ N1AAA TEST")
    roster = Roster(directory)
    events = roster.report(first) + roster.report(second) + roster.report(first.status(False, 0))
    assert texts_of(events) == ["CQ N1AAA TEST"] and events[-1].kind == Kind.TEXT
    spot, lost = roster.report(second.status(False))
    assert (spot.fields["call"], lost.fields["sync"]) == ("N1AAA", False)


@given(
    made_of("CQ", "DE", "TEST", "N1", "AAA", "/", "5NN", "ß", "٣", "<", ">", "*", " ", "|", "\b")
)
def test_any_text_gives_only_spots_that_were_in_it(listing, text):
    for channel in (Channel().keyed(text), Channel(listener=PSK[0]).typed(text)):
        for spot in spots_of(listing, channel):
            assert spot.isascii() and ("\b" in text or spot[3:] in text.upper().translate(_SPACES))


_SPACES = dict.fromkeys(map(ord, " |"))


@given(made_of(":", ";", ",", "=", "N", "*", "(", "\n", "\xff", "a:b:c:d:e:f:g:h:"), st.booleans())
def test_any_files_make_a_directory(tmp_path_factory, text, is_folder):
    folder = tmp_path_factory.mktemp("damaged")
    (folder / "cty.dat").write_text(text)
    (folder / "MASTER.SCP").mkdir() if is_folder else (folder / "MASTER.SCP").write_text(text)
    assert spots_in("CQ N1AAA N1AAA TEST", Directory(folder)) == ["CQ N1AAA"]


def skimmed(samples):
    is_audio = not np.iscomplexobj(samples)
    skimmer = Skimmer(*coverage(all_listeners(), RATE, is_audio, None), is_audio)
    return [e for e in skimmer.process(samples) + skimmer.finish() if e.kind == Kind.SPOT]


def test_one_clean_call_is_spotted_without_waiting_for_another():
    calling = {600: "TEST N1XQZ", 1100: "N2XQZ TEST", 1600: "CQ N3XQZ/P"}
    spots = skimmed(
        audio([Station("morse", hz, text, 10, wpm=30) for hz, text in calling.items()], 12)
    )
    found = sorted((round(spot.freq, -1), spot.fields["call"]) for spot in spots)
    assert found == [(600, "N1XQZ"), (1100, "N2XQZ"), (1600, "N3XQZ/P")]


def test_a_contests_runners_are_spotted_and_nobody_else_is_said_to_call():
    everyone, samples = contests.contest(8, 40, RATE, np.random.default_rng(0))
    runners = {one.call: one for one in everyone if one.runs}
    spots = {spot.fields["call"]: spot.freq for spot in skimmed(samples)}
    assert spots == {call: pytest.approx(runners[call].freq, abs=100) for call in spots}
    assert len(spots) >= 6  # in so short a time, one or two call only once, and in a fade
