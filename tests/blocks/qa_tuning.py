import numpy as np
import pytest
import scipy.signal
from gnuradio import modemkit
from gnuradio.modemkit._native import wideband_decimator, wideband_interpolator
from gnuradio.modemkit.blocks.resampler import Resampler
from gnuradio.modemkit.errors import RefusalError
from support import tones
from support.graphs import run_block
from support.spectra import noise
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


def worst_spur_db(samples, hz, rate):
    """Against a tone at `hz`, away from the ends."""
    middle = samples[len(samples) // 4 : -len(samples) // 4]
    spectrum = np.abs(np.fft.fft(middle * np.kaiser(len(middle), 14)))
    is_tone = np.abs(np.fft.fftfreq(len(middle), 1 / rate) - hz) < 6 * rate / len(middle)
    return 20 * np.log10(spectrum[~is_tone].max() / spectrum[is_tone].max())


@pytest.mark.parametrize(("modem_rate", "rate"), [(8000, 8e6), (32000, 20e6), (456e3, 2e6)])
@pytest.mark.parametrize("share", [-0.42, 0.01, 0.3])
def test_at_a_radios_rate_spurious_products_are_70_db_down(modem_rate, rate, share):
    hz, offset = share * modem_rate, 25_123.4
    converter = modemkit.upconverter(rate, modem_rate, "iq", offset)
    (out,) = run_block(converter, tone(hz, modem_rate, 400 / modem_rate), np.complex64).outputs
    assert worst_spur_db(out, offset + hz, rate) < -70
    assert np.abs(out[len(out) // 2]) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("chunk", [None, 1001])
@pytest.mark.parametrize("upwards", [False, True])
@pytest.mark.parametrize("factor", [2, 7, 150])
def test_the_wideband_stages_agree_with_scipy(factor, upwards, chunk):
    taps = scipy.signal.firwin(9 * factor | 1, 1 / factor)
    samples = noise(30_000 // factor if upwards else 30_000, np.random.default_rng(0))
    stage = (wideband_interpolator if upwards else wideband_decimator)(factor, list(taps))
    stage.set_phase_inc(0.3)
    (out,) = run_block(stage, samples.astype(np.complex64), np.complex64, chunk=chunk).outputs
    turns = np.exp(0.3j * np.arange(len(samples) * (factor if upwards else 1)))
    if upwards:
        wanted = turns * scipy.signal.resample_poly(samples, factor, 1, window=taps / factor)
    else:
        wanted = scipy.signal.resample_poly(turns * samples, 1, factor, window=taps)
    np.testing.assert_allclose(out[: len(wanted)], wanted, atol=1e-5)
