"""Finding out what a file or pipe holds: from the user, then its header, then its name."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Array, Reals
from ..dsp.faults import without_faults
from ..errors import NotIqError, RefusalError
from . import ffmpeg, recorders, sigmf, wav
from .byte_input import ByteInput
from .encodings import FORMATS
from .names import BARE_AUDIO_SUFFIXES, read_name
from .readers import CompressedReader, LookAhead, PlainReader, Reader
from .retunes import RetunedReader, Tuning, best_centre
from .signals import Hints, Signal

_COMPRESSED_STARTS = (b"fLaC", b"OggS", b"ID3\x02", b"ID3\x03", b"ID3\x04")
# Samples in which two channels are compared: the least, and the most while they are silent.
_LEAST_COMPARED, _MOST_COMPARED = 1 << 16, 1 << 22
_EQUAL_SHARE = 1e-4  # of their sum's power that their difference may have, as from dither


@dataclass(frozen=True)
class _Contents:
    reader: Reader
    rate: float | None
    centre: float | None = None
    is_iq: bool | None = None  # None where the file itself does not tell
    is_named_iq: bool = False
    tunings: Sequence[Tuning] = ()
    companion: Path | None = None  # another file that was read


class Recording:
    """A file or pipe of audio or I/Q, open for reading."""

    def __init__(self, path: str, hints: Hints) -> None:
        contents = _open(path, hints)
        self._reader, self.stream = contents.reader, contents.reader.stream
        self.length, self.companion = self._reader.length, contents.companion
        try:
            if (rate := hints.rate or contents.rate or hints.usual_rate) is None:
                raise RefusalError(
                    f"Nothing tells the sample rate of {self.stream.name}; give it with --rate."
                )
            centre = contents.centre
            if len(contents.tunings) > 1 and self._reader.channels == 2:
                is_searched = not hints.asks_for_tuning
                centre = best_centre(contents.tunings, rate, hints.freq if is_searched else None)
                self._reader = RetunedReader(self._reader, contents.tunings, rate, centre)
            if hints.start and self.length:
                self._reader.skip(min(round(hints.start * rate), self.length - 1))
            self._samples = LookAhead(self._reader)
            self.signal = Signal.tuned(rate, self._is_iq(contents, hints), centre, hints)
        except RefusalError:
            self.close()
            raise
        self._channel = hints.channel if self._reader.channels > 1 else "left"
        self._sum_power = self._difference_power = 0.0

    def _is_iq(self, contents: _Contents, hints: Hints) -> bool:
        name, channels = self.stream.name, self._reader.channels
        if hints.is_iq and channels != 2:
            raise NotIqError(
                f"I/Q is wanted, which has two channels, and {name} has {channels}; "
                "name an I/Q file, or give the --format of bare I/Q."
            )
        if channels != 2:
            return False
        for stated in (hints.is_iq, contents.is_iq, hints.asks_for_tuning or None):
            if stated is not None:
                return stated
        return (contents.is_named_iq or hints.freq is not None) and not self._channels_are_equal()

    def _channels_are_equal(self) -> bool:
        if self.stream.size is None:
            return False  # a pipe is not kept waiting
        count, in_sum, in_difference = 0, 0.0, 0.0
        while count < (_LEAST_COMPARED if in_sum or in_difference else _MOST_COMPARED):
            if (samples := self._samples.peek(_LEAST_COMPARED)) is None:
                break
            if len(samples):
                left, right = without_faults(samples).astype(float).T
                in_sum += len(samples) * float(np.var(left + right))
                in_difference += len(samples) * float(np.var(left - right))
                count += len(samples)
        return in_difference < _EQUAL_SHARE * in_sum

    def read(self, most: int) -> Array | None:
        """Up to `most` samples, perhaps none yet: complex for I/Q, else mono. None at the end."""
        if (samples := self._samples.read(most)) is None:
            return None
        if self.signal.is_iq:
            return samples.view(np.complex64)[:, 0]
        if self.signal.is_stereo:
            left_and_right = samples.take([0, 1], axis=1, mode="clip")
            return left_and_right.view(np.complex64)[:, 0]
        if self._channel:
            return samples[:, 1 if self._channel == "right" else 0]
        return self._mix(without_faults(samples))

    def _mix(self, samples: Reals) -> Array:
        # A balanced output wired to a stereo input arrives in opposite phase, and would cancel.
        others = samples[:, 1:].sum(axis=1)
        total, difference = samples[:, 0] + others, samples[:, 0] - others
        self._sum_power += float(total @ total)
        self._difference_power += float(difference @ difference)
        opposed = self._difference_power > 100 * self._sum_power
        return np.asarray((difference if opposed else total) / samples.shape[1])

    @property
    def is_mixed_from_two_channels(self) -> bool:
        return self._reader.channels == 2 and not self.signal.is_iq

    def close(self) -> None:
        self._reader.close()
        self.stream.close()


def _open(path: str, hints: Hints) -> _Contents:
    has_metadata = sigmf.is_sigmf(path) and not (hints.format and path == sigmf.paths(path)[1])
    metadata = sigmf.read(path) if has_metadata else None
    stream = ByteInput(metadata.data_path if metadata else path)
    try:
        if metadata:
            return _open_sigmf(stream, metadata, Path(sigmf.paths(path)[0]))
        if path.lower().endswith(sigmf.ARCHIVE_SUFFIX):
            return _open_sigmf(stream, sigmf.read_archive(path))
        return _open_by_content(stream, path, hints)
    except RefusalError:
        stream.close()
        raise


def _open_sigmf(
    stream: ByteInput, metadata: sigmf.Metadata, companion: Path | None = None
) -> _Contents:
    reader, tunings = sigmf.open_samples(stream, metadata), metadata.tunings
    centre = tunings[0].centre if tunings else None
    return _Contents(reader, metadata.rate, centre, True, tunings=tunings, companion=companion)


def _open_by_content(stream: ByteInput, path: str, hints: Hints) -> _Contents:
    named, start = read_name(path), stream.peek(12)
    if wav.is_wav(start) and not hints.format:
        header = wav.read_header(stream)
        if header.encoding:
            reader = PlainReader(stream, header.encoding, header.data_size, header.stretches)
            centre = header.centre or named.centre
            return _Contents(reader, header.rate, centre, header.is_iq or None, named.says_iq)
        for size in header.stretches if stream.size else ():
            stream.skip(size or 0)  # libsndfile would not say if it is cut short
    elif path.lower().endswith(recorders.SDRANGEL_SUFFIX) and not hints.format:
        encoding, rate, centre = recorders.read_sdrangel_header(stream)
        return _Contents(PlainReader(stream, encoding), rate, centre, is_iq=True)
    elif name := hints.format or named.format or _assumed_format(stream, path, start):
        note = recorders.read_portapack_note(path)
        return _Contents(
            PlainReader(stream, FORMATS[name]),
            (note and note.rate) or named.rate,
            (note and note.centre) or named.centre,
            is_iq=True if hints.format else None,
            is_named_iq=True,
            companion=note and note.path,
        )
    compressed = _open_compressed(stream, path, start)
    return _Contents(compressed, compressed.rate, named.centre, is_named_iq=named.says_iq)


def _open_compressed(
    stream: ByteInput, path: str, start: bytes
) -> CompressedReader | ffmpeg.FfmpegReader:
    if stream.size is None:
        raise RefusalError(
            f"Compressed audio cannot be read from {stream.name}, which is a pipe; "
            "name the file, or pipe uncompressed WAV."
        )
    is_misnamed = wav.is_wav(start) or start.startswith((b"fLaC", b"OggS"))
    if ffmpeg.has_its_start(start) or (ffmpeg.has_its_suffix(path) and not is_misnamed):
        return ffmpeg.FfmpegReader(stream)
    return CompressedReader(stream)


def _assumed_format(stream: ByteInput, path: str, start: bytes) -> str | None:
    is_bare = path == "-" or stream.size is None or Path(path).suffix.lower() in BARE_AUDIO_SUFFIXES
    is_compressed = start.startswith(_COMPRESSED_STARTS) or ffmpeg.has_its_start(start)
    return "s16" if is_bare and not is_compressed else None
