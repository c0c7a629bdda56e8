import Levenshtein
import numpy as np
import pytest
from gnuradio.modemkit.events import Kind
from gnuradio.modemkit.io.demo_speech import demo_speech
from gnuradio.modemkit.modems.hram8.demodulator import Demodulator
from gnuradio.modemkit.modems.hram8.modulator import Modulator
from scipy.signal import resample_poly
from support.hram8_air import RATE, loudspeaker, on_air, room
from support.hram8_published import modulate

SPAN = 144  # samples in a character
TIME = np.arange(8 * RATE) / RATE


@pytest.fixture
def rng():
    return np.random.default_rng(8)


def events_of(*pieces, **settings):
    demodulator = Demodulator(**settings)
    return [e for piece in pieces for e in demodulator.process(piece)] + demodulator.finish()


def heard(audio, **settings):
    return b"".join(event.data for event in events_of(audio, **settings))


def heard_with_doubts(audio):
    pieces = [event for event in events_of(audio) if event.kind == Kind.DATA]
    doubts = [i in e.fields.get("doubtful", ()) for e in pieces for i in range(len(e.data))]
    return np.frombuffer(b"".join(event.data for event in pieces), np.uint8), np.array(doubts)


def framed(data):
    modulator = Modulator(frame_sync=True)
    modulator.queue(data)
    return np.concatenate([modulator.pull(False) for _ in range(0, len(data), 32)])


@pytest.mark.parametrize("length", [1, 2, 3, 5, 17, 32, 33, 100, 700])
def test_random_bytes_come_back_wherever_they_start(length, rng):
    for delay in (0, *rng.integers(1, 3000, 3)):
        data = rng.bytes(length)
        assert heard(np.pad(modulate(data), (delay, 0))) == data


@pytest.mark.parametrize(
    "data", [bytes(50), b"\xff" * 50, b"\0\xff" * 25, b"a" * 50, bytes(20) + b"text" * 9 + bytes(9)]
)
def test_repeats_and_bytes_that_differ_only_in_level(data, rng):
    assert heard(on_air(modulate(data), 14, rng)) == data


@pytest.mark.parametrize(
    ("snr_db", "path"),
    [
        (4.5, {}),
        (4.5, {"hz": -20, "ppm": 500}),
        (4.5, {"hz": 30, "ppm": -2000}),
        (5.5, {"drift_hz_per_s": 0.3}),
        (7, {"through": loudspeaker}),
        (12, {"through": room}),
    ],
)
def test_a_weak_signal_has_under_one_error_in_a_hundred(snr_db, path, rng):
    data = rng.bytes(2000)
    assert Levenshtein.distance(heard(on_air(modulate(data), snr_db, rng, **path)), data) < 20


@pytest.mark.parametrize("rate", [11025, 44100, 48000])
def test_the_senders_sample_rate_is_found(rate, rng):
    data = rng.bytes(300)
    events = events_of(on_air(resample_poly(modulate(data, rate), RATE, rate), 12, rng, hz=7))
    assert b"".join(event.data for event in events) == data
    *_, last, lost = (event for event in events if event.kind == Kind.STATUS)
    assert last.fields["baud"] == pytest.approx(rate / (rate // 110 * 2), abs=0.02)
    assert last.fields["offset"] == pytest.approx(7, abs=0.3)
    assert last.snr == pytest.approx(12, abs=1.5)
    assert last.fields["sync"] and not lost.fields["sync"]


@pytest.mark.parametrize(("base", "ratio"), [(50, 4), (173, 2), (220, 8), (300, 4)])
def test_other_base_frequencies_and_ratios(base, ratio, rng):
    data = rng.bytes(200)
    audio = on_air(modulate(data, RATE, base, ratio), 25, rng)
    assert heard(audio, base=base, ratio=ratio) == data


def test_the_result_does_not_depend_on_how_the_input_is_cut(rng):
    audio = on_air(modulate(rng.bytes(150)), 4, rng, hz=9)
    cuts = np.sort([*rng.integers(0, len(audio), 60), *range(9000, 9300)])
    assert events_of(*np.split(audio, cuts)) == events_of(audio) != []


@pytest.mark.parametrize("gain", [1e-20, -1, 1e20])
def test_level_and_polarity_do_not_matter(gain, rng):
    data = rng.bytes(80)
    assert heard(gain * on_air(modulate(data), 12, rng)) == data


def test_parity_stands_in_for_a_tone_under_a_carrier(rng):
    data = rng.bytes(400)
    audio = on_air(modulate(data), 15, rng)
    carrier = 1000 * np.sin(2 * np.pi * 443 * np.arange(len(audio)) / RATE)
    assert Levenshtein.distance(heard(audio + carrier), data) <= 4


def test_most_errors_are_among_the_characters_in_doubt(rng):
    data = rng.bytes(2000)
    received, doubts = heard_with_doubts(on_air(modulate(data), 3, rng))
    wrong = received[:2000] != np.frombuffer(data, np.uint8)
    assert doubts[:2000][wrong].mean() > 0.7
    assert doubts.mean() < 0.25


def test_messages_that_follow_closely_are_all_read(rng):
    messages = [rng.bytes(count) for count in (41, 7, 90, 12, 64, 35)]
    pauses = 0, 2 * SPAN, 1000, 777, 0, 30 * SPAN
    bursts = [np.pad(modulate(m), (pause, 0)) for m, pause in zip(messages, pauses, strict=True)]
    assert heard(on_air(np.concatenate(bursts), 20, rng)) == b"".join(messages)


FAULTS = {
    "NaN": lambda rest: np.r_[np.full(500, np.nan), rest[500:]],
    "infinity": lambda rest: np.r_[np.inf, -np.inf, rest[2:]],
    "zeros": lambda rest: np.r_[np.zeros(3 * RATE + 5), rest],
    "a click": lambda rest: np.r_[1e12, rest[1:]],
    "clipping": lambda rest: np.r_[(100 * rest[:600]).clip(-32768, 32767), rest[600:]],
    "a few samples dropped": lambda rest: rest[5:],
    "half a character dropped": lambda rest: rest[SPAN // 2 :],
    "a character dropped": lambda rest: rest[SPAN:],
    "turned down": lambda rest: rest / 4,
    "turned up": lambda rest: rest * 4,
    "turned over": lambda rest: -rest,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_costs_only_the_characters_near_it(fault, rng):
    data = rng.bytes(300)
    before, rest = np.split(on_air(modulate(data), 15, rng), [25_000])
    assert Levenshtein.distance(heard(np.r_[before, FAULTS[fault](rest)]), data) <= 8


def harmonics(hz):
    return sum(np.sin(2 * np.pi * hz * number * TIME) for number in range(1, 20))


NOT_HRAM8 = {
    "silence": lambda rng: 0 * TIME,
    "noise": lambda rng: rng.standard_normal(60 * RATE),
    "clicks": lambda rng: (rng.random(30 * RATE) < 0.002) * 1.0,
    "a carrier": lambda rng: np.sin(2 * np.pi * 440 * TIME),
    "keying": lambda rng: np.sin(2 * np.pi * 660 * TIME) * np.repeat(rng.random(400) < 0.5, 160),
    "hum at 50 Hz": lambda rng: harmonics(50),
    "hum at 60 Hz": lambda rng: harmonics(60),
    "a buzz on the very tones": lambda rng: harmonics(110) + rng.standard_normal(len(TIME)),
    "speech": lambda rng: np.asarray(demo_speech()),
}


@pytest.mark.parametrize("sound", NOT_HRAM8)
def test_nothing_comes_of_other_sounds(sound, rng):
    assert events_of(NOT_HRAM8[sound](rng)) == []


def test_sync_characters_are_found_and_taken_out(rng):
    data = bytes(range(256)) + rng.bytes(45)
    events = events_of(on_air(framed(data), 10, rng, hz=15))
    assert b"".join(event.data for event in events) == data
    assert any(event.fields.get("framed") for event in events)


@pytest.mark.parametrize("is_cut_out", [False, True])
@pytest.mark.parametrize(("first", "count"), [(110, 2), (105.3, 9.4), (130, 5), (120.5, 100.2)])
def test_with_sync_characters_a_dropout_damages_only_its_own_frames(first, count, is_cut_out, rng):
    data = rng.bytes(12 * 32)
    audio, gap = framed(data), slice(round(first * SPAN), round((first + count) * SPAN))
    audio[gap] = 0
    received, doubts = heard_with_doubts(
        on_air(np.delete(audio, gap) if is_cut_out else audio, 15, rng)
    )
    assert len(received) == len(data)
    damaged = set(np.flatnonzero(received != np.frombuffer(data, np.uint8)) // 32)
    assert damaged <= set(range(int(first // 33), int((first + count) // 33) + 1))
    assert doubts.any()


def test_nothing_is_filled_in_between_framed_transmissions(rng):
    first, second = rng.bytes(100), rng.bytes(70)
    audio = np.concatenate([on_air(framed(data), 15, rng) for data in (first, second)])
    assert heard(audio) == first + second


def test_frames_keep_their_places_while_their_numbers_wrap_round(rng):
    data = rng.bytes(75 * 32)
    received = heard(np.delete(framed(data), slice(68 * 33 * SPAN + 900, 71 * 33 * SPAN + 500)))
    assert len(received) == len(data)
    assert received[: 68 * 32] == data[: 68 * 32] and received[72 * 32 :] == data[72 * 32 :]
