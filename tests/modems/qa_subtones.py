"""CTCSS and DCS. The signals to be heard are made here, from the standard's description."""

import numpy as np
import pytest
from gnuradio import analog, modemkit
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.analog.subtones import (
    CTCSS_TONES,
    DCS_CODES,
    Subtone,
    dcs_levels,
    subtone_of,
)
from support.graphs import run_block
from support.subtone_air import RATE, SPEECH, listen, on_air
from support.tones import level_and_residue, tone

WORD_023 = 0x763813


def square(levels, seconds):
    """DCS with no shaping, from the middle of a word."""
    return np.asarray(levels)[(np.arange(seconds * RATE) * 134.4 / RATE + 9.3).astype(int) % 23]


def test_words_are_those_of_the_standard():
    assert sum(1 << int(bit) for bit in np.flatnonzero(dcs_levels("023") > 0)) == WORD_023
    assert subtone_of(0, "D023I") == subtone_of(0, "47n") == Subtone("dcs", "047")
    assert len({subtone_of(0, f"{code}I") for code in DCS_CODES}) == len(DCS_CODES) == 104


def test_every_tone_is_told_from_its_neighbours_when_half_a_percent_off():
    assert len(CTCSS_TONES) == 50
    for index, hz in enumerate(CTCSS_TONES):
        assert listen(on_air(tone(hz * (1 + 0.005 * (-1) ** index), RATE, 0.8).real))[1] == {hz}


def test_every_code_is_found():
    for code in DCS_CODES:
        assert listen(on_air(square(dcs_levels(code), 0.4)), Subtone("dcs", code))[1] == {code}


@pytest.mark.parametrize("wanted", [Subtone("ctcss", 162.2), Subtone("dcs", "023")])
def test_the_squelch_opens_for_its_own_subtone_alone_however_the_input_is_cut(wanted):
    code = square([(WORD_023 >> bit & 1) * 2 - 1 for bit in range(23)], 2)
    own, other = tone(162.2, RATE, 2).real, tone(159.8, RATE, 2).real
    own, other = (code, -code) if wanted.kind == "dcs" else (own, other)
    air = on_air(np.concatenate([other, own, 0 * own]), cnr_db=7)
    gains, heard = listen(air, wanted)
    opened = np.flatnonzero(gains) / RATE
    assert 2 < opened[0] < 2.45 and 4 < opened[-1] < 4.5 and np.all(np.diff(opened) < 0.001)
    assert heard == {wanted.value, "047" if wanted.kind == "dcs" else 159.8}
    np.testing.assert_array_equal(listen(air, wanted, pieces=77)[0], gains)


@pytest.mark.parametrize("cnr_db", [7, 40])
def test_speech_with_its_pitch_left_in_is_no_subtone(cnr_db):
    assert not listen(on_air(np.zeros(len(SPEECH)), cnr_db, SPEECH), Subtone("dcs", "023"))[1]


def send(**subtone):
    sender = modemkit.nfm_transmitter(RATE, sound_rate=RATE, **subtone)
    return run_block(sender, 0.9 * tone(1000, RATE, 1.5).real, np.complex64).outputs[0]


def test_gnu_radios_squelch_opens_for_our_tone_which_has_its_share_of_the_deviation():
    air = send(ctcss=88.5)[RATE // 4 : RATE * 5 // 4]
    deviation = np.angle(air[1:] * air[:-1].conj()) * RATE / (2 * np.pi)
    assert level_and_residue(deviation, 88.5, RATE)[0] == pytest.approx(350, rel=0.03)
    assert np.max(deviation) < 2500
    for hz, opens in ((85.4, False), (88.5, True), (91.5, False)):
        peer = analog.ctcss_squelch_ff(RATE, hz, 0.01, RATE // 2, 0, False)
        sound = (deviation / 2500).astype(np.float32)
        assert run_block(peer, sound, np.float32).outputs[0].any() == opens


@pytest.mark.parametrize("subtone", [{"ctcss": 254.1}, {"dcs": "754"}])
def test_the_receiver_reports_a_subtone_opens_for_it_and_keeps_it_from_the_ear(subtone):
    receiver = modemkit.nfm_receiver(RATE, sound_rate=RATE, ctcss=67)
    receiver.set_ctcss(subtone.get("ctcss")), receiver.set_dcs(subtone.get("dcs"))
    (sound,), events = run_block(receiver, send(**subtone), np.float32)
    assert events[-1].fields.items() >= {"sync": True, **subtone}.items()
    level, residue = level_and_residue(sound[RATE // 2 : RATE], 1000, RATE)
    assert not sound[: RATE // 4].any() and residue < 0.01 * level


def test_a_channel_cannot_have_both():
    with pytest.raises(RefusalError, match="not both"):
        modemkit.nfm_transmitter(ctcss=88.5, dcs="023")
