"""How samples are stored as bytes."""

import io
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Reals
from ..dsp.faults import without_faults


@dataclass(frozen=True)
class Encoding:
    """Interleaved channels of one type, named as NumPy does or, failing that, libsndfile."""

    type: str
    channels: int = 1
    bits: int | None = None  # that an integer's full scale takes, if not all

    @property
    def frame_size(self) -> int:
        """The bytes in one sample of every channel."""
        return self.channels * (_LIBSNDFILE_SIZES.get(self.type) or np.dtype(self.type).itemsize)

    def decode(self, stored: bytes) -> Reals:
        """A column per channel, with full scale at 1. Floats share the memory of `stored`."""
        if self.type in _LIBSNDFILE_SIZES:
            return self._decode_with_libsndfile(stored)
        samples = np.frombuffer(stored, self.type).astype(np.float32, copy=False)
        zero, full_scale = self._levels()
        if zero:
            samples -= zero
        if full_scale != 1:
            samples *= 1 / full_scale
        return samples.reshape(-1, self.channels)

    def encode(self, samples: Array) -> bytes:
        """Samples beyond full scale are clipped, never wrapped."""
        if np.dtype(self.type).kind == "f":
            return samples.astype(self.type, copy=False).tobytes()
        zero, full_scale = self._levels()
        limits = np.iinfo(self.type)
        levels = np.rint(without_faults(samples) * full_scale + zero)
        stored = np.clip(levels, limits.min, limits.max)
        return bytes(stored.astype(self.type).tobytes())

    def _levels(self) -> tuple[float, float]:
        dtype = np.dtype(self.type)
        if dtype.kind == "f":
            return 0, 1
        full_scale = 2.0 ** ((self.bits or 8 * dtype.itemsize) - 1)
        return (full_scale - 0.5 if dtype.kind == "u" else 0), full_scale

    def _decode_with_libsndfile(self, stored: bytes) -> Reals:
        import soundfile

        samples: Reals = soundfile.read(
            io.BytesIO(stored),
            dtype="float32",
            always_2d=True,
            format="RAW",
            subtype=self.type,
            endian="LITTLE",
            channels=self.channels,
            samplerate=1,
        )[0]
        return samples


_LIBSNDFILE_SIZES = {"PCM_U8": 1, "PCM_24": 3, "ULAW": 1, "ALAW": 1}

# The values of --format. Two channels are I and Q.
FORMATS = {
    "u8": Encoding("u1"),
    "s8": Encoding("i1"),
    "s16": Encoding("<i2"),
    "f32": Encoding("<f4"),
    "cu8": Encoding("u1", 2),
    "cs8": Encoding("i1", 2),
    "cu16": Encoding("<u2", 2),
    "cs16": Encoding("<i2", 2),
    "cf32": Encoding("<f4", 2),
}
