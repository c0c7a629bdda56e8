import numpy as np
import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.hram8.modulator import Modulator, SidebandModulator
from support import hram8_published as published

EVERY_BYTE = bytes(range(256)) + b"\0" + bytes(range(256))  # with either parity


def sent(modulator, *messages):
    pieces = []
    for message in messages:
        modulator.queue(message)
        while len(piece := modulator.pull(may_idle=False)):
            pieces.append(piece)
    return np.concatenate(pieces) * 32768


@pytest.mark.parametrize("settings", [(8000, 110, 4), (44100, 110, 4), (48000, 173, 3)])
def test_it_is_the_published_waveform(settings):
    ours, theirs = sent(Modulator(*settings), EVERY_BYTE), published.modulate(EVERY_BYTE, *settings)
    assert np.array_equal(ours, theirs)


def test_the_published_decoder_reads_it():
    text = b"Mississippi, and more than one frame of it"
    assert published.demodulate(sent(Modulator(), text)) == text


@pytest.mark.parametrize("frame_sync", [False, True])
def test_the_signal_does_not_depend_on_how_the_bytes_arrive(frame_sync):
    parts = EVERY_BYTE[:1], EVERY_BYTE[1:32], EVERY_BYTE[32:71], EVERY_BYTE[71:]
    whole = sent(Modulator(frame_sync=frame_sync), EVERY_BYTE)
    assert np.array_equal(sent(Modulator(frame_sync=frame_sync), *parts), whole)


def test_a_sync_character_is_the_next_byte_with_four_ones_upside_down():
    expected = published.modulate(b"a" * 32 + b"\x0f" + b"b" * 32 + b"\x17c").reshape(-1, 144)
    expected[[32, 65]] *= -1
    ours = sent(Modulator(frame_sync=True), b"a" * 32 + b"b" * 32 + b"c")
    assert np.array_equal(ours, expected.ravel())


def test_a_cleared_burst_still_has_an_end():
    modulator = Modulator()
    modulator.queue(bytes(100))
    modulator.pull(may_idle=False)
    modulator.clear()
    assert len(modulator.pull(may_idle=False)) == 144
    assert not modulator.is_keyed


def test_iq_has_next_to_nothing_on_the_other_sideband():
    signal = sent(SidebandModulator(), EVERY_BYTE)
    powers, hz = np.abs(np.fft.fft(signal)) ** 2, np.fft.fftfreq(len(signal), 1 / 8000)
    assert powers[(hz < -100) | (hz > 1300)].sum() < 1e-6 * powers.sum()


@pytest.mark.parametrize("wrong", [{"rate": 4000}, {"base": 10}, {"ratio": 1}, {"base": np.nan}])
def test_a_wrong_argument_is_refused(wrong):
    with pytest.raises(RefusalError, match=r"must be \d+( kHz)? to \d+"):
        Modulator(**wrong)
