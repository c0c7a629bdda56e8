import numpy as np
import pytest
from gnuradio.modemkit.modems.cohpsk.modulator import Modulator
from gnuradio.modemkit.modems.cohpsk.scoring import count_errors
from scipy import signal
from support import channel, libcodec2
from support.cohpsk_overs import RATE, random_frames


def over(bits, **options):
    modulator = Modulator(**options)
    return np.concatenate([modulator.process(bits.ravel()), modulator.finish()])


def decibels(ratio):
    return 20 * np.log10(ratio)


@pytest.mark.parametrize("clip", [True, False])
def test_libcodec2_reads_to_the_last_frame_with_nothing_after_the_over(clip):
    bits = random_frames(40)
    assert bits[4:].tobytes() in libcodec2.demodulate(over(bits, clip=clip).real).tobytes()


def test_seven_carriers_are_libcodec2s_lower_group_moved_to_mid_band():
    bits = random_frames(60)
    moved = channel.mistune(over(bits, diversity=False), RATE, -393.75).real
    noisy = channel.add_noise(np.pad(moved, RATE), RATE, 40, 3000, np.random.default_rng(0))
    assert count_errors(bits[25:], libcodec2.demodulate(noisy)) <= 2


def test_clipper_lowers_the_crest_factor_and_keeps_peaks_at_half_scale():
    clipped, plain = (over(random_frames(250), clip=c).real[RATE:-RATE] for c in (True, False))
    assert decibels(np.max(np.abs(clipped)) / clipped.std()) == pytest.approx(8.1, abs=0.3)
    assert decibels(np.max(np.abs(plain)) / plain.std()) > 11
    assert 0.45 < np.max(np.abs(clipped)) <= 0.5


@pytest.mark.parametrize(("diversity", "low", "high"), [(True, 720, 2200), (False, 1110, 1860)])
def test_power_stays_in_its_band_on_the_upper_side(diversity, low, high):
    hz, power = signal.welch(
        over(random_frames(100), diversity=diversity), RATE, nperseg=2048, return_onesided=False
    )
    assert power[(low <= hz) & (hz <= high)].sum() > 0.99 * power.sum()


def test_output_does_not_depend_on_how_bits_arrive():
    bits, modulator = random_frames(20).ravel(), Modulator()
    cuts = np.sort(np.random.default_rng(1).integers(0, len(bits), 60))
    pieces = [modulator.process(part) for part in np.split(bits, cuts)]
    assert np.concatenate([*pieces, modulator.finish()]) == pytest.approx(over(bits), abs=1e-6)


def test_a_part_frame_is_filled_with_zeros():
    bits = random_frames(5).ravel()
    assert over(bits[:-20]) == pytest.approx(over(np.append(bits[:-20], [0] * 20)), abs=1e-6)


def test_no_bits_make_no_signal():
    assert len(Modulator().finish()) == 0


def test_scoring_counts_wrong_bits_and_half_of_each_missing_frame():
    sent = random_frames(10)
    received = np.vstack([random_frames(2, seed=9), sent[:4], sent[5:]])
    received[3, :3] ^= 1
    assert count_errors(sent, received) == 3 + 28
