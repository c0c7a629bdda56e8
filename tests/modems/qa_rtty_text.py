"""Baudot: what is sent, and how shifts are read and repaired."""

import numpy as np
import pytest
from gnuradio.modemkit import RefusalError
from gnuradio.modemkit.modems.rtty.modulator import Modulator
from scipy.signal import welch
from support.rtty_air import FIGS, LTRS, RATE, codes_of, copy, noisy_audio, over
from support.senders import drain, sent

REPORT = "UR 599 599 TU NAME 73 ES 88 QRZ 1234 5678"


@pytest.fixture
def rng():
    return np.random.default_rng(22)


@pytest.mark.parametrize(
    ("after_space", "text", "shift"),
    [
        (None, REPORT, 170),
        (LTRS, REPORT, 170),
        (FIGS, "AAXX 21124 10384 32965 72305 10068 BBXX 10147 41560", 450),
        (FIGS, "RST 599 AND NR 001 001 PSE 73 73", 170),
    ],
)
def test_it_tells_whether_the_sender_unshifts_on_space(after_space, text, shift, rng):
    assert copy(noisy_audio(over(codes_of(text, after_space), shift=shift), 0, rng)) == text


@pytest.mark.parametrize(("before", "after"), [("NUMBER 12", "WORDS FOLLOW"), ("RST ", "599 599")])
def test_a_shift_that_static_hides_is_mostly_repaired(before, after, rng):
    """A teleprinter would stay in the wrong case 31 times in 32."""
    signal = over(before + after)
    start = len(over(before)) - 1320  # of the shift, in place of the closing diddle
    copies = []
    for _ in range(10):
        signal[start + 176 : start + 1056] = 8 * rng.standard_normal(880)  # its five data bits
        copies.append(copy(noisy_audio(signal, 5, rng)))
    assert sum(each.endswith(after[1:]) for each in copies) >= 7, copies


def test_clear_characters_are_printed_however_unlikely(rng):
    text = "TOO TYPEWRITER ?/.,()-: 4646464646 RYRYRYRYRYRYRYRYRYRYRYRY -------- ......"
    assert copy(noisy_audio(over(text), 10, rng)) == text


def test_every_line_end_is_one_line(rng):
    assert copy(noisy_audio(over("A\r\nB\r\r\nC\nD\rE\r\n\r\nF"), 10, rng)) == "A\nB\nC\nD\nE\n\nF"


@pytest.mark.parametrize("settings", [{}, {"baud": 75, "shift": 850, "reverse": True}])
def test_every_character_goes_there_and_back(settings, rng):
    text = "The quick brown fox jumps over the lazy dog\n0123456789 -?:().,/'\"!$&#; end"
    assert copy(noisy_audio(2 * sent(Modulator(**settings), text), 5, rng)) == text.upper()


@pytest.mark.parametrize(
    ("text", "named"), [("a@b", "'@'"), ("Grüße", "'ü', 'ß'"), ("\x1b", "x1b")]
)
def test_a_character_that_baudot_lacks_is_refused_by_name(text, named):
    modulator = Modulator()
    with pytest.raises(RefusalError, match=named):
        modulator.queue(text.encode())
    assert not modulator.backlog


def test_the_signal_is_narrow_and_has_no_jumps():
    samples = sent(Modulator(), "RYRY THE QUICK BROWN FOX 599 " * 3)
    assert np.abs(np.diff(samples * np.exp(-3j * np.pi / 8 * np.arange(len(samples))))).max() < 0.04
    hz, power = welch(samples, RATE, nperseg=2048, return_onesided=False)
    assert power[np.abs(hz - 1500) > 150].sum() < 1e-2 * power.sum()
    assert power[np.abs(hz - 1500) > 300].sum() < 1e-5 * power.sum()


def test_it_diddles_while_it_waits_for_typing(rng):
    modulator, pieces = Modulator(idle=2), []
    for typed in (b"5", b"9", b"9"):
        modulator.queue(typed)
        pieces += [modulator.pull(may_idle=True) for _ in range(6)]
    assert all(np.abs(piece[200:]).min() > 0.49 for piece in pieces)
    waited = 0
    while modulator.is_keyed:
        pieces.append(modulator.pull(may_idle=True))
        waited += len(pieces[-1]) / RATE
    assert 1 < waited < 2.5
    assert copy(noisy_audio(np.concatenate(pieces), 10, rng)) == "599"


def test_how_the_text_is_cut_up_does_not_matter():
    whole, cut = Modulator(), Modulator()
    for byte in b"73 73\r\nE\n":
        cut.queue(bytes([byte]))
    assert np.allclose(drain(cut), sent(whole, "73 73\nE\r\n"), atol=1e-4)
