"""Dire Wolf's test programs, as an independent sender and receiver of packet radio."""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from gnuradio.modemkit.arrays import Array

RATE = 48000


def gen_packets(line: str, baud: int = 1200, tones_hz: tuple[int, int] = (1200, 2200)) -> Array:
    """One burst at unit power."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "burst.wav"
        options = "-r", RATE, "-b", baud, "-m", tones_hz[0], "-s", tones_hz[1], "-o", path, "-"
        command = ["gen_packets", *map(str, options)]
        subprocess.run(command, input=line.encode(), capture_output=True, check=True)
        audio = np.trim_zeros(soundfile.read(path)[0])
    return audio / audio.std()


def atest(path: Path, repairs: int = 0) -> list[str]:
    """The monitor lines that its best profile finds, repairing up to so many bits."""
    command = ["atest", "-P", "E+", "-F", str(repairs), str(path)]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    return monitor_lines(printed)


def monitor_lines(printed: bytes) -> list[str]:
    """What atest or kissutil has received. Bytes outside ASCII are spelt out."""
    plain = re.sub(rb"\x1b\[[0-9;]*[mJ]", b"", printed)
    spelt = re.sub(rb"[\x80-\xff]", lambda match: b"<0x%02x>" % match[0][0], plain)
    return re.findall(r"^\[0[.0-9]*\] (.*)$", spelt.decode(), re.MULTILINE)
