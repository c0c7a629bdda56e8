"""Every receiver, as a whole block, decodes the signal that follows a burst of bad samples."""

import numpy as np
import pytest
from gnuradio.modemkit.flows.trial import SIGNAL, add_noise, demo_signal, receive_all, send_demo
from gnuradio.modemkit.modes import all_modes
from gnuradio.modemkit.modes.entry import Trial

MODES = {mode.name: mode for mode in all_modes() if mode.demo}


def faults(signal, rng):
    """Each lasts a fifth of a second, with plain noise between."""
    count = round(0.2 * signal.rate) * signal.channels
    kinds = [np.nan, np.inf, -np.inf, 0, 3e38, rng.choice([-1, 1], count), 1e-42]
    pieces = [part for kind in kinds for part in (np.full(count, kind), rng.normal(0, 0.01, count))]
    return np.concatenate(pieces).astype(np.float32).view(signal.item_type)


@pytest.mark.parametrize("name", MODES)
def test_receiver_recovers(name):
    mode, rng = MODES[name], np.random.default_rng(5)
    signal = demo_signal(mode)
    sent = send_demo(mode, signal)
    air = add_noise(mode, sent[SIGNAL], mode.demo.snr_db + 6, rng)
    received, events = receive_all(mode, signal, np.concatenate([faults(signal, rng), air]))
    verdict = mode.demo.judge(Trial(sent, received, events))
    assert verdict.is_good, verdict
    assert all(np.isfinite(output).all() for output in received.values())
