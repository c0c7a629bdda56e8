"""The RDS demodulator, deframer and modulator."""

import numpy as np
import pytest
from gnuradio.modemkit.events import Kind
from gnuradio.modemkit.kernels.rds import Deframer, encode_group
from gnuradio.modemkit.modems.rds.decoder import Decoder
from gnuradio.modemkit.modems.rds.demodulator import Demodulator
from gnuradio.modemkit.modems.rds.modulator import SAMPLE_RATE, Modulator
from scipy import signal
from support import channel, poor_radios, rds_signals
from support.rds_signals import count_blocks, multiplex, random_groups

RATE = 171000
SENT = random_groups(30, np.random.default_rng(0))
SIGNAL = multiplex(SENT, RATE, np.random.default_rng(1), 12)


def events_in(pieces, rate=RATE):
    demodulator, decoder, events = Demodulator(rate), Decoder(hex=True), []
    for symbols in [*map(demodulator.process, pieces), demodulator.finish()]:
        events += decoder.process(symbols.soft, symbols.readings)
    return events + decoder.finish()


def groups_in(samples, rate=RATE):
    events = events_in([samples], rate)
    return rds_signals.from_hex(event.text for event in events if event.kind == Kind.FRAME)


def statuses_in(samples):
    return [event for event in events_in([samples]) if event.kind == Kind.STATUS]


def test_check_words_are_the_standards():
    blocks = encode_group(0xD3C2, 0x0408, 0xE0CD, 0x4142)
    assert [block & 0x3FF for block in blocks] == [0x328, 0x1EB, 0x1E9, 0x0CA]


@pytest.mark.parametrize(
    ("rate", "stereo", "ppm"),
    [(120000, True, 0), (171000, True, -300), (192000, False, 300), (441000.5, True, 0)],
)
def test_every_group_is_read_from_the_first_to_the_last(rate, stereo, ppm):
    samples = multiplex(SENT, rate, np.random.default_rng(2), 12, stereo, ppm)
    assert np.array_equal(groups_in(samples, rate), SENT)


@pytest.mark.parametrize("gain", [1e-9, -1, 3e7])
def test_level_and_polarity_do_not_matter(gain):
    assert np.array_equal(groups_in(gain * SIGNAL), SENT)


def test_a_capture_of_two_groups_is_enough():
    assert np.array_equal(groups_in(multiplex(SENT[:2], RATE, np.random.default_rng(3))), SENT[:2])


def test_the_result_does_not_depend_on_how_the_input_is_cut():
    rng = np.random.default_rng(4)
    samples = multiplex(SENT, RATE, rng, 2)
    cuts = np.sort([*range(200), *rng.integers(0, len(samples), 300)])
    assert events_in(np.split(samples, cuts)) == events_in([samples])


def test_a_weak_signal_is_read_with_few_wrong_blocks():
    rng = np.random.default_rng(5)
    sent = random_groups(150, rng)
    right, wrong = count_blocks(sent, groups_in(multiplex(sent, RATE, rng, 2, ppm=50)))
    assert right > 0.94 * sent.size and wrong <= 3


def test_bursts_of_noise_cost_only_the_blocks_that_they_hit():
    rng = np.random.default_rng(6)
    is_hit = np.arange(len(SIGNAL)) % (RATE // 5) > 0.18 * RATE
    right, wrong = count_blocks(SENT, groups_in(SIGNAL + is_hit * rng.normal(0, 5, len(SIGNAL))))
    assert right > 0.75 * SENT.size and wrong == 0


@pytest.mark.parametrize("fault", [np.nan, np.inf, 0, 1e38, 1e8, 1e-30])
def test_decoding_resumes_after_bad_samples(fault):
    samples = np.concatenate([SIGNAL, np.full(RATE // 2, fault, np.float32), SIGNAL])
    right, wrong = count_blocks(SENT, groups_in(samples))
    assert right >= 2 * SENT.size - 8 and wrong == 0


@pytest.mark.parametrize("dropped", [1, 72, 144, 500, 26 * 144, 20000])
def test_dropped_samples_cost_few_other_blocks(dropped):
    right, wrong = count_blocks(SENT, groups_in(np.delete(SIGNAL, np.s_[RATE : RATE + dropped])))
    assert SENT.size - dropped // (26 * 144) - 5 <= right <= SENT.size and wrong == 0


def test_clipping_and_a_tone_on_the_subcarrier_are_borne():
    tone = 0.02 * np.sin(2 * np.pi / 3 * np.arange(len(SIGNAL)))
    right, wrong = count_blocks(SENT, groups_in(np.clip(SIGNAL + tone, -0.6, 0.6)))
    assert right >= SENT.size - 2 and wrong == 0


@pytest.mark.parametrize(
    "hz",
    [lambda time: 8 * np.sin(2 * np.pi * time), lambda time: 6.0 * (time % 1 < 0.5)],
    ids=["wander", "jumps"],
)
def test_an_unsteady_subcarrier_is_followed(hz):
    turns = np.cumsum(hz(np.arange(len(SIGNAL)) / RATE)) / RATE
    shifted = (channel.analytic(SIGNAL) * np.exp(2j * np.pi * turns)).real
    assert np.array_equal(groups_in(shifted), SENT)


def test_a_sudden_fall_in_gain_costs_at_most_the_block_that_it_hits():
    right, wrong = count_blocks(SENT, groups_in(poor_radios.duck(SIGNAL, RATE)))
    assert right >= SENT.size - 1 and not wrong


@pytest.mark.parametrize("mode", poor_radios.OTHER_MODES)
def test_nothing_comes_of_another_mode_on_the_subcarrier(mode):
    sound = poor_radios.OTHER_MODES[mode](RATE / 18, np.random.default_rng(7))
    samples = signal.resample_poly(sound[: 2 * RATE // 18], 18, 1)
    assert not len(groups_in(samples * np.cos(2 * np.pi / 3 * np.arange(len(samples)))))


def test_long_runs_of_zeros_keep_their_timing():
    sent = np.tile([0x1000, 0, 0, 0], (40, 1))
    right, wrong = count_blocks(sent, groups_in(multiplex(sent, RATE, np.random.default_rng(7), 5)))
    assert right >= sent.size - 2 and wrong == 0


def test_a_word_that_is_expected_does_not_hide_its_successor():
    rng = np.random.default_rng(8)
    sent = np.tile([0xD3C2, 0x2000, 0x4142, 0x4344], (400, 1))
    sent[20::20, 3] = 0x4345
    soft = 8 * (rds_signals.symbols(sent) + rng.normal(0, 0.5, sent.size * 26 + 1))  # 3 dB
    groups = Deframer().process(soft)
    is_read = groups["confidences"] > 0
    assert np.array_equal(groups["words"][is_read], sent[: len(groups)][is_read])
    assert is_read[20::20, 3].sum() >= 15


def test_nothing_comes_of_noise_or_of_a_station_without_rds():
    rng = np.random.default_rng(9)
    noise = rng.normal(0, 0.01, 4 * RATE)
    for samples, pilot in (
        (noise, False),
        (noise + rds_signals.programme(4 * RATE, RATE, rng), True),
    ):
        (status,) = events_in([samples])
        assert status.fields == {
            "sync": False,
            "pilot": pilot,
            "subcarrier": False,
            "lost_percent": 100,
        }
    assert not len(Deframer().process(rng.normal(0, 5, 600 * 1187)))


def test_status_follows_the_signal():
    noise = np.random.default_rng(10).normal(0, 0.05, 4 * RATE)
    first, *_, last = statuses_in(np.concatenate([SIGNAL, noise]))
    assert first.fields == {"sync": True, "pilot": True, "subcarrier": True, "lost_percent": 0}
    assert first.snr == pytest.approx(12, abs=1) and first.time == pytest.approx(1, abs=0.01)
    assert not last.fields["sync"] and last.snr is None


def test_random_groups_survive_the_round_trip():
    modulator = Modulator()
    samples = np.concatenate([modulator.process(group) for group in SENT.tolist()])
    assert 0.95 < np.abs(samples).max() <= 1
    hz, powers = signal.welch(samples, SAMPLE_RATE, nperseg=4096)
    assert powers[abs(hz - 57e3) > 3e3].sum() < 1e-5 * powers.sum()
    noisy = channel.add_noise(samples, SAMPLE_RATE, 10, 1187.5, np.random.default_rng(11))
    assert np.array_equal(groups_in(noisy, SAMPLE_RATE), SENT)
