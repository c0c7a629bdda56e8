"""The variant is found unaided, and what is not the variant wanted prints nothing."""

import numpy as np
import pytest
from gnuradio.modemkit.events import Kind
from gnuradio.modemkit.modems.psk31.waveform import VARIANTS
from scipy.signal import resample_poly
from support import channel
from support.psk31_overs import RATE, copy, noisy_audio, over, receive

CQ = "CQ de W1AW pse k "
COUNT = 5 * RATE  # samples of another mode


@pytest.fixture
def rng():
    return np.random.default_rng(125)


def variants_of(events):
    return {event.fields["variant"] for event in events if event.text}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_weak_signal_of_any_variant_is_found(variant, rng):
    snr_db = -10 + 10 * np.log10(VARIANTS[variant].baud / 31.25)
    events = receive(noisy_audio(over(CQ, 1517, variant), snr_db, rng), None, 0)
    assert "".join(event.text for event in events) == CQ
    assert variants_of(events) == {variant}


def test_each_over_has_its_own_variant_however_the_input_is_cut(rng):
    variants = "bpsk31", "qpsk31", "bpsk63", "qpsk125"
    overs = [np.pad(over(f"{each} ", 1000, each), (0, RATE // 4)) for each in variants]
    audio = noisy_audio(np.concatenate(overs), 5, rng)
    events = receive(audio, None)
    assert tuple("".join(event.text for event in events).split()) == variants
    assert receive(audio, None, cuts=np.sort(rng.integers(len(audio), size=50))) == events


def test_idling_shows_as_sync_before_the_text_tells_the_variant(rng):
    idling = np.tile(over("e", 0, "qpsk31")[1024:1536], 60)
    events = receive(noisy_audio(channel.mistune(idling, RATE, 1000), 0, rng), None)
    assert sum(event.fields["sync"] for event in events if event.kind == Kind.STATUS) >= 3


def test_an_over_of_one_letter_is_printed(rng):
    assert copy(noisy_audio(over("k"), 10, rng), None) == "k"


def hopping(tones, baud, spacing, rng):
    hz = spacing * rng.integers(tones, size=1000)[(np.arange(COUNT) * baud // RATE).astype(int)]
    return np.exp(2j * np.pi * np.cumsum(hz) / RATE)


def test_a_station_is_found_among_many_stronger_signals(rng):
    signal = over(CQ, 1180)
    for hz in np.setdiff1d(np.arange(400, 2800, 100), [1100, 1200]):
        signal += 3 * channel.mistune(np.resize(hopping(8, 6.25, 6.25, rng), len(signal)), RATE, hz)
    assert copy(noisy_audio(signal, 5, rng), None, 0) == CQ


@pytest.mark.parametrize(
    ("sent", "given"),
    [
        ("bpsk31", "qpsk31"),
        ("qpsk31", "bpsk31"),
        ("qpsk31", "qpsk63"),
        ("bpsk63", "bpsk31"),
        ("bpsk125", "bpsk31"),
    ],
)
def test_a_wrong_variant_prints_nothing(sent, given, rng):
    text = CQ * round(VARIANTS[sent].baud / 31.25)
    assert copy(noisy_audio(over(text, 1000, sent), 15, rng), given) == ""


def test_the_harmonic_of_qpsk_is_not_taken_for_bpsk(rng):
    audio = over(CQ * 2, 1000, "qpsk31").real
    assert copy(noisy_audio(audio + 0.1 * audio**2, 40, rng), "bpsk31", 0) == ""


OTHER_MODES = {
    "ft8": lambda rng: hopping(8, 6.25, 6.25, rng),
    "mfsk16": lambda rng: hopping(16, 15.625, 15.625, rng),
    "rtty": lambda rng: hopping(2, 45.45, 170, rng),
    "navtex": lambda rng: hopping(2, 100, 170, rng),
    "morse": lambda rng: np.repeat(np.arange(80) % 2, 256 * rng.choice([1, 3], 80)),
    "noise hump": lambda rng: channel.fade(np.ones(COUNT), RATE, channel.Path(0, 12), rng),
    # A serial-tone modem with nothing to send repeats one frame, which makes a comb of lines.
    "stanag 4285": lambda rng: resample_poly(
        np.tile(1j ** (rng.integers(8, size=256) / 2), 48), 10, 3
    ),
}


@pytest.mark.parametrize("mode", OTHER_MODES)
def test_another_mode_prints_nothing(mode, rng):
    signal = channel.mistune(OTHER_MODES[mode](rng), RATE, 1500)
    assert copy(noisy_audio(signal, 15, rng), None, 0) == ""
