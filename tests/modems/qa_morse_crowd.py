"""One decoder of the skimmer's, among neighbours, key clicks and static."""

import numpy as np
import pytest
from gnuradio.modemkit.modems.morse.decoder import RETUNING_STEP_HZ, SAMPLE_RATE, Decoder
from scipy.signal import resample_poly
from support import channel
from support.morse_air import RATE, Operator
from support.poor_radios import bent, seconds_of

CALL = "CQ TEST N1XQZ N1XQZ"
SECONDS = 10


@pytest.fixture(params=[1, 2])
def rng(request):
    return np.random.default_rng(request.param)


def keyed(text, hz, snr_db, wpm, rng, start=1.0):
    signal = 10 ** (snr_db / 20) * Operator(wpm, hz).send(text, rng)
    return np.pad(signal, (round(start * RATE), SECONDS * RATE))[: SECONDS * RATE]


def neighbour(hz, snr_db, rng):
    return keyed("K2YJB 5NN 14 TU K4WVC " * 2, hz, snr_db, 27, rng, 0.3)


def narrowed(signal, rng):
    noisy = channel.add_noise(signal, RATE, 0, 2500, rng, power=1)
    return resample_poly(noisy, SAMPLE_RATE, RATE, window=("kaiser", 9)).astype(np.complex64)


def text_of(events):
    return "".join(event.text for event in events)


def events_of(*pieces):
    decoder = Decoder(reach_hz=20, in_crowd=True)
    return [event for piece in pieces for event in decoder.process(piece)] + decoder.finish()


@pytest.mark.parametrize(("hz", "stronger_db"), [(45, 15), (-70, 30), (150, 40)])
def test_a_much_stronger_neighbour_is_cancelled(hz, stronger_db, rng):
    signal = keyed(CALL, 0, 3, 32, rng) + neighbour(hz, 3 + stronger_db, rng)
    assert text_of(events_of(narrowed(signal, rng))) == CALL


def test_the_clicks_of_a_hard_keyed_signal_outside_the_channel_are_blanked(rng):
    soft = neighbour(-400, 0, rng)
    hard = 150 * np.where(abs(soft) > 0.5, np.exp(1j * np.angle(soft)), 0)
    assert text_of(events_of(narrowed(keyed(CALL, 0, 0, 32, rng) + hard, rng))) == CALL


def test_crashes_of_static_take_no_dits(rng):
    signal = keyed(CALL, 0, 6, 32, rng)
    decays = np.exp(-(seconds_of(signal) % 0.31) / 0.01)
    static = channel.add_noise(0 * signal, RATE, -25, 2500, rng, power=1) * decays
    assert text_of(events_of(narrowed(signal + static, rng))) == CALL


@pytest.mark.parametrize("hz", [40, 100])
def test_what_is_left_of_a_chirping_neighbour_is_not_read(hz, rng):
    signal = neighbour(hz, 40, rng)
    times = seconds_of(signal)
    since_key_down = times - np.maximum.accumulate(times * (abs(signal) < 1))
    assert not events_of(narrowed(bent(signal, 8 * np.exp(-since_key_down / 0.03)), rng))


def test_each_character_has_the_pitch_of_its_own_sender(rng):
    signal = keyed("TEST N1XQZ", -6, 15, 30, rng) + keyed("K2YJB", 8, 15, 30, rng, 5.3)
    pitches = [event.freq for event in events_of(narrowed(signal, rng)) if event.text]
    assert pitches == pytest.approx([-6] * 9 + [8] * 5, abs=4)


@pytest.mark.parametrize("spare", [0, 130, 260, 390])
def test_the_last_character_is_read_wherever_in_a_block_the_input_ends(spare):
    rng = np.random.default_rng(spare)
    signal = np.pad(10 * Operator(30, 0).send("TEST N1XQZ", rng), (RATE + 16 * spare, 160))
    events = events_of(*np.array_split(narrowed(signal, rng), 7))
    assert text_of(events) == "TEST N1XQZ"
    assert events[-1].time == pytest.approx(len(signal) / RATE, abs=0.15)


def test_it_can_be_retuned_in_mid_block(rng):
    before, after = np.split(narrowed(keyed(CALL, 12, 10, 32, rng), rng), [2100])
    decoder = Decoder(reach_hz=20, in_crowd=True)
    events = decoder.process(before)
    decoder.retune(1)
    events += decoder.process(channel.mistune(after, SAMPLE_RATE, -RETUNING_STEP_HZ))
    assert text_of(events + decoder.finish()) == CALL


@pytest.mark.parametrize("fault", [np.nan, np.inf, 1e12, 0])
def test_it_recovers_from_faulty_samples(fault):
    rng = np.random.default_rng(0)
    samples = narrowed(keyed(CALL, 0, 10, 32, rng) + neighbour(70, 30, rng), rng)
    faults = np.full(700, fault, np.complex64)
    assert text_of(events_of(samples[:300], faults, samples[:400], samples)).endswith(CALL)
