"""Cards that are not what was asked for, under the real gr-audio."""

import logging
import time
from types import SimpleNamespace

import numpy as np
import pytest
from gnuradio import blocks
from gnuradio.modemkit.blocks import stall
from gnuradio.modemkit.blocks.endpoints import CallSource, Collector, array_source
from gnuradio.modemkit.dsp.level import InputMeter
from gnuradio.modemkit.errors import RefusalError, RunError
from gnuradio.modemkit.flows.run import Run
from gnuradio.modemkit.flows.wiring import drift_compensation
from gnuradio.modemkit.io.clock_drift import DriftControl
from gnuradio.modemkit.io.endpoints import Source, open_source, plan_sink
from gnuradio.modemkit.io.signals import Hints
from support.tones import tone

RATE = 48000


def play(card, sound, **hints):
    with Run() as run:
        run.end_in(plan_sink(run.files, card.spec, Hints(**hints)), array_source(sound))
        run.to_the_end()


def record(card, seconds, each_tick=lambda run: None, **hints):
    with Run() as run:
        item_type = np.dtype(
            run.start_from(open_source(run.files, card.spec, Hints(**hints))).signal.item_type
        )
        kept = Collector(item_type)
        run.graph.connect(run.head, blocks.head(item_type.itemsize, round(seconds * RATE)), kept)
        run.every_tick(lambda: each_tick(run))
        run.to_the_end()
        return kept.items()


def pitch(sound, rate):
    return np.argmax(np.abs(np.fft.rfft(sound, rate)))


def test_a_card_of_another_rate_keeps_the_pitch_both_ways(new_card, caplog):
    caplog.set_level(logging.INFO)
    card = new_card(rate=44100)
    play(card, 0.5 * tone(1000, RATE, 0.2).real)
    assert pitch(card.played(), 44100) == 1000
    assert card.energy() == pytest.approx(0.2 * 0.5**2 / 2, rel=0.01)
    card.speak(0.5 * tone(1000, 44100, 5).real)
    assert pitch(record(card, 0.2), RATE) == 1000
    assert "runs at 44.1 kHz" in caplog.text


def test_a_mono_card_mixes_stereo_and_gives_it_on_both_sides(new_card):
    card = new_card(channels=1)
    play(card, np.full(999, 0.25 + 0.5j, np.complex64), stereo=True)
    assert np.trim_zeros(card.played()) == pytest.approx([0.375] * 999, abs=1e-4)
    card.speak(np.full(5 * RATE, 0.25))
    assert set(record(card, 0.05, stereo=True)) == {0.25 + 0.25j}
    assert set(record(card, 0.05, channel="left")) == {0.25}


@pytest.mark.parametrize(
    ("channels", "channel", "level"), [(2, None, 0.375), (2, "left", 0.25), (4, "right", 0.5)]
)
def test_a_channel_is_picked_or_two_are_mixed(new_card, channels, channel, level):
    card = new_card(channels=channels)
    card.speak(np.tile([0.25, 0.5, 0, 0][:channels], (5 * RATE, 1)))
    assert set(record(card, 0.05, channel=channel)) == {level}


@pytest.mark.parametrize(
    ("settings", "hints", "problem"),
    [
        ({"channels": 1}, {"is_iq": True}, "one channel, and I/Q needs two"),
        ({"channels": 1}, {"channel": "right"}, "no right one"),
        ({}, {"is_iq": True, "rate": 192e3}, "runs at 48 kHz, too slowly for 192 kHz I/Q"),
    ],
)
def test_what_a_card_cannot_do_is_refused(new_card, settings, hints, problem):
    with pytest.raises(RefusalError, match=problem):
        record(new_card(**settings), 1, **hints)


def test_a_card_in_use_is_said_to_be(card):
    with Run() as run:
        plan_sink(run.files, card.spec, Hints())
        with pytest.raises(RefusalError, match="another program is using it"):
            plan_sink(run.files, card.spec, Hints())


def test_an_input_that_is_unplugged_fails_the_run(card):
    with pytest.raises(RunError, match="Lost the sound card"):
        record(card, 60, lambda run: run.seconds_read and card.unplug())


def test_a_clipped_input_is_told_and_shown(card, caplog):
    card.speak(2 * tone(1000, RATE, 5).real)
    shown = []
    record(card, 1.3, lambda run: shown.extend(run.readings()))
    assert "is clipping" in caplog.text and "input 0 dBFS, CLIPPING" in shown


def test_an_input_is_dead_only_until_it_has_had_sound_and_warnings_do_not_repeat():
    meter, hiss = InputMeter(1000), np.float32([1, -1] * 500) / 32768

    def warnings(sound, seconds):
        return list(filter(None, (meter.watch(sound) for _ in range(seconds))))

    assert warnings(hiss, 2) == []
    assert len(warnings(hiss, 100)) == 1 and meter.reading() == "NO INPUT"
    assert warnings(3277 * hiss, 1) == [] and meter.reading() == "input -20 dBFS"
    assert warnings(0 * hiss, 100) == []
    assert warnings(np.append(hiss[1:], np.float32(1)), 100) == []  # a crash of static
    assert len(warnings(32768 * hiss, 100)) == 2


@pytest.mark.parametrize("ppm", [-200, 0, 200, 1500])
@pytest.mark.parametrize("lump", [0.01, 0.25])
def test_an_hour_of_drift_neither_adds_delay_nor_empties_the_card(ppm, lump):
    """The source is fast by `ppm`, and its samples come in lumps of so many seconds."""
    now, played, delays = 0.0, -0.3, []
    control = DriftControl(lambda: now)
    for now in np.arange(0, 3600, 0.103):
        played += 0.103 * control.speed
        delays.append(now * (1 + ppm * 1e-6) // lump * lump + lump - played)
        control.observe(max(0, delays[-1] - 0.32))  # the card hides what it holds
        assert not control.is_skipping
    assert min(delays) > 0.15 and max(delays) < 0.45 + lump
    assert control.speed == pytest.approx(1 + ppm * 1e-6, abs=100e-6 + lump * 4e-3)


def test_a_backlog_from_a_live_source_is_skipped(card):
    """Each sample tells its own moment. The source begins with a minute that was held up."""
    start, given = time.monotonic() - 60, 0

    def read(most):
        nonlocal given
        count = min(most, int((time.monotonic() - start) * RATE) - given)
        given += count
        return np.arange(given - count, given, dtype=np.float32) / RATE / 200

    with Run() as run:
        radio, sink = CallSource(np.float32, read), plan_sink(run.files, card.spec, Hints())
        radio.is_live_source = True
        source = run.start_from(Source(radio, "radio", sink.signal))
        run.end_in(sink, run.head, *drift_compensation(source, sink))
        run.every_tick(lambda: card.played().max(initial=0) * 200 > 60 and run.graph.interrupt())
        run.to_the_end()
    assert len(card.played()) < 30 * RATE


def test_time_spent_suspended_is_no_stall(monkeypatch):
    moments = iter([0, 100, 101, 102, 103, 104])
    monkeypatch.setattr(stall, "time", SimpleNamespace(monotonic=lambda: next(moments)))
    watch = stall.StallWatch(lambda: 7, seconds=4)
    assert [watch.has_stalled() for _ in range(6)] == [False] * 5 + [True]
