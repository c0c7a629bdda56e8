"""The sweep, without GNU Radio."""

import numpy as np
import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.survey.scanner.plan import plan_fixed, plan_sweep
from gnuradio.modemkit.survey.scanner.signals import Found
from gnuradio.modemkit.survey.scanner.summary import Summary
from gnuradio.modemkit.survey.scanner.sweeper import Sweep, Sweeper
from support.channel import mistune
from support.spectra import band_of_noise, fm, noise
from support.tones import tone

RATE, COUNT = 1e6, 100_000


def sweeps_of(samples, chunk=None, **options):
    sweeper = Sweeper(plan_fixed(RATE, 0, resolution=2000), **options)
    pieces = np.split(samples.astype(np.complex64), range(0, len(samples), chunk or len(samples)))
    return [sweep for piece in pieces for sweep in sweeper.process(piece)] + sweeper.finish()


@pytest.mark.parametrize("span", [1e3, 0.3e6, 0.5e6, 0.7e6, 1e6, 1.4e6, 20.5e6])
def test_each_bin_is_seen_once_and_clear_of_the_centre_and_the_edges(span):
    plan = plan_sweep(RATE, 100e6, 100e6 + span)
    covered = []
    for tuning in plan.tunings:
        assert tuning.centre < 100e6 + span + plan.bin_hz
        for piece in tuning.pieces:
            offsets = (piece.offset + np.arange(piece.count)) * plan.bin_hz
            assert np.abs(offsets).min() >= RATE / 8 and np.abs(offsets).max() <= 3 * RATE / 8
            assert tuning.centre + offsets[0] == pytest.approx(
                plan.start + piece.first * plan.bin_hz, abs=1e-3
            )
            covered += range(piece.first, piece.first + piece.count)
    assert sorted(covered) == list(range(plan.bins))
    assert plan.bins * plan.bin_hz > span


@pytest.mark.parametrize("scale", [1e-8, 1, 3e4])
def test_frequency_width_and_level_are_measured_at_any_input_level(scale):
    rng = np.random.default_rng(0)
    band = 0.03 * mistune(band_of_noise(80e3, RATE, COUNT, rng), RATE, 250e3)
    samples = 0.1 * tone(-123_456, RATE, 0.1) + band + 0.01 * noise(COUNT, rng) + 0.2
    (sweep,) = sweeps_of(scale * samples)
    carrier, wide = sweep.signals
    assert carrier.freq == pytest.approx(-123_456, abs=50) and carrier.width < 5 * sweep.bin_hz
    assert wide.freq == pytest.approx(250e3, abs=sweep.bin_hz)
    assert wide.width == pytest.approx(80e3, abs=3 * sweep.bin_hz)
    levels = np.array([carrier.level, wide.level]) - 20 * np.log10(scale)
    assert levels == pytest.approx([-20, -30.5], abs=0.3)


def test_broadcast_stations_that_touch_are_told_apart_and_stay_whole():
    rng, planted = np.random.default_rng(1), {-300e3: 0.3, -100e3: 0.03, 100e3: 0.1, 300e3: 0.01}
    stations = (
        a * mistune(fm(75e3, 15e3, RATE, COUNT, rng), RATE, hz) for hz, a in planted.items()
    )
    (sweep,) = sweeps_of(sum(stations) + 1e-3 * noise(COUNT, rng))
    assert [found.freq for found in sweep.signals] == pytest.approx(list(planted), abs=5e3)


@pytest.mark.parametrize("count", [600, 3000, 20 * COUNT])
def test_noise_has_no_signals_even_at_the_lowest_threshold(count):
    sweeps = sweeps_of(noise(count, np.random.default_rng(2)), dwell=0.01, threshold=1)
    assert sweeps and not any(sweep.signals for sweep in sweeps)


def test_the_result_is_the_same_however_the_input_is_cut_up():
    samples = tone(5e4, RATE, 0.1) + noise(COUNT, np.random.default_rng(3))
    whole, cut = (sweeps_of(samples, chunk, dwell=0.03) for chunk in (None, 777))
    assert [sweep.time for sweep in whole] == [sweep.time for sweep in cut] == [0, 0.03, 0.06, 0.09]
    np.testing.assert_allclose([s.levels for s in whole], [s.levels for s in cut], atol=1e-3)


@pytest.mark.parametrize("fault", [np.nan, np.inf, 0, 1e38])
def test_faulty_samples_spoil_no_later_sweep(fault):
    samples = tone(5e4, RATE, 0.1) + noise(COUNT, np.random.default_rng(4))
    samples[: COUNT // 2] = fault
    spoilt, after = sweeps_of(samples, dwell=0.05)
    assert np.isfinite(spoilt.levels).all() and not spoilt.signals
    assert [found.freq for found in after.signals] == pytest.approx([5e4], abs=100)


def test_samples_from_before_a_retune_are_discarded_however_long_the_queue():
    rng, plan, now, taken = np.random.default_rng(5), plan_sweep(RATE, 10e6, 12e6), 0.0, 0
    retunes, sweeps, block = [(-1.0, 0.0)], [], 10_000
    sweeper = Sweeper(plan, lambda hz: retunes.append((now, hz)), 0.02, 0.02, clock=lambda: now)
    while not sweeps:
        centre = next(hz for when, hz in reversed(retunes) if when + 0.01 < taken / RATE)
        heard = tone(10.3e6 - centre, RATE, block / RATE) * (abs(10.3e6 - centre) < RATE / 2)
        taken += block
        now = max(now, taken / RATE) + (0.5 if taken == 2 * block else 0)  # the reader stalls once
        sweeps = sweeper.process(heard + 0.1 * noise(block, rng))
    assert [found.freq for found in sweeps[0].signals] == pytest.approx([10.3e6], abs=100)


def test_many_sweeps_list_a_signal_once_and_fill_a_bounded_heat_map():
    summary = Summary()
    for index in range(3000):
        found = [Found(100 + index % 8, 90, 110, -index % 7, 10)] if index % 2 else []
        levels = np.full(5000, 0.0 if index == 1500 else -90)
        summary.add(Sweep(index, 0, 1, levels, 1, found))
    ((found, first, seen),) = [(s.found, s.first_time, s.sweeps) for s in summary.sightings]
    assert (found.level, first, seen) == (6, 1, 1500)
    assert len(summary.rows) == 750 and np.argmax(np.max(summary.rows, axis=1)) == 375


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: plan_sweep(RATE, 2e6, 1e6), "must go upwards"),
        (lambda: plan_sweep(RATE, 1e6, 6e9, 1), "resolution must be"),
        (lambda: plan_fixed(RATE, 100e6, resolution=0.1), "must be at least 4 Hz"),
        (lambda: plan_fixed(RATE, 100e6, 7e6, 8e6), "holds only 99.575 MHz to 100.425 MHz"),
        (lambda: Sweeper(plan_fixed(RATE, 0), threshold=0), "threshold must be 1 to 100"),
    ],
)
def test_wrong_arguments_are_refused(make, words):
    with pytest.raises(RefusalError, match=words):
        make()
