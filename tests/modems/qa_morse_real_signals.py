"""Imperfect transmitters, paths and receivers, and signals that are not Morse."""

import numpy as np
import pytest
from gnuradio.modemkit.io.demo_speech import demo_speech
from support import channel
from support.morse_air import (
    RATE,
    Operator,
    error_rate,
    events_of,
    first_text_delay,
    in_noise,
    random_text,
    read,
    silence,
)
from support.poor_radios import bent, seconds_of

CALL = "CQ DE N0CALL K"


@pytest.fixture
def rng():
    return np.random.default_rng(2)


def narrow_noise(count, width_hz, rng):
    return channel.fade(np.ones(count), RATE, channel.Path(0, width_hz), rng)


def through_filter(audio, low, high):
    hz = np.fft.rfftfreq(len(audio), 1 / RATE)
    return np.fft.irfft(np.fft.rfft(audio) * ((low < hz) & (hz < high)), len(audio))


def through_agc(audio, decay_db_a_second):
    decay = decay_db_a_second * seconds_of(audio)
    level = np.maximum.accumulate(20 * np.log10(np.abs(audio) + 1e-9) + decay) - decay
    return audio / 10 ** (level / 20)


@pytest.mark.parametrize(("wander_hz", "snr_db"), [(1, 15), (4, 15), (1, -7), (8, 0)])
def test_a_wandering_pitch_does_not_split_dahs(wander_hz, snr_db, rng):
    signal = Operator(11).send(CALL, rng)
    hz = wander_hz * np.sqrt(2) * narrow_noise(len(signal), 3, rng).real
    assert read(in_noise(bent(signal, hz), snr_db, rng)) == CALL


def test_an_oscillator_that_settles_during_the_first_letter(rng):
    signal = Operator(13).send(CALL, rng)
    assert read(in_noise(bent(signal, 25 * np.exp(-seconds_of(signal) / 0.4)), 5, rng)) == CALL


@pytest.mark.parametrize("tone", [0, 1500])
def test_a_satellite_is_followed_far_beyond_its_channel(tone, rng):
    text = random_text(8, rng)
    signal = Operator(18, 1500).send(text, rng)
    key = np.abs(signal)
    chirp = 30 * (key - np.convolve(key, np.ones(300) / 300)[: len(key)])
    doppler = -30 * seconds_of(signal)
    events = events_of(in_noise(bent(signal, chirp + doppler), 8, rng), tone=tone)
    assert "".join(event.text for event in events) == text
    assert events[-1].freq == pytest.approx(1500 + doppler[-1], abs=40)


@pytest.mark.parametrize("width_hz", [100, 200])
def test_aurora(width_hz, rng):
    signal = Operator(16, 900).send(CALL, rng)
    assert read(in_noise(signal * narrow_noise(len(signal), width_hz, rng), 20, rng)) == CALL


@pytest.mark.parametrize(("snr_db", "limit"), [(30, 0.02), (0, 0.12)])
def test_fast_fading(snr_db, limit, rng):
    text = random_text(30, rng)
    signal = Operator(24, unevenness=0.05).send(text, rng)
    audio = in_noise(signal * narrow_noise(len(signal), 3, rng), snr_db, rng)
    assert error_rate(text, read(audio)) < limit


def test_noise_that_an_agc_lifts_in_a_pause_is_not_read(rng):
    over = Operator(17).send(CALL, rng)
    audio = in_noise(np.concatenate([over, silence(4), over, silence(4)]), 10, rng)
    assert read(through_agc(through_filter(audio, 550, 850), 60)) == f"{CALL} {CALL}"


def shift_keyed(hz, seconds_each):
    steps = np.repeat(hz, round(seconds_each * RATE))
    return bent(np.ones(len(steps)), steps)


def humps(rng):
    return sum(bent(narrow_noise(20 * RATE, 12, rng), hz) for hz in (700, 745, 800)), -4


def slow_tones(rng):
    signals = (shift_keyed(hz + 6.25 * rng.integers(0, 8, 79), 0.16) for hz in (600, 630, 1100))
    return sum(each * narrow_noise(len(each), 0.5, rng) for each in signals), 5


def quick_tones(rng):
    return shift_keyed(900 + 15.625 * rng.integers(0, 16, 240), 0.064), 10


def weak_teleprinter(rng):
    halves = [[0, 0, *np.repeat(rng.integers(0, 2, 5), 2), 1, 1, 1] for _ in range(120)]
    signal = shift_keyed(900 + 170 * np.ravel(halves), 0.011)
    return channel.fade(signal, RATE, channel.MODERATE, rng), -4


def idling_teleprinter(rng):
    return shift_keyed(900 + 450 * np.tile([0, 0, 1, 0, 1, 1, 1], 100), 0.02), 10


def picture(rng):
    line = np.concatenate([[1200], np.repeat([1500, 2300, 1900, 2300], 7)])
    return shift_keyed(np.tile(line, 80), 0.005), 10


def speech(rng):
    samples = demo_speech()
    return samples / samples.std(), 10


@pytest.mark.parametrize(
    "make", [humps, slow_tones, quick_tones, weak_teleprinter, idling_teleprinter, picture, speech]
)
def test_what_is_not_morse_prints_nothing(make, rng):
    assert read(in_noise(*make(rng), rng)) == ""


def test_a_beacon_that_keys_by_shifting_its_frequency_is_still_read(rng):
    key = np.abs(Operator(14).send(CALL, rng)) > 0.5
    assert read(in_noise(bent(np.ones(len(key)), 700 - 170 * ~key), 10, rng), tone=700) == CALL


@pytest.mark.parametrize("text", ["TU", "5NN"])
def test_a_short_clean_over_is_enough(text, rng):
    assert read(in_noise(Operator(28).send(text, rng), 0, rng)) == text


def test_a_weak_bystander_gives_way_to_every_strong_over(rng):
    overs = ["N0CALL TEST", "N0CALL 5NN 14"]
    parts = [(silence(12), Operator(30).send(over, rng)) for over in overs]
    signal = np.concatenate([piece for pair in parts for piece in pair])
    bystander = np.resize(Operator(25, 1100).send("W1AW " * 20, rng), len(signal))
    text = read(in_noise(signal + bystander / 10, 15, rng))
    assert text.startswith("W1AW")
    assert [text.count(over) for over in overs] == [1, 1]


def test_an_answer_that_begins_a_little_early_keeps_its_first_letter(rng):
    call, answer = Operator().send(CALL, rng), Operator(24, 1000).send("W1AW W1AW", rng)
    start = len(call) - RATE // 4
    signal = np.pad(call, (0, len(answer))) + np.pad(answer, (start, RATE // 4))
    assert read(in_noise(signal, 10, rng)) == f"{CALL} W1AW W1AW"


@pytest.mark.parametrize("text", [CALL, "QRZ? DE N0CALL", "GM OM TNX", "I0L53"])
def test_the_first_characters_come_within_three_seconds(text, rng):
    assert first_text_delay(in_noise(Operator().send(text, rng), 10, rng)) < 3


def test_a_hurried_word_gap_is_found_where_the_words_agree(rng):
    def send(*pieces):
        operator = Operator(unevenness=0.14)
        hurried = silence(4.2 * 1.2 / operator.wpm)
        return np.concatenate([x for piece in pieces for x in (operator.send(piece, rng), hurried)])

    signal = send("GM OM UR RST 599 ES NAME IS", "THE SAME = CQ DE", "K2WI PSE K")
    text = "GM OM UR RST 599 ES NAME IS THE SAME = CQ DE K2WI PSE K"
    assert read(in_noise(signal, 10, rng)) == text
