import numpy as np
import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.morse.code import CODES, encode
from gnuradio.modemkit.modems.morse.keyer import Keyer
from support.morse_air import ALPHABET, RATE, multimon


def keyed(*messages, **settings):
    keyer, pieces = Keyer(**settings), []
    for message in messages:
        keyer.queue(message.encode())
    while len(piece := keyer.pull(may_idle=False)):
        pieces.append(piece)
    return np.concatenate(pieces)


def edges(signal):
    return np.flatnonzero(np.diff(np.abs(signal) > 0.25)) / RATE


def test_multimon_reads_every_itu_character_and_a_prosign():
    text = f"{''.join(ALPHABET)} .,:?'-/()\"=+@ <SK>"
    assert multimon(keyed(text.lower()).real, 20, 0.3) == text


@pytest.mark.parametrize("wpm", [5, 37, 60])
def test_lengths_at_half_amplitude_are_exact(wpm):
    lengths = np.diff(edges(keyed("AN E", wpm=wpm)))
    expected = np.array([1, 1, 3, 3, 3, 1, 1, 7, 1]) * 1.2 / wpm
    assert lengths == pytest.approx(expected, abs=1.01 / RATE)


@pytest.mark.parametrize(("wpm", "farnsworth"), [(37, 0), (18, 7)])
def test_rounding_does_not_add_up(wpm, farnsworth):
    times = edges(keyed("PARIS " * 7 + "E", wpm=wpm, farnsworth=farnsworth))
    assert times[-2] - times[0] == pytest.approx(7 * 60 / (farnsworth or wpm), abs=1.01 / RATE)


def test_there_are_no_key_clicks():
    power = np.abs(np.fft.fft(signal := keyed("THE QUICK BROWN FOX", wpm=30))) ** 2
    distance = np.abs(np.fft.fftfreq(len(signal), 1 / RATE) - 700)
    assert power[distance > 250].sum() < 10**-4.5 * power.sum()


def test_any_white_space_is_one_word_gap_however_it_is_split():
    assert np.array_equal(keyed(" CQ \n", " D", "E"), keyed("CQ DE"))


def test_prosigns_and_stand_ins():
    assert encode("<ar><VA>&e\N{COMBINING ACUTE ACCENT}") == [".-.-.", "...-.-", ".-...", "..-.."]
    assert len(set(CODES.values())) == len(CODES)


def test_a_character_without_a_code_is_named_and_nothing_is_queued():
    keyer = Keyer()
    with pytest.raises(RefusalError, match="no code for '#', '<'"):
        keyer.queue(b"A # <B")
    assert keyer.backlog == 0


def test_clearing_finishes_the_character_and_then_the_burst():
    keyer = Keyer()
    keyer.queue(b"HELLO")
    pieces = [keyer.pull(True), keyer.pull(True)]
    keyer.clear()
    while keyer.is_keyed:
        pieces.append(keyer.pull(True))
    assert len(edges(np.concatenate(pieces))) == 8
