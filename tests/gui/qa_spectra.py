"""What the waterfall and the meter are given, with no window."""

import numpy as np
import pytest
from gnuradio.modemkit.gui.levels import NoiseFloor, PassbandMeter, strongest_near
from gnuradio.modemkit.gui.sessions.streams import Hub
from gnuradio.modemkit.gui.spectra import WINDOW_SECONDS, Frames
from gnuradio.modemkit.io.signals import Signal
from scipy import signal
from support.bands import RATE, Station, audio

AUDIO, SPAN = Signal(RATE), (0, 4000)


def hub_of(samples):
    hub = Hub(len(samples))
    hub.put(samples)
    return hub


def waterfall(samples, speed, width=100):
    """Rows in dB over the noise, and their frequencies."""
    hub, floor, rows = Hub(RATE), NoiseFloor(), []
    frames = Frames(hub, RATE)
    for piece in samples.reshape(-1, RATE // 25):
        hub.put(piece)
        if frame := frames.next(1 / 25, 4, speed):
            rows.extend(frame[1] - floor.follow(frame[0], AUDIO, SPAN, width))
    return np.array(rows), (np.arange(len(rows[0])) / len(rows[0]) - 0.5) * RATE


def tones(amplitude, *frequencies):
    return amplitude * np.cos(np.outer(frequencies, np.arange(2 * RATE)) * 2 * np.pi / RATE).sum(0)


def mean_db(levels):
    return 10 * np.log10(np.mean(10 ** (levels / 10)))


@pytest.mark.parametrize("passband", [(450, 750), (350, 850), (300, 2700), (20, 3900)])
@pytest.mark.parametrize("stopband_db", [-35, -90])
def test_the_noise_is_that_of_the_passband_and_dits_stand_out(passband, stopband_db):
    air = audio([Station("morse", 600, "5555", snr=5, start=0, wpm=25)], 3)
    heard = signal.sosfilt(signal.butter(10, passband, "bandpass", fs=RATE, output="sos"), air)
    rows, hz = waterfall(heard + 10 ** (stopband_db / 20) * audio([], 3, seed=1), 50)
    assert abs(mean_db(rows[:, (hz > 680) & (hz < 740)])) < 2.5
    line = rows[:, np.argmin(np.abs(hz - 600))]
    assert len(signal.find_peaks(line, height=20, prominence=12)[0]) >= 18  # of 20


def test_a_wide_signal_is_not_taken_for_the_noise_in_its_own_mode():
    shape = signal.firwin(401, (700, 2200), pass_zero=False, fs=RATE)
    rows, hz = waterfall(audio([], 2) + 30 * signal.lfilter(shape, 1, audio([], 2, 1)), 25, 1500)
    assert mean_db(rows[:, (hz > 800) & (hz < 2100)]) == pytest.approx(30, abs=3)


def test_the_lines_of_idling_psk31_are_apart():
    rows, hz = waterfall(tones(10, 1000 - 15.625, 1000 + 15.625) + audio([], 2), 25)
    line, gap = (mean_db(rows[:, np.argmin(np.abs(hz - at))]) for at in (1015.625, 1000))
    assert line > gap + 13


@pytest.mark.parametrize("speed", WINDOW_SECONDS)
def test_the_speed_is_in_rows_a_second(speed):
    rows, _ = waterfall(audio([], 3), speed)
    assert len(rows) == pytest.approx(
        speed * (3 - WINDOW_SECONDS[speed] - 0.04), abs=speed / 25 + 1
    )


@pytest.mark.parametrize("fault", [0, np.nan, np.inf, 1e30])
@pytest.mark.filterwarnings("error")
def test_silence_and_faults_leave_no_trace(fault):
    rows, hz = waterfall(np.concatenate([np.full(RATE, fault), audio([], 2)]), 25)
    assert np.isfinite(rows).all() and abs(mean_db(rows[-20:, hz > 0])) < 1.5


@pytest.mark.parametrize("stream", [AUDIO, Signal(48_000), Signal(2.4e6, True)], ids=str)
def test_the_meter_reads_the_power_in_the_passband_and_not_beside_it(stream):
    count, rng = round(min(stream.rate, 1e5)), np.random.default_rng(1)
    turns = 2j * np.pi * np.arange(count) / stream.rate
    samples = 0.01 * np.exp(1000 * turns) + 0.1 * np.exp(1500 * turns)
    samples += 1e-3 * rng.standard_normal(2 * count).view(complex)
    meter = PassbandMeter(hub_of(samples if stream.is_iq else samples.real), stream)
    level, noise = meter.read((800, 1200), 400)
    assert level == pytest.approx(-40, abs=0.5)
    share = 400 / stream.rate * (2 if stream.is_iq else 4)
    assert noise == pytest.approx(-60 + 10 * np.log10(share), abs=2)


def test_a_click_finds_the_middle_of_two_tones_and_nothing_in_filtered_noise():
    hub = hub_of(tones(3, 1000) + tones(2, 1170) + audio([], 2))
    assert strongest_near(hub, AUDIO, 990, 25, 260) == pytest.approx(1085, abs=5)
    narrow = signal.butter(10, (350, 850), "bandpass", fs=RATE, output="sos")
    assert strongest_near(hub_of(signal.sosfilt(narrow, audio([], 2))), AUDIO, 611, 25, 100) is None
