"""The cohpsk kernel, listening to libcodec2's transmitter."""

import numpy as np
import pytest
from gnuradio.modemkit import demo_speech
from gnuradio.modemkit.kernels.cohpsk import Demodulator
from gnuradio.modemkit.modems.cohpsk import waveform
from gnuradio.modemkit.modems.cohpsk.modulator import Modulator
from gnuradio.modemkit.modems.cohpsk.scoring import count_errors
from scipy.signal import butter, lfilter
from scipy.special import erfc
from support import channel, libcodec2, poor_radios

RATE = waveform.SAMPLE_RATE
FRAME = waveform.SAMPLES_PER_FRAME
PAUSE = 5000  # samples of noise around an over
BITS = np.random.default_rng(0).integers(0, 2, (500, waveform.BITS_PER_FRAME), np.uint8)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def over(bits, offset_hz=0):
    """Complex, with audio of unit power. libcodec2 cuts its last frame off, so it gets a spare."""
    audio = libcodec2.modulate(np.vstack([bits, BITS[-1]]))
    return channel.mistune(channel.analytic(audio / audio.std()), RATE, offset_hz)


def on_air(signal, snr_db, rng):
    return channel.add_noise(np.pad(signal.real, PAUSE), RATE, snr_db, 3000, rng, power=1)


def tone(hz, length):
    return np.sqrt(2) * np.cos(2 * np.pi * hz * np.arange(length) / RATE)


def receive(samples, diversity=True):
    demodulator = Demodulator(diversity)
    return np.concatenate([demodulator.process(samples), demodulator.flush()])


def bits_of(frames):
    return (frames["soft_bits"] > 0).astype(np.uint8)


def error_rate(sent, frames):
    return count_errors(sent, bits_of(frames)) / sent.size


def ideal_error_rate(snr_db):
    """Coherent QPSK with a known channel. Data rows carry 1050 bit/s."""
    return erfc(np.sqrt(10 ** (snr_db / 10) * 3000 / 1050)) / 2


# Sensitivity


def test_white_noise_costs_little_more_than_theory(rng):
    frames = receive(on_air(over(BITS, 3), -2, rng))
    assert error_rate(BITS, frames) < ideal_error_rate(-2.3)


@pytest.mark.parametrize("path", [channel.MODERATE, channel.DISTURBED])
def test_fading_gives_fewer_errors_than_libcodec2_with_more_signal(path, rng):
    faded = channel.fade(over(BITS), RATE, path, rng)
    theirs = count_errors(BITS, libcodec2.demodulate(on_air(faded, 4.5, rng))) / BITS.size
    frames = receive(on_air(faded, 3, rng))
    assert error_rate(BITS, frames) < theirs
    assert frames["first"].sum() == 1


def test_flutter_is_followed(rng):
    faded = channel.fade(over(BITS[:200]), RATE, channel.Path(1e-3, 4), rng)
    assert error_rate(BITS[:200], receive(on_air(faded, 15, rng))) < 0.005


@pytest.mark.parametrize(("ppm", "drift"), [(1000, -0.5), (-2000, 2)])
def test_drift_and_a_wrong_clock_cost_little(ppm, drift, rng):
    signal = channel.mistune(channel.clock_error(over(BITS), ppm), RATE, -30, drift)
    assert error_rate(BITS, receive(on_air(signal, -1, rng))) < ideal_error_rate(-1.5)


def test_seven_carriers_do_as_well_in_white_noise(rng):
    modulator = Modulator(diversity=False)
    signal = np.concatenate([modulator.process(BITS.ravel()), modulator.finish()])
    signal = channel.mistune(signal / signal.real.std(), RATE, 140)
    frames = receive(on_air(signal, -1, rng), diversity=False)
    assert error_rate(BITS, frames) < ideal_error_rate(-1.4)


# Finding an over, and letting it go


@pytest.mark.parametrize("offset_hz", [-175, -107, -6.25, 0, 12.5, 43, 150])
def test_short_over_is_read_whole_and_its_mistuning_measured(offset_hz, rng):
    frames = receive(on_air(over(BITS[:6], offset_hz), 10, rng))
    assert np.array_equal(bits_of(frames), BITS[:6])
    assert frames["first"].tolist() == [True] + 5 * [False]
    assert frames["offset_hz"] == pytest.approx(offset_hz, abs=0.5)


def test_weak_over_is_read_from_its_first_frame(rng):
    frames = receive(on_air(over(BITS[:25], 20), -4, rng))
    assert frames["time"][0] == pytest.approx(PAUSE / RATE, abs=0.01)
    assert error_rate(BITS[:25], frames) < 0.09


def test_over_that_fills_the_input_is_read_whole():
    assert np.array_equal(bits_of(receive(over(BITS[:10]))), BITS[:10])


@pytest.mark.parametrize(("offset_hz", "gap", "gain"), [(12.5, 0, 1), (0, 300, 1), (-107, 50, 5)])
def test_station_that_answers_at_once_is_followed(offset_hz, gap, gain, rng):
    both = np.concatenate([over(BITS[:60]), np.zeros(gap), gain * over(BITS[60:90], offset_hz)])
    frames = receive(on_air(both, 10, rng))
    assert error_rate(BITS[:90], frames) < 0.002
    assert frames["first"].sum() == 2
    assert np.all(np.diff(frames["time"]) > 0.04)


def test_repeated_frame_does_not_leave_it_on_a_false_lock(rng):
    for frame in BITS[:40]:
        joined_late = over(np.tile(frame, (25, 1)), rng.uniform(-150, 150))[rng.integers(FRAME) :]
        assert np.all(bits_of(receive(on_air(joined_late, 25, rng)))[-12:-1] == frame)


def test_short_fade_leaves_no_gap(rng):
    signal = over(BITS[:60])
    signal[30 * FRAME : 32 * FRAME] *= 0.03
    frames = receive(on_air(signal, 10, rng))
    assert len(frames) == 60
    assert frames["first"].sum() == 1


@pytest.mark.parametrize("afterwards", ["noise", "zeros", "carrier"])
def test_sync_ends_with_the_over(afterwards, rng):
    audio = on_air(over(BITS[:30]), 10, rng)
    if afterwards == "zeros":
        audio[-PAUSE:] = 0
    if afterwards == "carrier":
        audio += tone(986.4, len(audio))
    demodulator = Demodulator()
    during = demodulator.process(audio[:-PAUSE])
    assert demodulator.in_sync
    assert len(during) + len(demodulator.process(audio[-PAUSE:])) == 30
    assert not demodulator.in_sync


def test_flush_drops_sync_and_the_clock_runs_on(rng):
    signal = over(BITS[:10])[:-7]
    demodulator = Demodulator()
    for repeat in range(2):
        frames = np.concatenate([demodulator.process(signal), demodulator.flush()])
        assert not demodulator.in_sync
        assert np.array_equal(bits_of(frames), BITS[:10])
        expected = (repeat * len(signal) + FRAME * np.arange(10)) / RATE
        assert frames["time"] == pytest.approx(expected, abs=0.004)
    assert len(demodulator.flush()) == 0


def test_frames_come_out_within_a_third_of_a_second(rng):
    audio = on_air(over(BITS[:40]), 3, rng)
    demodulator = Demodulator()
    delays = [
        (start + 80 - FRAME) / RATE - frame["time"]
        for start in range(0, len(audio), 80)
        for frame in demodulator.process(audio[start : start + 80])
    ]
    assert len(delays) == 40
    assert max(delays[5:]) < 1 / 3


def test_a_frame_is_marked_unless_the_next_comes_on_time(rng):
    signal = channel.fade(over(BITS[:200]), RATE, channel.MODERATE, rng)
    audio = np.pad(on_air(signal, -5, rng), (0, RATE))
    demodulator = Demodulator()
    arrivals = [
        (start, frame["before_pause"])
        for start in range(0, len(audio), FRAME // 4)
        for frame in demodulator.process(audio[start : start + FRAME // 4])
    ]
    starts, is_marked = np.transpose(arrivals)
    is_late = np.diff(starts, append=np.inf) > 1.25 * FRAME
    assert is_late.sum() >= 2 and is_marked[is_late].all()
    assert is_marked.mean() < 0.1


# Staying silent


@pytest.mark.parametrize("diversity", [True, False])
def test_silent_on_noise_of_any_colour(diversity, rng):
    noise = rng.standard_normal(300 * RATE)
    crashes = np.repeat(np.exp(2 * rng.standard_normal(len(noise) // 400)), 400)
    for audio in (noise, lfilter([1], [1, -0.98], noise), noise * crashes):
        assert len(receive(audio, diversity)) == 0


@pytest.mark.parametrize("diversity", [True, False])
def test_silent_on_carriers_and_buzz(diversity, rng):
    time = np.arange(2 * RATE) / RATE
    carriers = [tone(hz, len(time)) for hz in rng.uniform(600, 2400, 20)]
    sawteeth = [hz * time % 1 for hz in (50, 60, 75, 95, 100, 107, 120)]
    assert len(receive(np.concatenate(carriers + sawteeth), diversity)) == 0


@pytest.mark.parametrize("name", ["speech", *libcodec2.OTHER_FREEDV_MODES])
def test_silent_on_speech_and_other_freedv_modes(name):
    audio = np.tile(demo_speech() * 32767, 4).astype(np.int16)
    if name != "speech":
        audio = libcodec2.modulate_in_another_mode(name, audio)
    assert audio.any()
    assert len(receive(audio)) == 0


@pytest.mark.parametrize("mode", poor_radios.OTHER_MODES)
def test_silent_on_other_modes(mode, rng):
    assert not len(receive(on_air(poor_radios.OTHER_MODES[mode](RATE, rng), 20, rng)))


def test_silent_on_signals_that_it_could_only_misread(rng):
    signal = over(BITS[:50])
    mirrored = [channel.mistune(signal.conj(), RATE, hz) for hz in (2920, 3000)]
    out_of_range = [channel.mistune(signal, RATE, hz) for hz in (-260, 230, 320)]
    for each in mirrored + out_of_range:
        assert len(receive(on_air(each, 15, rng))) == 0


# Faults in the receiver, and interference


@pytest.mark.parametrize("level", [1e-5, 32768])
def test_level_does_not_matter(level, rng):
    audio = on_air(over(BITS[:30]), 0, rng)
    audio /= np.max(np.abs(audio))
    expected = receive(audio)["soft_bits"]
    assert receive(audio * level)["soft_bits"] == pytest.approx(expected, abs=0.01)


IMPAIRMENTS = {
    "dc": lambda audio: audio + 100,
    "carrier outside": lambda audio: audio + 100 * tone(3000, len(audio)),
    "carrier between two": lambda audio: audio + 10 * tone(1556, len(audio)),
    "carrier on one": lambda audio: audio + tone(1200.93, len(audio)),
    "sloping passband": lambda audio: lfilter(*butter(4, 1200, fs=RATE), audio),
    "clicks": lambda audio: audio + 3000 * (np.arange(len(audio)) % 1999 == 0),
}


@pytest.mark.parametrize("name", IMPAIRMENTS)
def test_interference_costs_about_a_decibel_at_most(name, rng):
    audio = IMPAIRMENTS[name](on_air(over(BITS[:250]), 0, rng))
    assert error_rate(BITS[:250], receive(audio)) < ideal_error_rate(-1.1)


@pytest.mark.parametrize("fault", [poor_radios.wander, poor_radios.drift, poor_radios.duck])
def test_an_unsteady_radio_costs_hardly_a_bit(fault, rng):
    frames = receive(fault(on_air(over(BITS[:60]), 15, rng), RATE))
    assert error_rate(BITS[:60], frames) < 0.003


def test_hard_clipping_is_survived(rng):
    assert error_rate(BITS[:100], receive(np.sign(on_air(over(BITS[:100]), 15, rng)))) < 0.005


@pytest.mark.parametrize("value", [np.nan, np.inf, 3e38, 9e11, 1e-42, 0])
def test_recovers_from_a_run_of_bad_samples(value, rng):
    audio = on_air(over(BITS[:60]), 10, rng)
    audio[PAUSE + 20 * FRAME : PAUSE + 22 * FRAME] = value
    frames = receive(audio)
    assert np.array_equal(bits_of(frames)[:17], BITS[:17])
    assert np.array_equal(bits_of(frames)[-30:], BITS[30:60])
    assert all(np.isfinite(frames[field]).all() for field in frames.dtype.names)


@pytest.mark.parametrize("count", [1, 20, 53, 107, 640, 1000])
def test_recovers_from_dropped_samples(count, rng):
    audio = np.delete(on_air(over(BITS[:90]), 10, rng), PAUSE + 60 * FRAME + np.arange(count))
    assert np.array_equal(bits_of(receive(audio))[-26:], BITS[64:90])


# What it reports


@pytest.mark.parametrize("snr_db", [-5, 0, 8])
def test_snr_is_measured_in_3_khz(snr_db, rng):
    frames = receive(on_air(over(BITS[:100]), snr_db, rng))
    assert np.median(frames["snr_db"]) == pytest.approx(snr_db, abs=0.6)


def test_soft_bits_predict_their_own_error_rate(rng):
    frames = receive(on_air(over(BITS), -2, rng))
    predicted = np.mean(1 / (1 + np.exp(np.abs(frames["soft_bits"]))))
    assert predicted == pytest.approx(error_rate(BITS, frames), rel=0.15)


def test_symbols_are_those_sent_in_the_order_of_the_bits(rng):
    sent = waveform.QPSK[BITS[:20].reshape(20, -1, 2) @ [2, 1]]
    assert np.max(np.abs(receive(on_air(over(BITS[:20]), 30, rng))["symbols"] - sent)) < 0.3


@pytest.mark.parametrize("longest", [1, 100, 5000])
def test_frames_do_not_depend_on_how_the_input_is_cut(longest, rng):
    audio = on_air(np.concatenate([over(BITS[:12]), over(BITS[12:24], 50)]), 2, rng)
    cuts = np.cumsum(rng.integers(0, longest + 1, 3 * len(audio) // longest))
    demodulator = Demodulator()
    parts = [demodulator.process(piece) for piece in np.split(audio, cuts[cuts < len(audio)])]
    frames = np.concatenate([*filter(len, parts), demodulator.flush()])
    whole = receive(audio)
    assert len(whole) >= 24
    assert all(np.array_equal(frames[field], whole[field]) for field in whole.dtype.names)


def test_samples_in_two_dimensions_are_refused():
    with pytest.raises(ValueError, match="one-dimensional"):
        Demodulator().process(np.zeros((100, 2)))
