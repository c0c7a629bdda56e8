import numpy as np
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.dsp.sinad import sinad_db as sinad_of_sound
from gnuradio.modemkit.errors import RefusalError
from scipy import signal
from support import channel
from support.graphs import run_block
from support.tones import level_and_residue, sinad_db, tone

RATE, SOUND_RATE, OFFSET = 96_000, 16_000, 20_000
PAIRS = {"am": {}, "nfm": {}, "ssb": {"sideband": "lower"}}


def send(mode, sound, chunk=None, **settings):
    transmitter = getattr(modemkit, f"{mode}_transmitter")(
        RATE, OFFSET, sound_rate=SOUND_RATE, **settings
    )
    return run_block(transmitter, sound.astype(np.float32), np.complex64, chunk=chunk).outputs[0]


def hear(mode, air, chunk=None, **settings):
    receiver = getattr(modemkit, f"{mode}_receiver")(
        RATE, OFFSET, sound_rate=SOUND_RATE, **settings
    )
    (sound,), events = run_block(receiver, air.astype(np.complex64), np.float32, chunk=chunk)
    return sound, events


def whistle(hz=1000, level=0.7, seconds=1.5):
    return level * tone(hz, SOUND_RATE, seconds).imag


def settled(sound):
    return sound[SOUND_RATE * 3 // 4 : SOUND_RATE * 5 // 4]


def audible_times(sound):
    # GNU Radio's resampler can leave a trace near -140 dB in the last samples of a stream.
    return np.flatnonzero(np.abs(sound) > 1e-5) / SOUND_RATE


def noise(seconds, seed=0):
    return np.random.default_rng(seed).normal(0, 0.01, round(2 * RATE * seconds)).view(complex)


@pytest.mark.parametrize("mode", PAIRS)
@pytest.mark.parametrize("strength", [1, 1e-4])
def test_a_tone_comes_back_clean_at_a_level_that_ignores_the_signals(mode, strength):
    air = send(mode, whistle(), **PAIRS[mode])
    sound, _ = hear(mode, strength * air, **PAIRS[mode])
    assert np.max(np.abs(air)) <= 1
    assert sinad_db(settled(sound), 1000, SOUND_RATE) > 40
    assert 0.3 < np.max(settled(sound)) < 0.55
    assert len(sound) >= len(whistle())


def test_sidebands_lie_on_their_own_side():
    for sideband, sign in (("upper", 1), ("lower", -1)):
        air = send("ssb", whistle(), sideband=sideband)[RATE // 2 : RATE]
        level, residue = level_and_residue(air, OFFSET + sign * 1000, RATE)
        assert residue < 1e-3 * level


def test_fm_has_its_deviation_its_pre_emphasis_and_a_limit():
    def deviation(sound):
        air = send("nfm", sound)[RATE // 2 : RATE]
        return np.max(np.angle(air[1:] * air[:-1].conj())) * RATE / (2 * np.pi) - OFFSET

    assert deviation(whistle(1000, 0.4)) == pytest.approx(1000, rel=0.03)
    assert deviation(whistle(2000, 0.4)) == pytest.approx(2000, rel=0.05)
    assert deviation(whistle(2500, 1)) < 1.3 * 2500


def test_fm_de_emphasis_makes_the_round_trip_flat():
    levels = [np.max(settled(hear("nfm", send("nfm", whistle(hz, 0.3)))[0])) for hz in (400, 2500)]
    assert levels == pytest.approx([0.15, 0.15], rel=0.1)


def test_fm_squelch_opens_by_itself_for_a_weak_carrier_and_not_for_noise():
    over = np.pad(send("nfm", whistle(seconds=1)), 2 * RATE)
    air = channel.add_noise(over, RATE, 9, 14_000, np.random.default_rng(0), power=0.72)
    sound, events = hear("nfm", air)
    heard = audible_times(sound)
    assert (heard[0], heard[-1]) == pytest.approx((2, 3.1), abs=0.1)
    assert [event.snr for event in events if event.snr][-1] == pytest.approx(9, abs=2)


def test_a_squelch_level_mutes_what_is_below_it():
    air = noise(3) + np.pad(0.1 * tone(OFFSET + 1000, RATE, 1), RATE)
    sound, events = hear("ssb", air, squelch=-30)
    heard = audible_times(sound)
    assert (heard[0], heard[-1]) == pytest.approx((1, 2.5), abs=0.1)
    assert max(event.fields["level"] for event in events) == pytest.approx(-20, abs=2)


def test_cw_gives_the_carrier_a_pitch_and_rejects_a_neighbour():
    air = 0.01 * tone(OFFSET, RATE, 1.5) + 0.3 * tone(OFFSET + 400, RATE, 1.5)
    assert sinad_db(settled(hear("cw", air, tone=600)[0]), 600, SOUND_RATE) > 35


@pytest.mark.parametrize("mode", PAIRS)
def test_receivers_recover_from_nan_infinity_and_zeros(mode):
    faults = np.concatenate([noise(0.1), [np.nan] * 99, [np.inf] * 99, np.zeros(RATE // 4)])
    sound, _ = hear(mode, np.concatenate([faults, send(mode, whistle())]))
    assert np.all(np.abs(sound) <= 2)
    assert sinad_db(sound[-SOUND_RATE * 3 // 4 : -SOUND_RATE // 4], 1000, SOUND_RATE) > 40


@pytest.mark.parametrize("mode", PAIRS)
def test_transmitters_send_silence_for_samples_that_are_no_sound(mode):
    faults = [np.nan, np.inf, -np.inf, 3e38]
    air, clean = (send(mode, np.insert(whistle(), 999, part)) for part in (faults, np.zeros(4)))
    length = len(whistle()) * RATE // SOUND_RATE
    np.testing.assert_allclose(air[:length], clean[:length], atol=1e-3)


@pytest.mark.parametrize("mode", PAIRS)
def test_neither_end_depends_on_how_its_input_is_cut(mode):
    sound = whistle(seconds=0.5)
    air, cut_air = (send(mode, sound, chunk)[: RATE // 2] for chunk in (None, 101))
    np.testing.assert_allclose(cut_air, air, atol=1e-3)
    heard, cut_heard = (hear(mode, air, chunk)[0][: len(sound)] for chunk in (None, 101))
    assert np.max(heard) > 0.3
    np.testing.assert_allclose(cut_heard, heard, atol=1e-3)


def test_a_bandwidth_out_of_range_is_refused():
    with pytest.raises(RefusalError, match="bandwidth must be 500 to 3000 Hz, not 6000"):
        modemkit.ssb_receiver(bandwidth=6000)


def test_the_demos_sinad_forgives_delay_and_filtering_but_not_noise():
    rng = np.random.default_rng(0)
    sent = rng.normal(0, 1, 100_000)
    heard = np.pad(signal.lfilter([0.6, 0.8], 1, sent), 777)
    assert sinad_of_sound(sent, heard + rng.normal(0, 0.1, len(heard))) == pytest.approx(
        20, abs=0.5
    )
    assert sinad_of_sound(sent, rng.normal(0, 1, len(heard))) < -10
