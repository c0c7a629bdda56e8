"""Senders and receivers that break the rules, and signals that give no frame."""

import numpy as np
import pytest
from gnuradio.modemkit.io.event_formats import readings
from gnuradio.modemkit.modems.packet.demodulator import Demodulator
from gnuradio.modemkit.modems.packet.discriminator import Discriminator
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.modems.packet.waveform import SAMPLE_RATE
from scipy import signal
from support import packet_traffic as traffic
from support.channel import add_noise
from support.direwolf import RATE

FRAMES = [frame_bytes(line.encode()) for line in traffic.random_lines(3, np.random.default_rng(3))]


@pytest.fixture
def rng():
    return np.random.default_rng(4)


def burst(frame, *faults, flags=20, spoilt=False):
    return traffic.home_made(traffic.line_levels(frame, flags, spoilt), *faults)


def heard(bursts, snr_db, rng, pause=0.05):
    clean = np.concatenate([np.pad(each, round(pause * RATE)) for each in bursts])
    return add_noise(signal.resample_poly(clean, 1, 5), SAMPLE_RATE, snr_db, 3000, rng, power=1)


def events_in(*pieces):
    demodulator = Demodulator()
    return [e for piece in pieces for e in demodulator.process(piece)] + demodulator.finish()


def frames_in(audio):
    return [event for event in events_in(audio) if event.kind == "frame"]


def data_in(audio):
    return [frame.data for frame in frames_in(audio)]


def notices(events):
    return [event for event in events if "notice" in event.fields]


def addressed(destination, source=b"N0CALL"):
    return bytes(c << 1 for c in destination + b"0" + source) + b"\x61\x03\xf0>Hello"


@pytest.mark.parametrize("phase", traffic.PHASES)
@pytest.mark.parametrize(
    ("tones_hz", "is_square", "slope"),
    [
        ((1200, 2200), False, 0),
        ((1200, 2200), True, 1),
        ((1050, 2500), False, -1),
        ((1350, 2500), True, -1),
        ((1050, 1900), False, 1),
        ((1300, 2000), False, 0),
    ],
)
def test_home_made_senders_are_copied(rng, phase, tones_hz, is_square, slope):
    bursts = [burst(frame, phase, tones_hz, is_square, slope) for frame in FRAMES]
    assert data_in(heard(bursts, 22, rng)) == FRAMES


@pytest.mark.parametrize("per_cent", [-2, 2])
def test_so_is_one_with_a_short_preamble_and_a_poor_clock(rng, per_cent):
    bursts = [burst(frame, "restarting", flags=8) for frame in FRAMES]
    bursts = [signal.resample_poly(each, 100, 100 + per_cent) for each in bursts]
    assert data_in(heard(bursts, 22, rng)) == FRAMES


@pytest.mark.parametrize("phase", ["continuous", "restarting"])
@pytest.mark.parametrize(
    "fault",
    [
        lambda audio, time: audio * np.interp(time % 0.4, [0, 0.2, 0.202, 0.4], [1, 1, 0.05, 1]),
        lambda audio, time: audio * 10 ** (0.5 * np.sin(2 * np.pi * 25 * time)),
        lambda audio, time: np.clip(audio + 0.3, -0.4, 0.4),
        lambda audio, time: audio + 8 * np.sin(2 * np.pi * 123 * time),
    ],
    ids=["AGC", "flutter", "lopsided clipping", "CTCSS"],
)
def test_faults_of_the_receiver_do_no_harm(rng, phase, fault):
    audio = heard([burst(frame, phase) for frame in FRAMES], 22, rng)
    assert data_in(fault(audio, np.arange(len(audio)) / SAMPLE_RATE)) == FRAMES


@pytest.mark.parametrize("slope", [-1, 1])
def test_a_strong_carrier_may_have_too_much_deviation(rng, slope):
    bursts = [burst(frame, "restarting", (1200, 2200), False, slope) for frame in FRAMES]
    air = traffic.with_pauses([traffic.on_fm(each, 4500, 1500) for each in bursts], rng)
    noisy = signal.resample_poly(add_noise(air, RATE, 25, 12500, rng, power=1), 3, 5)
    assert data_in(Discriminator().process(np.pad(noisy, (0, 999)))) == FRAMES


def test_a_right_checksum_is_enough_whatever_the_addresses(rng):
    sent = [addressed(call) for call in (b"APDR!0", b"aprs  ", b"CQ\0\0\0\0", b"WIDE-1")]
    sent.append(b"CQ    0N0CALL0 has not shifted its addresses\x1b")
    found = frames_in(heard([burst(frame) for frame in sent], 6, rng))
    assert [frame.data for frame in found] == sent
    assert found[0].text == "N0CALL>APDR!0:>Hello" and found[1].fields["destination"] == "aprs"
    assert found[-1].text == "(not AX.25) CQ    0N0CALL0 has not shifted its addresses<0x1b>"


def test_only_frames_with_call_signs_are_repaired(rng):
    sent = [addressed(b"APRS  "), addressed(b"aprs  ")]
    found = frames_in(heard([burst(frame, flags=12) for frame in sent] * 30, 1.5, rng, pause=0))
    assert {frame.data for frame in found} == set(sent)
    assert {frame.data for frame in found if frame.fields["repairs"]} == {sent[0]}


def test_noise_gives_the_checksum_nothing_to_pass(rng):
    demodulator = Demodulator()
    assert demodulator.process(rng.standard_normal(30 * SAMPLE_RATE)) == []
    assert demodulator.failed_checksums == 0


@pytest.mark.parametrize(("phase", "snr_db"), [("continuous", 4), ("restarting", 20)])
def test_each_burst_that_gives_no_frame_is_reported(rng, phase, snr_db):
    bursts = [burst(frame, phase, spoilt=frame != FRAMES[1]) for frame in FRAMES]
    audio = heard(bursts, snr_db, rng, pause=0.2)
    events = events_in(audio)
    first, last = notices(events)
    assert "carrier at 0.2 s" in first.fields["notice"] and first.fields["notice"] in readings(
        first
    )
    assert (last.fields["frames"], last.fields["missed"]) == (1, 2)
    assert events_in(*np.split(audio, np.sort(rng.integers(len(audio), size=300)))) == events


def test_a_carrier_too_weak_to_copy_is_reported_with_its_snr(rng):
    events = events_in(heard([burst(FRAMES[0], flags=40)], 0, rng, pause=0.2))
    (notice,) = notices(events)
    assert notice.fields["frames"] == 0 and notice.snr == pytest.approx(0, abs=1.5)


def test_speech_and_other_modes_are_not_reported(rng):
    time = np.arange(4 * SAMPLE_RATE) / SAMPLE_RATE
    # A pitch of 150 Hz repeats as flags do.
    glottis = np.diff(np.floor(np.cumsum(150 + 12 * np.sin(3 * time)) / SAMPLE_RATE), prepend=0)
    vowel = sum(signal.lfilter(*signal.iirpeak(hz, 9, SAMPLE_RATE), glottis) for hz in (700, 1900))
    teleprinter = np.repeat(rng.choice([1615, 1785], 180), SAMPLE_RATE // 45)
    picture = np.repeat(rng.uniform(1500, 2300, 2000), 20)
    keyed = [np.sin(2 * np.pi * np.cumsum(hz) / SAMPLE_RATE) for hz in (teleprinter, picture)]
    for sound in (vowel, *keyed):
        events = events_in(add_noise(sound, SAMPLE_RATE, 25, 3000, rng))
        assert not notices(events) and all(event.kind == "status" for event in events)
