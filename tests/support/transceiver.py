"""A station on the bench: sound cards in real time, Hamlib's dummy rig, and a PTT to watch."""

import os
import select
import socket
import subprocess
import threading
import time
import tty
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from gnuradio.modemkit.arrays import Array

from .command import BUILD, wait_until

STAND_INS = BUILD / "tests/rig/stand_ins"
LATE = 0.25  # s by which a busy machine may delay the sight of a PTT's change


class Card:
    """One of `stand_ins/alsa_card.cc`. Its moments are those of `time.monotonic`."""

    def __init__(self, folder: Path, rate: int = 48000, channels: int = 2, ppm: int = 0) -> None:
        folder.mkdir()
        self.rate, self.channels, self._folder = rate, channels, folder
        self.device = f'bench:"{folder}",{rate},{channels},{ppm}'
        self.spec = f"audio:{self.device}"

    def speak(self, sound: Array) -> None:
        """One channel goes to all of them."""
        frames = np.broadcast_to(sound.reshape(len(sound), -1), (len(sound), self.channels))
        np.clip(frames * 32768, -32768, 32767).astype("<i2").tofile(self._folder / "spoken")

    def unplug(self) -> None:
        (self._folder / "unplugged").touch()

    def played(self, channel: int = 0) -> Array:
        path = self._folder / "played"
        samples = np.fromfile(path, "<i2") if path.exists() else np.zeros(0)
        return samples[channel :: self.channels] / 32768

    def energy(self) -> float:
        """Of all that was played, which a pause does not change."""
        return float(np.sum(self.played() ** 2) / self.rate)

    def starts(self) -> Array:
        """The moment and the frame of the first, and of each after an underrun."""
        return np.loadtxt(self._folder / "starts", ndmin=2)

    def moments_of_sound(self) -> Array:
        frames, starts = np.flatnonzero(self.played()), self.starts()
        moment, first = starts[np.searchsorted(starts[:, 1], frames, "right") - 1].T
        return moment + (frames - first) / self.rate


def assert_within(overs: list[tuple[float, float]], moments: Array) -> None:
    is_keyed = sum((on < moments) & (moments < off) for on, off in overs)
    assert len(moments) and np.all(is_keyed)


def alsa_settings() -> str:
    return f"""
        pcm_type.bench {{ lib "{STAND_INS}/libalsa_card.so" }}
        pcm.bench {{
            @args [ FOLDER RATE CHANNELS PPM ]
            @args.FOLDER.type string; @args.RATE.type integer
            @args.CHANNELS.type integer; @args.PPM.type integer
            type bench; folder $FOLDER; rate $RATE; channels $CHANNELS; ppm $PPM
        }}"""


class DummyRig:
    """The real rigctld, on loopback."""

    def __init__(self, *options: str) -> None:
        with socket.create_server(("127.0.0.1", 0)) as spare:
            self.port = spare.getsockname()[1]
        self.address, self._options = f"127.0.0.1:{self.port}", options
        self.start()

    def start(self) -> None:
        words = ["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(self.port), *self._options]
        self._process = subprocess.Popen(words, stderr=subprocess.DEVNULL)

        def answers() -> bool:
            with suppress(ConnectionRefusedError):
                return bool(self.ask("\\chk_vfo"))
            return False

        wait_until(answers)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()

    def ask(self, line: str) -> str:
        """rigctld now and then drops a new client, when clients come and go quickly."""
        for _ in range(5):
            link = socket.create_connection(("127.0.0.1", self.port), 30)
            with link, suppress(ConnectionResetError, BrokenPipeError):
                link.sendall(line.encode() + b"\n")
                if reply := link.recv(256):
                    return reply.decode().strip()
        raise AssertionError(f"rigctld does not answer {line!r}")

    @property
    def is_keyed(self) -> bool:
        return self.ask("t currVFO" if "-o" in self._options else "t") != "0"


class Cm108:
    """A pty in the place of the chip's HID device. It notes when each report arrives."""

    def __init__(self) -> None:
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.path = os.ttyname(self._slave)
        self.ptt = f"cm108:{self.path}"
        self.reports: list[tuple[float, bytes]] = []
        self._is_closing = False
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def is_keyed(self) -> bool:
        return bool(self.reports and self.reports[-1][1][2])

    def overs(self) -> list[tuple[float, float]]:
        """From when to when it was keyed."""
        wait_until(lambda: not self.is_keyed and not select.select([self._master], [], [], 0)[0])
        return spans([(moment, bool(report[2])) for moment, report in self.reports])

    def close(self) -> None:
        self._is_closing = True
        self._listener.join()
        os.close(self._master)
        os.close(self._slave)

    def _listen(self) -> None:
        while not self._is_closing:
            if select.select([self._master], [], [], 0.05)[0]:
                self.reports.append((time.monotonic(), os.read(self._master, 5)))


class SerialPort:
    """A pty, which has RTS and DTR in a process that is given `variables`."""

    def __init__(self, path: str, log: Path) -> None:
        self.path, self._log = path, log
        log.touch()
        self.variables = {"LD_PRELOAD": STAND_INS / "libserial_lines.so", "TEST_SERIAL_LINES": log}

    def changes(self, line: int) -> list[tuple[float, bool]]:
        entries = (entry.split() for entry in self._log.read_text().splitlines())
        return [(float(moment), on == "1") for moment, on, bits in entries if int(bits) & line]


@contextmanager
def serial_port(log: Path) -> Iterator[SerialPort]:
    master, slave = os.openpty()
    yield SerialPort(os.ttyname(slave), log)
    os.close(master)
    os.close(slave)


def spans(changes: list[tuple[float, bool]]) -> list[tuple[float, float]]:
    """From when to when a switch that began off was on."""
    before = [False, *(on for _, on in changes)]
    edges = [moment for (moment, on), was in zip(changes, before, strict=False) if on != was]
    return list(zip(edges[::2], edges[1::2], strict=True))
