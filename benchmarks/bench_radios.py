"""The wideband ends, through which every mode reaches a radio, beside chains of stock blocks."""

import subprocess
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from gnuradio import analog, blocks, gr
from gnuradio import filter as filters
from gnuradio.modemkit import demo_speech
from harness import PRODUCT, Benchmark, Case, Race, Rng
from support.command import MODEMKIT

SENDING_RATE, RECEIVING_RATE, OFFSET = 8_000_000, 2_400_000, 250e3


def quietly(*arguments: object) -> None:
    call = [MODEMKIT, *map(str, arguments), "--offset", str(OFFSET), "--quiet"]
    subprocess.run(call, stdout=subprocess.DEVNULL, check=True)


def as_cf32(path: Path) -> Path:
    """Made on the first try. Only the quickest counts."""
    if not (bare := path.with_name("air.cf32")).exists():
        soundfile.read(path, dtype="float32")[0].tofile(bare)
    return bare


def receive(mode: str, stream: str, path: Path) -> None:
    quietly("rx", mode, as_cf32(path), "--rate", RECEIVING_RATE, stream, "-")


def send(mode: str, stream: str, path: Path) -> None:
    quietly("tx", mode, "-", "--format", "cf32", "--rate", SENDING_RATE, stream, path)


def run_stock(*chain: gr.basic_block) -> None:
    graph = gr.top_block()
    graph.connect(*chain, blocks.null_sink(chain[-1].output_signature().sizeof_stream_item(0)))
    graph.run()


def stock_receive(path: Path) -> None:
    taps = filters.firdes.low_pass(1, RECEIVING_RATE, 7000, 17_000)
    with redirect_stdout(None):  # it prints the length of its filter
        demodulator = analog.nbfm_rx(8000, 32_000)
    run_stock(
        blocks.file_source(gr.sizeof_gr_complex, str(as_cf32(path))),
        filters.freq_xlating_fir_filter_ccf(75, taps, OFFSET, RECEIVING_RATE),
        demodulator,
    )


def stock_send(path: Path) -> None:
    run_stock(
        blocks.wavfile_source(str(path)),
        analog.nbfm_tx(8000, 80_000, max_dev=2500),
        *(filters.rational_resampler_ccf(10, 1) for _ in range(2)),
        blocks.rotator_cc(2 * np.pi * OFFSET / SENDING_RATE),
    )


def hiss(rng: Rng) -> Case:
    return Case(rng.standard_normal(2 * RECEIVING_RATE).view(complex), RECEIVING_RATE)


def speech(rng: Rng) -> Case:
    return Case(demo_speech(), 8000)


STREAMS = {"nfm": "--sound", "wfm": "--sound", "cohpsk": "--speech"}
BENCHMARK = Benchmark(
    races={
        f"{what}, {mode}": Race(
            make,
            12,
            {PRODUCT: partial(run, mode, stream)}
            | ({"stock blocks": stock} if mode == "nfm" else {}),
        )
        for what, make, run, stock in (
            ("receiving 2.4 MS/s", hiss, receive, stock_receive),
            ("sending 8 MS/s", speech, send, stock_send),
        )
        for mode, stream in STREAMS.items()
    }
)
