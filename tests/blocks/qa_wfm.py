"""Broadcast FM, against the textbook's formula for the signal."""

import numpy as np
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.blocks.endpoints import Collector, array_source
from gnuradio.modemkit.blocks.flowgraph import Flowgraph
from gnuradio.modemkit.errors import RefusalError
from support import channel, tones
from support.graphs import run_block

RATE, WIDE = 48000, 960000
SECONDS = 0.7
MEASURED = 9600  # samples of sound, near the end


def tone(hz, level=0.5, rate=RATE):
    return level * tones.tone(hz, rate, SECONDS).imag


def textbook_multiplex(left, right, pilot=0.09):
    angle = 2 * np.pi * 19e3 / WIDE * np.arange(len(left))
    return (left + right) / 2 + pilot * np.sin(angle) + (left - right) / 2 * np.sin(2 * angle)


def on_air(multiplex, offset=0):
    spectrum = np.fft.rfft(75e3 * multiplex)[1:] / (1j * np.fft.rfftfreq(len(multiplex))[1:] * WIDE)
    carrier = np.exp(1j * np.fft.irfft([0, *spectrum]))
    return channel.mistune(carrier, WIDE, offset).astype(np.complex64)


def send(left, right, samp_rate=WIDE, signal="iq", **settings):
    graph, transmitter = Flowgraph(), modemkit.wfm_transmitter(samp_rate, signal, **settings)
    collector = Collector(transmitter.output_types[0])
    for port, sound in enumerate((left, right)):
        graph.connect(array_source(sound), (transmitter, port))
    graph.connect(transmitter, collector)
    graph.run()
    return collector.items()


def receive(air, samp_rate=WIDE, signal="iq", **settings):
    receiver = modemkit.wfm_receiver(samp_rate, signal, **settings)
    return run_block(receiver, air, np.float32, np.float32).outputs


def measure(sound, hz):
    """The tone's amplitude, and its SINAD in dB."""
    piece = sound[-MEASURED - 1000 : -1000]
    return tones.level_and_residue(piece, hz, RATE)[0], tones.sinad_db(piece, hz, RATE)


def separation(wanted, unwanted, hz):
    return 20 * np.log10(measure(wanted, hz)[0] / measure(unwanted, hz)[0])


@pytest.mark.parametrize(
    ("rate", "signal", "offset"), [(2.4e6, "iq", -400e3), (250e3, "iq", 0), (192e3, "audio", 0)]
)
def test_tones_come_back_clean_and_apart(rate, signal, offset):
    air = send(tone(1000, 0.9), tone(7000, 0.3), rate, signal, offset=offset)
    left, right = receive(air, rate, signal, offset=offset)
    assert SECONDS * RATE <= len(left) <= (SECONDS + 0.02) * RATE
    assert measure(left, 1000)[0] == pytest.approx(0.9 * 0.85, rel=0.02)
    assert measure(left, 1000)[1] > 40
    assert separation(left, right, 1000) > 40 and separation(right, left, 7000) > 40


@pytest.mark.parametrize("emphasis", [50, 75])
def test_receiver_undoes_the_emphasis_of_a_mistuned_station(emphasis):
    multiplex = textbook_multiplex(tone(10000, 0.5, WIDE), tone(1000, 0, WIDE))
    left, right = receive(on_air(multiplex, 203e3), offset=200e3, emphasis=emphasis)
    gain = 1 / abs(1 + 2j * np.pi * 10000 * emphasis * 1e-6)
    assert measure(left, 10000)[0] == pytest.approx(0.5 * gain, rel=0.02)
    assert measure(left, 10000)[1] > 40 and separation(left, right, 10000) > 35


@pytest.mark.parametrize(("pilot", "cnr_db"), [(0, 60), (0.09, 10)])
def test_no_pilot_or_a_noisy_one_gives_mono(pilot, cnr_db):
    multiplex = textbook_multiplex(tone(1000, 0.5, WIDE), tone(1000, 0, WIDE), pilot)
    air = channel.add_noise(on_air(multiplex), WIDE, cnr_db, 200e3, np.random.default_rng(0))
    left, right = receive(air.astype(np.complex64))
    assert np.abs(left - right).max() < 1e-4
    assert measure(left, 1000)[0] == pytest.approx(0.24, rel=0.05)


def test_an_echo_neither_distorts_nor_joins_the_channels():
    air = on_air(textbook_multiplex(tone(1000, 0.8, WIDE), tone(1000, 0, WIDE)), 333)
    left, right = receive(air + np.complex64(0.5j) * np.roll(air, 12))
    assert measure(left, 1000)[1] > 40 and separation(left, right, 1000) > 25


def test_either_end_can_be_set_to_mono():
    for sending, receiving in ((False, True), (True, False)):
        air = send(tone(1000), tone(1000, 0), 250e3, stereo=sending)
        left, right = receive(air, 250e3, stereo=receiving)
        assert abs(separation(left, right, 1000)) < 0.01 and measure(left, 1000)[1] > 40


def test_squelch_mutes_a_station_below_its_level():
    air = 0.1 * on_air(textbook_multiplex(tone(1000, 0.5, WIDE), tone(1000, 0, WIDE)))
    assert measure(receive(air, squelch=-25)[0], 1000)[1] > 40
    assert not receive(air, squelch=-15)[0].any()


def test_stereo_returns_after_bad_samples():
    air = on_air(textbook_multiplex(tone(1000, 0.5, WIDE), tone(1000, 0, WIDE)))
    faults = np.repeat(np.array([np.nan, 0, np.inf, 1e30], np.complex64), 5000)
    left, right = receive(np.concatenate([air[:50000], faults, air, air]))
    assert np.isfinite(left).all() and separation(left, right, 1000) > 40


def test_loud_treble_stays_near_the_full_deviation():
    multiplex = send(tone(11000, 1), tone(5000, 1), 192e3, "audio")
    assert 0.85 < np.abs(multiplex).max() < 1


@pytest.mark.parametrize("block", [modemkit.wfm_receiver, modemkit.wfm_transmitter])
@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"samp_rate": 48000, "signal": "audio"}, "48 kHz"),
        ({"samp_rate": 96000}, "150 kHz"),
        ({"offset": 100e3}, "offset"),
        ({"emphasis": 750}, "emphasis"),
    ],
)
def test_impossible_settings_are_refused(block, settings, cause):
    with pytest.raises(RefusalError, match=cause):
        block(**settings)
