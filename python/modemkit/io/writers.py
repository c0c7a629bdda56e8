"""Audio or I/Q to a file or pipe, in the format that its name or the user asks for."""

import io
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..dsp.faults import without_faults
from ..errors import RefusalError, RunError
from ..units import format_hz
from . import sigmf
from .encodings import FORMATS, Encoding
from .files import STANDARD_OUTPUT, Files, OutputFile
from .names import BARE_AUDIO_SUFFIXES, read_name
from .signals import Hints, Signal

_SOUND_FILES = {  # libsndfile's format and subtype
    ".wav": ("WAV", "PCM_16"),
    ".flac": ("FLAC", "PCM_16"),
    ".ogg": ("OGG", "VORBIS"),
    ".mp3": ("MP3", "MPEG_LAYER_III"),
}

Write = Callable[[Array], None]


def plan_recording(
    files: Files, path: str, hints: Hints, default_rate: Callable[[bool], float]
) -> tuple[Signal, Write]:
    """What the file will hold, and how to write it once `files` has opened its outputs.

    `default_rate` is told whether that is I/Q.
    """
    named, suffix = read_name(path), Path(path).suffix.lower()
    encoding = None if suffix in _SOUND_FILES else _encoding(path, hints, named.format)
    if encoding:
        is_iq, rate = encoding.channels == 2, hints.rate or named.rate
    elif hints.format:
        raise RefusalError(f"--format is for bare samples and {path} has a header; leave it out.")
    else:
        is_iq, rate = named.says_iq if hints.is_iq is None else hints.is_iq, hints.rate
    centre = named.centre or hints.usual_centre
    if is_iq and centre is None and hints.freq is not None and hints.centre is None:
        hints = replace(hints, offset=hints.offset or 0)  # a new file is centred where we like
    signal = Signal.tuned(rate or default_rate(is_iq), is_iq, centre, hints)

    if encoding is None:
        return signal, _SoundFile(files, path, signal).write
    if sigmf.is_sigmf(path):
        if signal.is_stereo:
            raise RefusalError(f"{path} cannot hold stereo sound; name a .wav or .flac file.")
        meta_path, path = sigmf.paths(path)
        meta = files.output(meta_path)
        files.when_opening(
            lambda: meta.write(sigmf.describe(encoding, signal).encode()), meta.close
        )
    output = files.output(path)
    return signal, lambda samples: output.write(encoding.encode(_columns(samples)))


def tells_format(path: str) -> bool:
    is_sound_file = Path(path).suffix.lower() in _SOUND_FILES
    is_special = path in STANDARD_OUTPUT or Path(path).is_fifo() or path.startswith("/dev/")
    return is_sound_file or is_special or sigmf.is_sigmf(path) or bool(read_name(path).format)


def _encoding(path: str, hints: Hints, named_format: str | None) -> Encoding:
    name = hints.format or named_format
    if name is None and (sigmf.is_sigmf(path) or hints.is_iq):
        name = "f32" if hints.is_iq is False else "cf32"
    if name is None and Path(path).suffix.lower() in ("", *BARE_AUDIO_SUFFIXES):
        name = "s16"
    if name is None:
        raise RefusalError(
            f"The name {path} does not tell what to write; end it in {', '.join(_SOUND_FILES)}, "
            ".raw, .cu8, .cs8, .cs16, .cf32 or .sigmf-meta."
        )
    if hints.is_iq not in (None, FORMATS[name].channels == 2):
        raise RefusalError(f"The format {name} is not {'I/Q' if hints.is_iq else 'audio'}.")
    return FORMATS[name]


def _columns(samples: Array) -> Array:
    return samples.view(np.float32).reshape(-1, 2) if np.iscomplexobj(samples) else samples


class _SoundFile:
    _BLOCK = 1 << 16  # samples; the Vorbis encoder puts each write on the stack

    def __init__(self, files: Files, path: str, signal: Signal) -> None:
        import soundfile

        container, subtype = _SOUND_FILES[Path(path).suffix.lower()]
        self._settings = {
            "mode": "w",
            "samplerate": round(signal.rate),
            "channels": signal.channels,
            "format": container,
            "subtype": subtype,
        }
        try:
            with soundfile.SoundFile(io.BytesIO(), **self._settings) as trial:
                trial.write(np.zeros((1, trial.channels)))
            is_possible = signal.rate == round(signal.rate)
        except (soundfile.SoundFileError, OverflowError):
            is_possible = False
        if not is_possible:
            raise RefusalError(
                f"{path} cannot have a sample rate of {format_hz(signal.rate)}; "
                "give a usual --rate, such as 48k, or use another format."
            )
        self._output: OutputFile = files.output(path)
        self._file: Any = None
        files.when_opening(self._open, lambda: self._file.close())

    def _open(self) -> None:
        import soundfile

        assert self._output.file
        try:
            self._file = soundfile.SoundFile(os.dup(self._output.file.fileno()), **self._settings)
        except soundfile.SoundFileError:
            raise self._failure() from None

    def write(self, samples: Array) -> None:
        import soundfile

        # A NaN makes the MP3 encoder abort.
        columns = np.clip(without_faults(_columns(samples)), -1, 32767 / 32768)
        try:
            for start in range(0, len(columns), self._BLOCK):
                self._file.write(columns[start : start + self._BLOCK])
        # soundfile asserts that all was written.
        except (soundfile.SoundFileError, AssertionError):
            raise self._failure() from None

    def _failure(self) -> RunError:
        return RunError(f"Cannot write {self._output.name}; is the disk full, or is it a pipe?")
