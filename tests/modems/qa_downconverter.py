import numpy as np
from gnuradio.modemkit.dsp.downconverter import Downconverter
from scipy import signal


def test_it_agrees_with_scipy_however_the_input_is_cut():
    rng = np.random.default_rng(0)
    samples = (rng.standard_normal((16000, 2)) @ [1, 1j]).astype(np.complex64)
    mixed = samples * np.exp(-2j * np.pi * 733.3 / 8000 * np.arange(len(samples)))
    taps = signal.firwin(12 * 16 + 1, 250, window=("kaiser", 9), fs=8000)
    expected = signal.lfilter(taps, 1, mixed)[::16]

    converter = Downconverter(8000, 733.3, factor=16, span=12, beta=9)
    pieces = np.split(samples, 16 * np.sort(rng.integers(0, 1000, 200)))
    assert np.allclose(np.concatenate(list(map(converter.process, pieces))), expected, atol=1e-5)


def test_retuning_leaves_no_trace_of_the_old_frequency():
    rng = np.random.default_rng(0)
    before, after = (rng.standard_normal((2, 1600, 2)) @ [1, 1j]).astype(np.complex64)
    moved, fixed = (Downconverter(8000, hz, factor=16, span=12, beta=9) for hz in (700, 765))
    moved.process(before), fixed.process(before)
    moved.retune(65 / 8000)
    assert np.allclose(moved.process(after), fixed.process(after), atol=1e-5)
