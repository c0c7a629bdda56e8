"""The analyzer: its window under Xvfb, on 2.4 MS/s from an rtl_tcp server, with one decoder."""

import itertools
import json
import os
import socket
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.io.encodings import FORMATS
from gnuradio.modemkit.io.signals import Hints, Signal
from gnuradio.modemkit.modes import mode_named
from harness import Benchmark, output_of
from support.radios import RTL_GREETING, RtlTcpServer

RATE, DIAL, ASIDE = 2_400_000, 100e6, 250e3
PIECE = 1 << 17  # samples, as rtl_tcp sends them
WARM_UP_SECONDS = 5
Reading = dict[str, float]


def air(mode: str, seed: int) -> list[bytes]:
    """The mode's demo in noise, as the pieces that a server sends."""
    clean = send_demo(mode_named(mode), Signal(RATE, True, offset=ASIDE))[SIGNAL]
    rng = np.random.default_rng(seed)
    return [
        FORMATS["cu8"].encode(0.2 * piece + 0.03 * rng.standard_normal(len(piece), np.float32))
        for piece in np.split(clean.view(np.float32), range(2 * PIECE, 2 * len(clean), 2 * PIECE))
    ]


def watch(mode: str, seed: int, times: list[float]) -> list[Reading]:
    """Readings at the start, and at each of `times` seconds on."""
    pieces = air(mode, seed)

    def serve(client: socket.socket) -> None:
        client.sendall(RTL_GREETING)
        due = time.monotonic()
        for piece in itertools.cycle(pieces):
            due += len(piece) / 2 / RATE
            time.sleep(max(0, due - time.monotonic()))
            client.sendall(piece)

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "alsa.conf").write_text("pcm.default { type null }")
        variables = f"XDG_CONFIG_HOME={folder}", f"ALSA_CONFIG_PATH={folder}/alsa.conf"
        screen = "xvfb-run", "-a", "-s", "-screen 0 1280x720x24"
        analyzer = sys.executable, __file__, RtlTcpServer(serve).address, mode, 0, *times
        return json.loads(output_of("env", *variables, *screen, *analyzer).splitlines()[-1])


def speed(seed: int) -> list[list[str]]:
    rows = [["decoder", "share of a core", "frames a second", "samples lost", "events decoded"]]
    for mode in ("psk31", "cohpsk", "rds"):
        first, last = watch(mode, seed, [30])
        seconds, cpu, frames = (last[key] - first[key] for key in ("time", "cpu", "frames"))
        counts = (f"{last[key]:.0f}" for key in ("lost", "decoded"))
        rows.append([mode, f"{cpu / seconds:.2f}", f"{frames / seconds:.1f}", *counts])
    return rows


def memory(seed: int) -> list[list[str]]:
    minutes = 2, 4, 6, 8, 10
    _, *readings = watch("rds", seed, [60 * each for each in minutes])
    return [
        ["minutes", *map(str, minutes)],
        ["resident memory", *(f"{reading['bytes'] / 1e6:.0f} MB" for reading in readings)],
    ]


def run_window(address: str, mode: str, *times: str) -> None:
    """In a process of its own, so that all of its CPU time and memory are the analyzer's."""
    from gnuradio.modemkit.gui.application import start_qt

    application = start_qt()

    from gnuradio.modemkit.gui.widgets.window import Window
    from support.analyzer import run_for, until

    window, decoded, readings = Window(), itertools.count(), []
    window.show()
    window.open(address, Hints(RATE, freq=DIAL, offset=ASIDE), mode)
    window.desk.receiver.decoded.connect(lambda event: event.shows_a_signal and next(decoded))
    until(lambda: window.band.panorama.frames_drawn)
    start = time.monotonic() + WARM_UP_SECONDS
    for seconds in map(float, times):
        run_for(start + seconds - time.monotonic())
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        readings.append(
            {
                "time": time.monotonic(),
                "cpu": time.process_time(),
                "frames": window.band.panorama.frames_drawn,
                "lost": window.desk.receiver.reception.feed.items_lost,
                "decoded": next(decoded) - len(readings),
                "bytes": pages * os.sysconf("SC_PAGE_SIZE"),
            }
        )
    window.close()
    application.quit()
    print(json.dumps(readings))


BENCHMARK = Benchmark(tables={"speed": speed, "memory": memory})

if __name__ == "__main__":
    run_window(*sys.argv[1:])
