"""A recording of any format and rate as a block, with a mode's demo to stand in for it."""

import weakref
from typing import Any

import numpy as np

from ..arrays import Array
from ..blocks.base import Hier
from ..blocks.endpoints import CallSource, array_source
from ..blocks.resampler import resampling
from ..blocks.tuning import item_type, tuner
from ..errors import NotIqError, RefusalError, require_rate
from ..io.recordings import Recording
from ..io.signals import Hints, Signal
from ..modes import USUAL_MODE, mode_named
from .trial import SIGNAL, send_demo

_DEMO_NOISE = 0.01  # RMS; a transmitter's peaks are at 0.5
_DEMO_PAUSE_SECONDS = 1


class recording_source(Hier):
    """Plays a file that `modemkit rx` can read, at `samp_rate` whatever its own rate is.

    In I/Q, what lies `offset` Hz from the file's centre comes out at 0 Hz. `file_rate` is for a
    file that does not tell its rate. With no `path`, it repeats the demo of the mode `demo`.
    """

    def __init__(
        self,
        path: str = "",
        samp_rate: float = 8000,
        signal: str = "audio",
        offset: float = 0,
        file_rate: float = 0,
        demo: str = USUAL_MODE,
    ) -> None:
        super().__init__([], [item_type(signal)])
        require_rate(samp_rate)
        is_iq = signal == "iq"
        source, rate = _open(path, is_iq, file_rate) if path else _demo(demo, is_iq)
        self._tuner = tuner(rate, samp_rate, signal, offset)
        chain = [self._tuner] if is_iq else resampling(np.float32, rate, samp_rate)
        self.connect(source, *chain, self)

    def set_offset(self, offset: float) -> None:
        self._tuner.set_offset(offset)


def _open(path: str, is_iq: bool, rate: float) -> tuple[Any, float]:
    try:
        recording = Recording(path, Hints(rate=rate or None, is_iq=is_iq or None))
    except NotIqError:
        raise RefusalError(f"{path} holds audio; set the Signal to that.") from None
    except RefusalError as refusal:
        raise RefusalError(str(refusal).replace("with --rate", "as the File's Rate")) from None
    if recording.signal.is_iq != is_iq:
        recording.close()
        raise RefusalError(f"{path} holds I/Q; set the Signal to that.")
    source = CallSource(recording.signal.item_type, recording.read)
    weakref.finalize(source, recording.close)
    return source, recording.signal.rate


def _demo(name: str, is_iq: bool) -> tuple[Any, float]:
    mode = mode_named(name)
    if not mode.demo or not (is_iq or mode.audio_rate):
        raise RefusalError(f"There is no demo of {name} as {'I/Q' if is_iq else 'audio'}.")
    rate = mode.default_rate(is_iq)
    clean = send_demo(mode, Signal(rate, is_iq))[SIGNAL]
    samples: Array = np.pad(clean, (0, round(_DEMO_PAUSE_SECONDS * rate)))
    parts = samples.view(np.float32)
    parts += _DEMO_NOISE * np.random.default_rng(0).standard_normal(len(parts), np.float32)
    return array_source(samples, repeat=True), rate
