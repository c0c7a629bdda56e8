"""Whole chains through gr-soapy, with the tests' stand-in for a radio that is never late."""

from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from gnuradio.modemkit import demo_speech
from harness import PRODUCT, Benchmark, Case, Race, Rng
from support.command import environment, modemkit, start, wait_until
from support.radios import StandIn

RECEIVING_RATE = 2_400_000


def receive(mode: str, stream: str, path: Path) -> None:
    radio = StandIn(path.parent / "radio")
    if not (radio.folder / "rx").exists():  # the quickest try counts, so this does not
        radio.receive(soundfile.read(path, dtype="float32")[0].view(np.complex64))
    (radio.folder / "log").unlink(missing_ok=True)
    call = "rx", mode, "rtlsdr", "--freq", "145M", "--rate", RECEIVING_RATE, stream, "/dev/null"
    with start(*call, env=environment(**radio.variables)) as process:
        wait_until(lambda: "rx ran-out" in radio.log())
        process.terminate()
        assert process.wait() == 0


def transmit(mode: str, stream: str, path: Path) -> None:
    radio = StandIn(path.parent / "radio")
    if not (radio.folder / "tx").is_symlink():
        (radio.folder / "tx").symlink_to("/dev/null")
    modemkit(
        "tx", mode, "hackrf", "--freq", "145M", "--rate", "8M", stream, path, **radio.variables
    )


def hiss(rng: Rng) -> Case:
    return Case(rng.standard_normal(2 * RECEIVING_RATE).view(complex), RECEIVING_RATE)


def speech(rng: Rng) -> Case:
    return Case(demo_speech(), 8000)


STREAMS = {"nfm": "--sound", "wfm": "--sound", "cohpsk": "--speech"}
BENCHMARK = Benchmark(
    races={
        f"{what}, {mode}": Race(make, 5, {PRODUCT: partial(run, mode, stream)})
        for what, make, run in (
            ("receiving 2.4 MS/s", hiss, receive),
            ("sending 8 MS/s", speech, transmit),
        )
        for mode, stream in STREAMS.items()
    }
)
