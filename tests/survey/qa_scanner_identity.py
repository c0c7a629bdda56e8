"""Naming a signal."""

import numpy as np
import pytest
from gnuradio.modemkit.modems.hram8.modulator import SidebandModulator
from gnuradio.modemkit.modems.packet import modulator as packet
from gnuradio.modemkit.modes.skimmer_block import all_listeners
from gnuradio.modemkit.survey.scanner.identity import identify
from scipy.signal import resample_poly
from support import cohpsk_overs
from support.bands import Station
from support.channel import analytic, mistune
from support.senders import sent
from support.spectra import band_of_noise, fm, noise

RATE, COUNT = 32_000, 6 * 32_000


def from_audio(samples, middle=0):
    return mistune(resample_poly(samples, RATE, 8000), RATE, -middle)


def voice():
    return from_audio(analytic(cohpsk_overs.on_air(cohpsk_overs.random_frames(60))), 1500)


def beacon():
    burst = sent(packet.Modulator(fm=True), "N0CALL-9>APRS:>Hello")
    return np.pad(resample_poly(burst, RATE, packet.MODULATOR_RATE), RATE)


SIGNALS = {
    "morse": (lambda rng: from_audio(Station("morse", 0, "DE K1AB K").samples()), "K1AB"),
    "psk31": (lambda rng: from_audio(Station("qpsk63", 0, "cq de g4abc k").samples()), "G4ABC"),
    "rtty": (lambda rng: from_audio(Station("rtty", 0, "CQ CQ DE N0CALL K").samples()), "N0CALL"),
    "cohpsk": (lambda rng: voice(), None),
    "cohpsk, lower sideband": (lambda rng: voice().conj(), None),
    "hram8": (lambda rng: from_audio(sent(SidebandModulator(), "Nine tones. " * 20), 550), None),
    "packet": (lambda rng: beacon(), "N0CALL-9"),
    "carrier": (lambda rng: np.ones(COUNT), None),
    "am": (lambda rng: 1 + 0.4 * band_of_noise(6000, RATE, COUNT, rng).real, None),
    "fm": (lambda rng: fm(5000, 3000, RATE, COUNT, rng), None),
    "unknown": (lambda rng: band_of_noise(2700, RATE, COUNT, rng), None),
}


@pytest.mark.parametrize("name", SIGNALS)
def test_a_signal_is_named_though_the_sweep_placed_it_roughly(name):
    rng, (make, call) = np.random.default_rng(0), SIGNALS[name]
    samples = mistune(make(rng), RATE, 430)
    samples = 10 * samples / np.abs(samples).max() + 0.5 * noise(len(samples), rng)
    identity = identify(samples.astype(np.complex64), RATE, 10_000, all_listeners())
    assert (identity["mode"], identity.get("call")) == (name.partition(",")[0], call)
