"""PTT's timing on the tests' real-time card, and how weak a CTCSS or DCS signal may be."""

import tempfile
import time
from pathlib import Path
from termios import TIOCM_DTR as DTR
from termios import TIOCM_RTS as RTS

import numpy as np
from gnuradio.modemkit.modems.analog.subtones import CTCSS_TONES, DCS_CODES, Subtone
from harness import Benchmark
from support import subtone_air
from support.command import environment, modemkit, start, wait_until
from support.transceiver import Card, alsa_settings, serial_port, spans

TRIES = 10
QUIET = 0.045  # s, with which a tuning carrier begins
LEAST_OPEN = 0.9  # of the time


def timing(seed: int) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as name, serial_port(Path(name) / "lines") as port:
        (settings := Path(name) / "alsa.conf").write_text(alsa_settings())
        variables = {"ALSA_CONFIG_PATH": settings, **port.variables}
        leads, tails, releases = [], [], []
        for number in range(TRIES):
            card = Card(Path(name) / str(number))
            call = "tx", "tune", card.spec, "--ptt", f"rts:{port.path}"
            modemkit(*call, "--seconds", 1, **variables)
            (on, off), moments = spans(port.changes(RTS))[-1], card.moments_of_sound()
            leads.append(moments[0] - on - QUIET)
            tails.append(off - moments[-1])
            with start(*call, env=environment(**variables)) as process:
                wait_until(lambda: port.changes(RTS)[-1][1])
                killed = time.monotonic()
                process.kill()
                process.communicate()  # until its watchdog has gone
                releases.append(spans(port.changes(RTS))[-1][1] - killed)
        modemkit("tx", "morse", f"dtr:{port.path}", "--text", "5" * 20, "--wpm", 40, **variables)
        errors = np.abs(np.diff(spans(port.changes(DTR))).ravel() - 1.2 / 40)
    rows = {
        "from PTT to the first sample": leads,
        "from the last sample to the drop of PTT": tails,
        "from SIGKILL to the drop of PTT": releases,
        "error of a dit on a serial line at 40 WPM": errors,
    }
    return [
        ["ms", "least", "median", "most"],
        *(
            [name, *(f"{1e3 * s:.1f}" for s in np.percentile(seconds, [0, 50, 100]))]
            for name, seconds in rows.items()
        ),
    ]


def weakest(seed: int) -> list[list[str]]:
    rng, rows = np.random.default_rng(seed), [["subtone", "carrier over noise in 14 kHz"]]
    for kind, values in (("ctcss", CTCSS_TONES), ("dcs", DCS_CODES)):
        subtones = [Subtone(kind, value) for value in values]
        cnr_db = 8.0
        while np.mean([share_open(each, cnr_db - 0.5, rng) for each in subtones]) >= LEAST_OPEN:
            cnr_db -= 0.5
        rows.append([kind.upper(), f"{cnr_db:.1f} dB"])
    return rows


def share_open(subtone: Subtone, cnr_db: float, rng: np.random.Generator) -> float:
    """After the first half second of two, with the carrier squelch held open."""
    rate = subtone_air.RATE
    air = subtone_air.on_air(np.resize(subtone.loop(rate), 2 * rate), cnr_db, rng=rng)
    return float(subtone_air.listen(air, subtone, level=-200)[0][rate // 2 :].mean())


BENCHMARK = Benchmark(tables={"delay": timing, "sensitivity": weakest})
