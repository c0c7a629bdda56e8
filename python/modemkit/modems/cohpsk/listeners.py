"""How the skimmer listens for cohpsk."""

from ...arrays import Array
from ...events import Event, Kind
from ...kernels import cohpsk as kernel
from ...survey.skimmer.listener import CERTAIN_FIT, Listener
from .waveform import CENTRE_HZ, MODE, SAMPLE_RATE

_HALF_WIDTH_HZ = 800


class _Core:
    """Tells that there is a signal. Speech is for `rx`."""

    fit = CERTAIN_FIT

    def __init__(self, freq: float, time: float) -> None:
        self._kernel, self._time = kernel.Demodulator(), time
        self._last_heard: float | None = None

    def process(self, samples: Array) -> list[Event]:
        return self._statuses(self._kernel.process(samples.real))

    def finish(self) -> list[Event]:
        return self._statuses(self._kernel.flush())

    def _statuses(self, frames: Array) -> list[Event]:
        events = []
        for time, snr, offset in frames[["time", "snr_db", "offset_hz"]][-1:].tolist():
            self._last_heard = self._time + time
            readings = self._time + time, CENTRE_HZ + offset, snr
            events.append(Event(MODE, Kind.STATUS, *readings, fields={"sync": True}))
        if self._last_heard is not None and not self._kernel.in_sync:
            events.append(Event(MODE, Kind.STATUS, self._last_heard, fields={"sync": False}))
            self._last_heard = None
        return events


_BAND = -_HALF_WIDTH_HZ, _HALF_WIDTH_HZ
LISTENERS = [Listener(_Core, SAMPLE_RATE, _BAND, has_text=False, centre=CENTRE_HZ)]
