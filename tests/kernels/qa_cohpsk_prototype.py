"""The NumPy demodulator in examples/prototypes/cohpsk.grc, and the kernel's steps against it."""

from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
import yaml
from gnuradio import blocks, gr
from gnuradio.modemkit.kernels import cohpsk as kernel
from gnuradio.modemkit.modems.cohpsk import waveform
from scipy.signal import resample_poly
from support import channel, libcodec2

FLOWGRAPH = Path(__file__).parents[2] / "examples/prototypes/cohpsk.grc"
RATE = waveform.SAMPLE_RATE


@pytest.fixture(scope="module")
def prototype():
    placed = yaml.safe_load(FLOWGRAPH.read_text())["blocks"]
    (source,) = [
        each["parameters"]["_source_code"] for each in placed if each["name"] == "prototype"
    ]
    module = ModuleType("prototype")
    exec(source, module.__dict__)
    return module


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def random_bits(frames, rng):
    return rng.integers(0, 2, (frames, waveform.BITS_PER_FRAME), np.uint8)


def noisy_baseband(bits, snr_db, offset_hz, rng):
    signal = channel.analytic(libcodec2.modulate(bits))
    signal = channel.mistune(signal, RATE, offset_hz - waveform.CENTRE_HZ)
    return resample_poly(channel.add_noise(signal, RATE, snr_db, 3000, rng), 3, 10)


def random_rows(count, rng):
    return rng.standard_normal((count, 28)).view(complex)


def assert_close(actual, expected, share):
    assert actual.shape == expected.shape
    assert np.max(np.abs(actual - expected)) < share * np.max(np.abs(expected))


@pytest.mark.parametrize("offset_hz", [0, -137.3])
def test_matched_filter_agrees(prototype, offset_hz, rng):
    baseband = noisy_baseband(random_bits(8, rng), 5, offset_hz, rng)
    expected = prototype.matched_filter(baseband, offset_hz)
    assert_close(kernel.matched_filter(baseband, offset_hz), expected, 1e-3)


def test_search_agrees_and_peaks_at_the_signal(prototype, rng):
    baseband = noisy_baseband(random_bits(15, rng), 5, 75, rng)[: 14 * 192 + 32]
    turns = kernel.search_turns(baseband)
    assert_close(turns, prototype.search_turns(np.pad(baseband, (0, 160))), 1e-3)
    shift, timing = np.unravel_index(np.abs(turns).argmax(), turns.shape)
    assert (shift - 20) * prototype.BIN_HZ == 75
    assert timing in (0, 1)  # libcodec2's resampler delays by half a step


@pytest.mark.parametrize("width", [1.5, 2.5, 4, 6.5, 10])
def test_smoother_agrees(prototype, width, rng):
    looks = random_rows(48, rng)
    assert_close(kernel.smooth(looks, width), prototype.smooth(looks, width), 1e-5)


def test_combining_and_soft_decisions_agree(prototype, rng):
    inputs = random_rows(100, rng), random_rows(100, rng), rng.uniform(0.01, 2, (100, 14))
    soft_bits, symbols = kernel.decide(*inputs)
    expected_bits, expected_symbols = prototype.decide(*inputs)
    assert_close(soft_bits, expected_bits, 1e-5)
    assert_close(symbols, expected_symbols, 0.025)  # the kernel approximates tanh


@pytest.mark.parametrize(("snr_db", "offset_hz", "limit"), [(10, -106, 0), (0, 31, 0.02)])
def test_prototype_block_reads_a_noisy_signal(prototype, snr_db, offset_hz, limit, rng):
    sent = random_bits(80, rng)
    source = blocks.vector_source_c(noisy_baseband(sent, snr_db, offset_hz, rng))
    block, sink, graph = prototype.Prototype(), blocks.vector_sink_c(), gr.top_block()
    graph.connect(source, block, sink)
    graph.run()

    turned = np.array(sink.data()) * (1 + 1j)
    received = np.stack([turned.imag < 0, turned.real < 0], axis=1).reshape(-1, 56)
    assert len(received) >= 64
    assert np.mean(received != sent[2 : 2 + len(received)]) <= limit
