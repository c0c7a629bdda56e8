"""What a mode's benchmark is made of."""

import subprocess
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from gnuradio.modemkit.arrays import Array
from support.command import MODEMKIT

PRODUCT = "modemkit"
Rng = np.random.Generator
Decoder = Callable[[Path], Any]


@dataclass(frozen=True)
class Case:
    """A signal, real for audio and complex for I/Q, and what was sent in it."""

    samples: Array
    rate: int
    truth: Any = None

    def save(self, folder: Path, seconds: float | None = None) -> Path:
        """As 16-bit WAV that peaks at half scale, cut or repeated to `seconds` if that is given."""
        is_iq = np.iscomplexobj(self.samples)
        path = folder / ("signal_IQ.wav" if is_iq else "signal.wav")
        scaled = self.samples * (0.5 / np.max(np.abs(self.samples)))
        columns = np.column_stack([scaled.real, scaled.imag] if is_iq else [scaled])
        left = len(columns) if seconds is None else round(seconds * self.rate)
        with soundfile.SoundFile(path, "w", self.rate, columns.shape[1], "PCM_16") as file:
            while left > 0:
                file.write(columns[:left])
                left -= len(columns)
        return path


@dataclass(frozen=True)
class Scene:
    """A channel, swept over SNR. A decoder's figure is the SNR at which it reaches `limit`."""

    make: Callable[[float, Rng], Case]
    snrs: Sequence[float]
    limit: float


@dataclass(frozen=True)
class Race:
    """A signal, repeated to `seconds`, on which CPU time is measured."""

    make: Callable[[Rng], Case]
    seconds: float
    decoders: Mapping[str, Decoder] | None = None  # if not those of the benchmark


@dataclass(frozen=True)
class Benchmark:
    error_name: str = ""
    error: Callable[[Any, Any], float] | None = None  # of what was sent and what was decoded
    decoders: Mapping[str, Decoder] = field(default_factory=dict)  # PRODUCT and the peers
    scenes: Mapping[str, Scene] = field(default_factory=dict)
    races: Mapping[str, Race] = field(default_factory=dict)
    # A signal, and the arguments of modemkit for it, on which memory is measured.
    endurance: tuple[Callable[[Rng], Case], Callable[[Path], Sequence[object]]] | None = None
    # Measurements of its own, by part. Each takes the seed, and gives a heading and then rows.
    tables: Mapping[str, Callable[[int], list[list[str]]]] = field(default_factory=dict)
    needs: Path | None = None  # files without which it is left out


def output_of(*command: object) -> bytes:
    done = subprocess.run(list(map(str, command)), stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed: {done.stderr.decode(errors='replace')}")
    return done.stdout


def modemkit(*arguments: object) -> bytes:
    return output_of(MODEMKIT, *arguments)
