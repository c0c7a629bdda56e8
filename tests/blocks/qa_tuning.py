import numpy as np
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.blocks.resampler import Resampler
from gnuradio.modemkit.errors import RefusalError
from support import tones
from support.graphs import run_block
from support.tones import tone

RATES = [6000, 7500, 11025, 12001, 44100, 48000, 250_000, 1_234_567.8, 2_400_000]


def level_and_residue(samples, hz, rate):
    """Away from the ends."""
    return tones.level_and_residue(samples[round(0.05 * rate) : round(0.2 * rate)], hz, rate)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("upwards", [False, True])
def test_resampling_keeps_a_tone_clean(rate, upwards):
    rates = (8000, rate) if upwards else (rate, 8000)
    (out,) = run_block(Resampler(np.complex64, *rates), tone(2400, rates[0]), np.complex64).outputs
    level, residue = level_and_residue(out, 2400, rates[1])
    assert level == pytest.approx(1, abs=0.01)
    assert residue < 1e-3


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("upwards", [False, True])
def test_resampling_loses_neither_end(rate, upwards):
    rates = (8000, rate) if upwards else (rate, 8000)
    ones = np.ones(round(0.1 * rates[0]), np.float32)
    (out,) = run_block(Resampler(np.float32, *rates), ones, np.float32).outputs
    assert np.count_nonzero(out > 0.5) / rates[1] == pytest.approx(0.1, abs=0.0003)


@pytest.mark.parametrize("rate", [12001, 44100, 48000, 250_000])
@pytest.mark.parametrize("upwards", [False, True])
def test_resampling_does_not_depend_on_how_the_input_is_cut(rate, upwards):
    rates = (8000, rate) if upwards else (rate, 8000)
    samples, length = tone(1000, rates[0], 0.1), round(0.1 * rates[1])
    whole, cut = (
        run_block(Resampler(np.complex64, *rates), samples, np.complex64, chunk=chunk).outputs[0]
        for chunk in (None, 7)
    )
    np.testing.assert_allclose(cut[:length], whole[:length], atol=1e-5)


@pytest.mark.parametrize("away", [4700, 9500, 33_000, -61_000, 100_000])
def test_tuner_rejects_what_would_alias(away):
    tuner = modemkit.tuner(250_000, 8000, "iq", offset=10_000)
    (out,) = run_block(tuner, tone(10_000 + away, 250_000), np.complex64).outputs
    assert np.max(np.abs(out[400:1600])) < 10 ** (-75 / 20)


@pytest.mark.parametrize(("sideband", "on_air"), [("upper", -35_000), ("lower", -37_000)])
def test_an_audio_frequency_lies_on_its_sideband_both_ways(sideband, on_air):
    settings = {"samp_rate": 96_000, "signal": "iq", "offset": -36_000, "sideband": sideband}
    (up,) = run_block(modemkit.upconverter(**settings), tone(1000, 8000), np.complex64).outputs
    (down,) = run_block(modemkit.tuner(**settings), tone(on_air, 96_000), np.complex64).outputs
    assert level_and_residue(up, on_air, 96_000)[0] == pytest.approx(1, abs=0.01)
    assert level_and_residue(down, 1000, 8000)[0] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"samp_rate": 0}, "1 kHz to 100 MHz, not 0 Hz"),
        ({"samp_rate": float("nan")}, "not nan"),
        ({"signal": "video"}, "audio, iq, not 'video'"),
        ({"sideband": "both"}, "upper, lower"),
        ({"offset": 500}, "I/Q only"),
        ({"signal": "iq", "offset": 23_000, "band": (0, 3000)}, "at least 52 kHz, not 48 kHz"),
    ],
)
def test_wrong_arguments_fail_in_the_constructor(settings, words):
    with pytest.raises(RefusalError, match=words):
        modemkit.tuner(**settings)
