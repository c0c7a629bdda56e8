"""Every receiver decodes through the spike at the centre of I/Q, and spares a carrier there."""

import numpy as np
import pytest
from gnuradio.modemkit.dsp.spike import Carrier, SpikeRemover
from gnuradio.modemkit.flows.trial import SIGNAL, receive_all, send_demo
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.modes import all_modes
from gnuradio.modemkit.modes.entry import Trial
from support import channel

MODES = {mode.name: mode for mode in all_modes() if mode.demo}
# Each puts the spike inside the signal. wfm has the front end of rds.
OFFSETS = [(name, -1000) for name in MODES if name not in ("lsb", "rds", "wfm")]
OFFSETS += [("lsb", 1000), ("packet", 0), ("rds", 0)]
RATE = 16000
TIME = np.arange(3 * RATE) / RATE
SPIKE = 1.2 + 1.6j
FM = np.exp(2j * np.sin(2 * np.pi * 1100 * TIME) * (TIME % 1 < 0.5))  # silent half of the time


@pytest.mark.parametrize(("name", "offset"), OFFSETS)
def test_receiver_decodes_through_a_spike_20_db_above_the_signal(name, offset):
    mode = MODES[name]
    signal = Signal(240e3 if name == "rds" else 24e3, True, offset=offset)
    sent = send_demo(mode, signal)
    clean = np.pad(sent[SIGNAL] / sent[SIGNAL].std(), round(signal.rate))
    air = channel.add_noise(clean, signal.rate, 30, signal.rate, np.random.default_rng(0), 1)
    received = receive_all(mode, signal, (air / 20 + 0.3 + 0.4j).astype(np.complex64))
    verdict = mode.demo.judge(Trial(sent, *received))
    assert verdict.is_good, verdict


def harm(wanted, spike, spike_hz, carrier):
    """The largest error in the last second."""
    air = wanted + channel.mistune(spike * np.ones(len(TIME)), RATE, spike_hz)
    air = channel.add_noise(air, RATE, 60, RATE, np.random.default_rng(0), 1).astype(np.complex64)
    return np.abs(SpikeRemover(RATE, spike_hz, carrier).process(air) - wanted)[-RATE:].max()


@pytest.mark.parametrize(
    ("wanted", "spike", "carrier"),
    [
        (1 + 0.5 * np.sin(2 * np.pi * 400 * TIME), 0, Carrier.STEADY),
        (TIME % 0.24 < 0.18, 0, Carrier.KEYED),
        (np.ones(len(TIME)), 0, Carrier.FM),
        (FM, SPIKE, Carrier.FM),
        (FM, SPIKE, Carrier.FM_BURSTS),
    ],
    ids=["AM", "Morse", "dead carrier", "FM with pauses", "packet with pauses"],
)
def test_a_carrier_at_the_centre_is_spared(wanted, spike, carrier):
    assert harm(wanted, spike, 0, carrier) < 0.01


@pytest.mark.parametrize("carrier", Carrier)
def test_a_spike_beside_the_carrier_goes(carrier):
    assert harm(FM, SPIKE, -312.3, carrier) < 0.02


@pytest.mark.parametrize("fault", [np.nan, 1e10])
def test_an_overload_is_soon_forgotten(fault):
    assert harm(np.where(TIME < 1.5, fault, 0), SPIKE, 0, Carrier.NONE) < 0.01


def test_the_size_of_a_call_does_not_matter():
    air, remover = (FM + SPIKE).astype(np.complex64), SpikeRemover(RATE, 7, Carrier.FM)
    pieces = [remover.process(piece) for piece in np.split(air, [0, 1, 319, 320, 5000, 5001])]
    whole = SpikeRemover(RATE, 7, Carrier.FM).process(air)
    np.testing.assert_allclose(np.concatenate(pieces), whole, atol=1e-5)
