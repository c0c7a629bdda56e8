"""What phones and browsers record, read through ffmpeg."""

import logging
import re
import shutil
import subprocess
import tempfile
from pathlib import PurePath
from typing import IO

from ..arrays import Reals
from ..errors import RefusalError, RunError
from . import wav
from .byte_input import ByteInput
from .readers import PlainReader

log = logging.getLogger(__name__)

_SUFFIXES = (".m4a", ".aac", ".webm", ".mp4", ".mov", ".3gp", ".amr", ".mka", ".mkv", ".wma")
_START = re.compile(rb"....ftyp|\x1a\x45\xdf\xa3|#!AMR", re.S)
# Without these lists, a playlist in disguise would have ffmpeg open other files, or the network.
_ONLY_ITSELF = "-protocol_whitelist file -format_whitelist mov,matroska,aac,amr,asf,mp3"
_DURATION = re.compile(rb"out_time_us=([0-9]+)")
_LONGEST_COMPLAINT = 300  # bytes


def has_its_start(start: bytes) -> bool:
    return bool(_START.match(start))


def has_its_suffix(path: str) -> bool:
    return PurePath(path).suffix.lower() in _SUFFIXES


class FfmpegReader:
    """The first track of sound in a regular file."""

    def __init__(self, stream: ByteInput) -> None:
        if not shutil.which("ffmpeg"):
            raise RefusalError(
                f"Reading {stream.name} needs ffmpeg; install it (sudo apt install ffmpeg), "
                "or save the recording as WAV, FLAC, Ogg or MP3."
            )
        self.stream = stream
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = self._start("-c:a pcm_f32le -f wav -", self._complaints)
        try:
            self._open_output()
        except RefusalError:
            reason = self._complaint() or "it holds no sound"
            self.close()
            raise RefusalError(f"ffmpeg cannot read {stream.name}: {reason}.") from None
        self.channels, self.length = self._output.channels, self._measure()

    def _start(self, job: str, complaints: IO[bytes] | int) -> subprocess.Popen[bytes]:
        command = f"ffmpeg -nostdin -v error {_ONLY_ITSELF} -i /dev/stdin -map 0:a:0 {job}"
        # In a session of its own, so that Ctrl-C does not end it before we have stopped reading.
        return subprocess.Popen(
            command.split(),
            stdin=self.stream.descriptor,
            stdout=subprocess.PIPE,
            stderr=complaints,
            start_new_session=True,
        )

    def _open_output(self) -> None:
        assert self._process.stdout
        with self._process.stdout as output:
            pipe = ByteInput(f"/dev/fd/{output.fileno()}")
        try:
            header = wav.read_header(pipe)
            assert header.encoding
            self.rate, self._output = header.rate, PlainReader(pipe, header.encoding)
        except RefusalError:
            pipe.close()
            raise

    def _measure(self) -> int | None:
        """From a pass that decodes nothing, since a browser's recording states no length."""
        with self._start("-c copy -progress pipe:1 -f null -", subprocess.DEVNULL) as process:
            times = _DURATION.findall(process.communicate()[0])
        return round(int(times[-1]) / 1e6 * self.rate) or None if times else None

    def read(self, most: int) -> Reals | None:
        if (samples := self._output.read(most)) is not None or self._process.returncode is not None:
            return samples
        if self._process.wait():
            raise RunError(f"ffmpeg failed in {self.stream.name}: {self._complaint()}.")
        if complaint := self._complaint():
            log.warning(f"{self.stream.name} is damaged or cut short; ffmpeg says: {complaint}.")
        return None

    def skip(self, count: int) -> None:
        self._output.skip(count)

    def _complaint(self) -> str:
        self._complaints.seek(0)
        line = self._complaints.readline(_LONGEST_COMPLAINT).decode(errors="replace")
        words = re.sub(r"^(\[.*?\]|/dev/stdin:) ", "", line).strip(". \n")
        return "".join(filter(str.isprintable, words))

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._complaints.close()
        if hasattr(self, "_output"):
            self._output.stream.close()
