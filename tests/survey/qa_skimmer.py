"""The skimmer, without GNU Radio."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from unittest.mock import ANY

import numpy as np
import pytest
from gnuradio.modemkit.events import Kind
from gnuradio.modemkit.io.demo_speech import demo_speech
from gnuradio.modemkit.io.spot_lines import spot_line
from gnuradio.modemkit.modems.cohpsk.modulator import Modulator as CohpskModulator
from gnuradio.modemkit.modems.hram8.modulator import Modulator as Hram8Modulator
from gnuradio.modemkit.modems.packet import modulator as packet
from gnuradio.modemkit.modems.psk31.modulator import Modulator as PskModulator
from gnuradio.modemkit.modems.psk31.waveform import VARIANTS
from gnuradio.modemkit.modes.skimmer_block import all_listeners
from gnuradio.modemkit.survey.skimmer import workers
from gnuradio.modemkit.survey.skimmer.channeliser import Channeliser
from gnuradio.modemkit.survey.skimmer.coverage import coverage
from gnuradio.modemkit.survey.skimmer.scales import BROADCAST, HOP_SECONDS, NARROW
from gnuradio.modemkit.survey.skimmer.shapes import KeyedLine
from gnuradio.modemkit.survey.skimmer.skimmer import Skimmer
from scipy.signal import butter, hilbert, resample_poly, sosfilt
from support import cohpsk_overs, contests
from support.bands import RATE, Station, audio, band, broadcast, random_stations
from support.channel import mistune
from support.senders import sent
from support.spectra import noise
from support.tones import tone

CALL = "CQ DE N0CALL K"
PAIR = [Station("morse", 700, CALL), Station("bpsk31", 1500, "Hello from Zürich, de HB9XYZ k")]


def skimmer_for(samples, rate=RATE, centre=None, **options):
    is_audio = not np.iscomplexobj(samples)
    return Skimmer(*coverage(all_listeners(), rate, is_audio, centre), is_audio, **options)


def skim(samples, rate=RATE, chunk=None, **options):
    skimmer = skimmer_for(samples, rate, **options)
    pieces = np.split(samples, range(0, len(samples), chunk or len(samples)))
    return [event for piece in pieces for event in skimmer.process(piece)] + skimmer.finish()


def heard(events):
    """The mode, last frequency and whole text of each station, in order of frequency."""
    stations = defaultdict(list)
    for event in events:
        if "station" in event.fields:
            stations[event.fields["station"]].append(event)
    found = [
        (own[-1].fields.get("variant", own[-1].mode), own[-1].freq, "".join(e.text for e in own))
        for own in stations.values()
    ]
    return sorted(found, key=lambda station: station[1])


def exactly(stations, within=4):
    ordered = sorted(stations, key=lambda station: station.freq)
    return [(s.mode, pytest.approx(s.freq, abs=within), s.text) for s in ordered]


@pytest.mark.parametrize(
    ("scale", "rate", "narrow"), [(NARROW, 11025, 500), (BROADCAST, 96000, 8000)]
)
def test_a_channel_is_the_stream_mixed_down_and_filtered(scale, rate, narrow):
    source, hops = Channeliser(rate, scale), 2
    centre_bin = round(2000 / source.bin_hz) + 1
    centre, seconds = centre_bin * source.bin_hz, 3 * HOP_SECONDS
    wanted, unwanted = (tone(centre + share * narrow, rate, seconds) for share in (0.31, 0.62))
    for hop in np.split(wanted + unwanted, 3):
        source.add(hop)
    channel = source.channels(1, [0, centre_bin], narrow)[1]
    turned_back = channel * tone(-0.31 * narrow, narrow, hops * HOP_SECONDS)
    assert abs(turned_back.mean()) == pytest.approx(1, abs=1e-3) and turned_back.std() < 1e-3


@pytest.mark.parametrize(("snr", "seed"), [(0, 1), (45, 2), (0, None)])
def test_morse_and_every_variant_are_told_apart_and_copied_from_the_first_character(snr, seed):
    modes = ["morse", *VARIANTS]
    stations = [
        Station(
            mode,
            430 + 447 * index,
            CALL if mode == "morse" else f"This is {mode}, and so on.",
            snr,
            0.3 * index,
        )
        for index, mode in enumerate(modes)
    ]
    assert heard(skim(audio(stations, 12, seed))) == exactly(stations)


def test_a_crowded_band_of_iq_is_copied():
    stations = random_stations(np.arange(-6, 6) * 200.0, np.random.default_rng(3), (-3, 20))
    assert heard(skim(band(stations, 30))) == exactly(stations)


def test_a_weak_station_is_copied_beside_a_strong_one():
    stations = [Station("morse", 700, CALL, 25, wpm=30), Station("morse", 850, "TEST DE K1AB", 0)]
    stations += [
        Station("bpsk31", 1500, "a strong one", 25),
        Station("bpsk31", 1580, "a weak one", 0),
    ]
    assert heard(skim(audio(stations, 10))) == exactly(stations)


@pytest.mark.parametrize(("away", "snr"), [(-70, 35), (45, 35), (15, 20)])
def test_a_weak_caller_is_copied_between_a_strong_runners_overs(away, snr):
    overs = [
        Station("morse", 1000, "TEST N1XQZ", snr, wpm=32),
        Station("morse", 1000 + away, "N2YJB", 5, start=4.3, wpm=28),
        Station("morse", 1000, "N2YJB 5NN", snr, start=7.7, wpm=32),
    ]
    stations = heard(skim(audio(overs, 14)))
    words = [word for _, _, text in stations for word in text.split()]
    assert sorted(words) == ["5NN", "N1XQZ", "N2YJB", "N2YJB", "TEST"]


@pytest.mark.parametrize("snr", [0, 20, 45])
def test_the_snr_of_morse_is_right_from_the_first_word(snr):
    events = skim(audio([Station("morse", 700, "TEST N1XQZ", snr, wpm=30)], 7))
    assert [event.snr for event in events if event.text] == [pytest.approx(snr, abs=2)] * 4


def test_a_runner_keeps_its_number_when_a_close_caller_takes_turns_with_it():
    turns = [(0, "TEST N1XQZ"), (24, "N2YJB"), (0, "N2YJB 5NN"), (24, "TU 5NN"), (0, "TU N1XQZ")]
    overs = [
        Station("morse", 1000 + away, text, 15 if away else 25, start, wpm=32)
        for (away, text), start in zip(turns, (0, 4, 6.8, 10.8, 13), strict=True)
    ]
    texts = [text.strip() for _, _, text in heard(skim(audio(overs, 19)))]
    assert texts == ["TEST N1XQZ N2YJB 5NN TU N1XQZ", "N2YJB TU 5NN"]


def test_static_and_key_clicks_open_few_channels_for_other_modes(monkeypatch):
    opened = []
    open_channel = Skimmer._open
    monkeypatch.setattr(
        Skimmer, "_open", lambda *given: opened.append(given[1].shape) or open_channel(*given)
    )
    skim(contests.contest(8, 15, RATE, np.random.default_rng(1))[1])
    lines = opened.count(KeyedLine())
    assert lines >= 8 and len(opened) - lines <= lines / 2


def test_several_threads_give_the_events_of_one(monkeypatch):
    samples = audio(PAIR, 11)
    alone = skim(samples)
    monkeypatch.setattr(workers, "_LEAST_SHARE", 1)
    monkeypatch.setattr(workers.os, "sched_getaffinity", lambda process: {0, 1, 2})
    assert skim(samples) == alone


def test_noise_crashes_and_carriers_give_nothing_and_leave_no_channel_open():
    rng, samples = np.random.default_rng(4), band([], 30)
    for hz, level in ((-2000, 1000), (0, 30), (777, 3), (808, 3), (850, 3), (1500, 0.5)):
        samples += level * tone(hz, RATE, 30)
    samples[10 * RATE : 14 * RATE] += 10 * tone(2500, RATE, 4)  # someone tunes up
    samples[rng.integers(len(samples) // 2, size=40)] += 3000
    skimmer = skimmer_for(samples)
    assert skimmer.process(samples) + skimmer.process(band([], 10, seed=5)) == []
    assert skimmer.channels == []


def test_harmonics_in_audio_and_mirror_images_in_iq_are_not_stations():
    stations = [Station("morse", 500, CALL, 45), Station("bpsk31", 1130, "loud and clear", 45)]
    for station in stations:
        clean = audio([station], 9, seed=None)
        assert heard(skim(clean + 1e-6 * clean**3 + audio([], 9))) == exactly([station])
    samples = band(stations, 9)
    assert heard(skim(samples + 0.01 * samples.conj())) == exactly(stations)


def test_speech_is_not_taken_for_a_station():
    speech = sosfilt(butter(6, (300, 2700), "bandpass", fs=RATE, output="sos"), demo_speech())
    assert skim(100 * np.resize(speech, 12 * RATE) + audio([], 12)) == []


@pytest.mark.parametrize("level", [3, 100])
@pytest.mark.parametrize("mode", ["cohpsk", "hram8"])
def test_a_wide_signal_in_iq_is_not_read_as_narrow_ones(mode, level):
    if mode == "cohpsk":
        over = CohpskModulator().process(cohpsk_overs.random_frames(100).ravel())
    else:
        over = hilbert(sent(Hram8Modulator(), "Nine tones, and none of them is Morse. " * 12).real)
    over = np.pad(over[: 9 * RATE] / over.std(), (0, 12 * RATE))[: 12 * RATE]
    assert [event.text for event in skim(level * over + band([], 12)) if event.text] == []


def test_the_skirts_of_a_receivers_filter_are_not_stations():
    for edges in ((300, 2700), (500, 900), (660, 740)):
        hiss = sosfilt(butter(6, edges, "bandpass", fs=RATE, output="sos"), audio([], 12))
        assert skim(300 * hiss + audio([], 12, seed=1)) == []


def test_a_station_keeps_its_number_through_a_silence_and_another_mode_gets_its_own():
    overs = [Station("morse", 1000, "CQ DE G4ABC"), Station("bpsk31", 1000, "now in PSK", start=9)]
    overs.append(Station("morse", 1003, "QRZ DE G4ABC", start=30))
    assert sorted(heard(skim(audio(overs, 38)))) == [
        ("bpsk31", pytest.approx(1000, abs=2), "now in PSK"),
        ("morse", pytest.approx(1003, abs=2), "CQ DE G4ABC QRZ DE G4ABC"),
    ]


def test_rtty_is_read_and_spotted_among_other_modes_and_its_tones_are_not_morse():
    stations = [
        *PAIR,
        Station("rtty", 1100, "CQ TEST N0CALL N0CALL CQ TEST N0CALL CQ", 20),
        Station("rtty", 2000, "N0CALL DE N1CALL 599 001 001 THE QUICK BROWN FOX", -6, start=2),
    ]
    events = skim(audio(stations, 16))
    assert heard(events) == exactly(stations)
    spot = next(event for event in events if event.kind == Kind.SPOT and event.mode == "rtty")
    line = spot_line("N9CALL", replace(spot, freq=14_080_000 + spot.freq), datetime(2026, 1, 1))
    assert line.split()[3:] == ["14081.2", "N0CALL", "RTTY", ANY, "dB", "45", "BPS", "CQ", "0000Z"]


@pytest.mark.parametrize(("mode", "repeats"), [("morse", 4), ("bpsk31", 8)])
def test_a_drifting_station_is_followed_from_channel_to_channel_with_nothing_lost_or_repeated(
    mode, repeats
):
    station = Station(mode, 1000, " ".join(["A DRIFTING RIG"] * repeats), 20, drift=2)
    ((found_mode, freq, text),) = heard(skim(audio([station], 40)))
    assert (found_mode, text) == (mode, station.text) and freq > 1040


def test_a_slow_typist_is_found_among_the_idling():
    sender, pieces = PskModulator(VARIANTS["bpsk31"], 1200), []
    for letter in "slow":
        sender.queue(letter.encode())
        length = sum(map(len, pieces)) + 3 * RATE
        while sum(map(len, pieces)) < length:
            pieces.append(sender.pull(may_idle=True))
    samples = 4 * np.concatenate(pieces).real
    events = skim(samples + audio([], 14)[: len(samples)])
    assert heard(events) == [("bpsk31", pytest.approx(1200, abs=2), "slow")]


def test_calls_after_cq_or_de_are_spotted_once():
    text = "CQ CQ DX G4ABC G4ABC de G4ABC k. W1AW de EA8/DL1XYZ/P"
    events = skim(audio([Station("bpsk63", 900, text)], 12))
    spots = [(e.fields["call"], e.fields["after"], e.text) for e in events if e.kind == Kind.SPOT]
    assert spots == [("G4ABC", "CQ", ""), ("EA8/DL1XYZ/P", "DE", "")]
    assert events[-1].fields == {
        "sync": False,
        "station": 1,
        "variant": "bpsk63",
        "call": "EA8/DL1XYZ/P",
    }


def test_beyond_the_limit_the_weakest_are_left_out_with_a_warning():
    stations = [Station("bpsk31", 500 + 400 * n, f"station number {n}", 4 * n) for n in range(5)]
    events = skim(audio(stations, 8), most_signals=3)
    assert heard(events) == exactly(stations[2:])
    assert [event.fields for event in events if event.mode == "skim"] == [{"left_out": 2}]


def test_the_events_are_the_same_however_the_input_is_cut_up():
    samples = audio(PAIR, 11)
    assert skim(samples) == skim(samples, chunk=997) != []


@pytest.mark.parametrize("scale", [1e-9, 1e6])
def test_the_input_level_does_not_matter(scale):
    assert heard(skim(scale * audio(PAIR, 11))) == exactly(PAIR)


@pytest.mark.parametrize("fault", [np.nan, np.inf, 0, 1e38, 1e9])
def test_it_recovers_from_faulty_samples(fault):
    samples = np.concatenate(
        [audio([], 2, seed=1), np.full(RATE, fault), audio([], 1), audio(PAIR, 11)]
    )
    assert heard(skim(samples.astype(np.float32))) == exactly(PAIR)


def test_cohpsk_hram8_and_packet_are_recognised_in_audio_and_not_taken_for_anything_else():
    voice = cohpsk_overs.on_air(cohpsk_overs.random_frames(100))
    text, frame = "Nine tones, de G4ABC, and not one of them is Morse. " * 8, "N0CALL>APRS:>Hello"
    burst = resample_poly(sent(packet.Modulator(), frame), RATE, packet.MODULATOR_RATE)
    overs = [40 * over for over in (voice, sent(Hram8Modulator(), text), burst)]
    samples = np.concatenate([np.pad(over, RATE) for over in overs])
    beside = Station("morse", 2700, CALL, 10, start=2)
    events = skim(samples + audio([beside], 40)[: len(samples)])
    assert heard(events) == [
        ("hram8", pytest.approx(110, abs=2), text),
        ("cohpsk", pytest.approx(1500, abs=5), ""),
        ("packet", 1700, frame),
        *exactly([beside]),
    ]


@pytest.mark.parametrize("centre", [98e6, None])
def test_every_fm_station_is_listed_with_its_name(centre):
    rng, rate = np.random.default_rng(6), 1_024_000
    planted = {-300e3: ("ONE", 40), -100e3: ("TWO", 8), 250e3: (None, 10)}
    samples = noise(3 * rate, rng)
    for hz, (name, level) in planted.items():
        samples += level * mistune(broadcast(name, 3, rate, rng), rate, hz)
    events = skim(samples, rate, centre=centre)
    assert heard(events) == [
        ("rds" if name else "wfm", pytest.approx(hz, abs=500), f"{name}\n" if name else "")
        for hz, (name, _) in planted.items()
    ]
    assert {event.fields.get("name") for event in events} == {"ONE", "TWO", None}
