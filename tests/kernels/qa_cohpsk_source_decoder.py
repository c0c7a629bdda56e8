"""cohpsk's source decoder, on libcodec2's frames with the soft bits of a white-noise channel."""

import numpy as np
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.kernels.cohpsk import SourceDecoder
from gnuradio.modemkit.modems.cohpsk.speech_model import source_decoder
from support import libcodec2
from support.cohpsk_overs import random_frames
from support.intelligibility import stoi

SPOKEN = libcodec2.encode(np.round(modemkit.demo_speech() * 32767))  # not a voice of the model's
SIZES = 512, 512, 16, 64
SHAPE, LEVEL, PITCH = slice(0, 9), slice(18, 22), slice(22, 28)


def soft_bits(bits, snr_db, seed=0):
    mean = 4 * 10 ** ((snr_db + 4.56) / 10)  # four times Eb/N0
    return np.random.default_rng(seed).normal(mean * (2.0 * bits - 1), np.sqrt(2 * mean))


def decoded(soft, decoder=None):
    decoder = decoder or source_decoder()
    return np.concatenate([decoder.process(soft.ravel()), decoder.flush()]).reshape(-1, 28)


def values(frames, field):
    bits = frames[:, field]
    return bits @ 2 ** np.arange(bits.shape[1])[::-1]


def bits_of(value, count):
    return value >> np.arange(count)[::-1] & 1


def test_speech_is_as_intelligible_as_from_hard_decisions_with_2_db_more_signal():
    sent = np.tile(SPOKEN, (3, 1))
    clean = libcodec2.decode(sent)
    soft = stoi(clean, libcodec2.decode(decoded(soft_bits(sent, -4))))
    assert soft > stoi(clean, libcodec2.decode(soft_bits(sent, -2) > 0))


def test_levels_are_the_means_of_an_exact_forward_backward_pass():
    """With couplings of 1, and before it knows the speaker, a field is a hidden Markov model."""
    rng = np.random.default_rng(0)
    transitions = [rng.dirichlet(np.full(size, 0.5), size) * 0.99 + 0.01 / size for size in SIZES]
    priors = [np.full(size, 1 / size) for size in SIZES]
    couplings, codebooks = [np.ones((512, size)) for size in SIZES[1:]], np.zeros((2, 20, 512))
    decoder = SourceDecoder(priors, transitions, couplings, list(codebooks))
    every_level = np.array([bits_of(value, 4) for value in range(16)])
    for _ in range(20):
        soft = np.full((2, 28), 5.0)
        soft[:, LEVEL] = rng.normal(0, 1, (2, 4))
        first, second = np.exp(soft[:, LEVEL] @ every_level.T)
        joint = (priors[2] @ transitions[2] * first)[:, None] * transitions[2] * second
        means = np.array([joint.sum(axis=1), joint.sum(axis=0)]) @ np.arange(16) / joint.sum()
        assert values(decoded(soft, decoder), LEVEL) == pytest.approx(means, abs=0.6)
        decoder.restart()


def test_a_doubtful_bit_that_would_make_a_squawk_is_mended():
    steady = np.tile(SPOKEN[np.argmax(values(SPOKEN, LEVEL))], (12, 1))
    steady[:, LEVEL], steady[:, PITCH] = bits_of(4, 4), bits_of(26, 6)
    soft = 20 * (2.0 * steady - 1)
    soft[6, [SHAPE.start, LEVEL.start, PITCH.start]] *= -0.05
    assert np.array_equal(decoded(soft), steady)


def test_the_frame_that_follows_counts():
    frames = np.tile(SPOKEN[20], (2, 1))
    for pitch in (10, 42):
        frames[:, PITCH] = bits_of(pitch, 6)
        soft = 20 * (2.0 * frames - 1)
        soft[0, PITCH.start] = 0
        assert values(decoded(soft), PITCH)[0] == pitch


def test_sure_frames_pass_unchanged_however_unlike_speech():
    frames = random_frames(200).reshape(-1, 28)
    assert np.array_equal(decoded(soft_bits(frames, 8)), frames)


def test_hopeless_frames_are_faded_out_and_speech_returns_at_once():
    soft = soft_bits(SPOKEN, 10)
    soft[20:40] = soft_bits(SPOKEN[20:40], -35)
    frames = decoded(soft)
    assert values(SPOKEN[20:40], LEVEL).mean() > 6 and not values(frames[20:40], LEVEL).any()
    assert np.array_equal(frames[40:], SPOKEN[40:])


def test_one_frame_of_each_pair_waits_for_the_next_pair():
    decoder = source_decoder()
    counts = [len(decoder.process(pair)) for pair in soft_bits(random_frames(4), -4)]
    assert [*counts, len(decoder.flush()), len(decoder.flush())] == [28, 56, 56, 56, 28, 0]


def test_a_restart_forgets_the_speaker():
    decoder, soft = source_decoder(), soft_bits(SPOKEN[:41], -5)
    fresh = decoded(soft, decoder)
    decoder.restart()
    assert np.array_equal(decoded(soft, decoder), fresh)
    assert not np.array_equal(decoded(soft, decoder), fresh)


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 3e38, 1e-42, 0])
def test_recovers_from_bad_soft_bits(value):
    decoder, soft = source_decoder(), soft_bits(SPOKEN, 0)
    wanted = decoded(soft, decoder)
    decoder.restart()
    soft[5:10], soft[12, ::3] = value, value
    frames = decoded(soft, decoder)
    assert frames.max() == 1 and np.mean(np.all(frames == wanted, axis=1)[20:]) > 0.8


def test_part_of_a_frame_and_a_wrong_table_are_refused():
    with pytest.raises(ValueError, match="whole frames"):
        source_decoder().process(np.zeros(27))
    with pytest.raises(ValueError, match="wrong size"):
        SourceDecoder(*([np.ones(3)] * count for count in (4, 4, 3, 2)))
