"""Reads one Morse signal that is already tuned in."""

from ...arrays import Array
from ...errors import require_range
from ...events import Event, Kind
from ...kernels import morse as kernel
from .code import USUAL_ALPHABET, alphabet_named
from .language import language_model
from .waveform import FASTEST_WPM, MODE, SLOWEST_WPM, require_speed

SAMPLE_RATE = kernel.SAMPLE_RATE
RETUNING_STEP_HZ = kernel.RETUNING_STEP_HZ
WIDEST_REACH_HZ = 100

_SPEED_LATITUDE = 1.2  # either side of a speed that is given
_SPEED_MARGIN = 1.12  # beyond the slowest and the fastest
_LONGEST_CODE = 12


def speed_range(wpm: float) -> tuple[float, float]:
    if not wpm:
        return SLOWEST_WPM / _SPEED_MARGIN, FASTEST_WPM * _SPEED_MARGIN
    require_speed(wpm)
    return wpm / _SPEED_LATITUDE, wpm * _SPEED_LATITUDE


class Decoder:
    """Complex samples at `SAMPLE_RATE` and any level in; an event for each character out.

    The signal must be within `reach_hz` of zero. The channel should be flat to about 160 Hz either
    side, where static is measured, and may hold other signals. `freq` and `time` say where the
    channel lies and when its first sample came, for the events.

    A decoder `in_crowd` is one of many on a band. It cancels its neighbours, which it leaves to the
    others, and reads less often, which delays its text by half a second.
    """

    def __init__(
        self,
        wpm: float = 0,
        reach_hz: float = 25,
        freq: float = 0,
        time: float = 0,
        alphabet: str = USUAL_ALPHABET,
        in_crowd: bool = False,
    ) -> None:
        require_range("reach", reach_hz, 1, WIDEST_REACH_HZ, "Hz")
        heard = alphabet_named(alphabet).as_heard()
        table = [(code, heard.shares[text]) for text, code in heard.codes.items()]
        self._texts = list(heard.codes)
        self._kernel = kernel.Decoder(
            table, language_model(alphabet), reach_hz, *speed_range(wpm), in_crowd
        )
        self._freq, self._time = freq, time

    def process(self, samples: Array) -> list[Event]:
        return list(map(self._event, self._kernel.process(samples)))

    @property
    def samples_wanted(self) -> int:
        """So many more can give no event, and may as well be kept for a later call."""
        return self._kernel.samples_wanted

    def finish(self) -> list[Event]:
        return list(map(self._event, self._kernel.finish()))

    def reset(self) -> list[Event]:
        """Forget the sender's pitch, speed and habits."""
        return list(map(self._event, self._kernel.reset()))

    def retune(self, steps: int) -> None:
        """The channel has been moved up by so many times `RETUNING_STEP_HZ`."""
        self._kernel.retune(steps)
        self._freq += steps * RETUNING_STEP_HZ

    def _event(self, report: kernel.Report) -> Event:
        readings = self._time + report.start, self._freq + report.hz, report.snr_db
        wpm = round(report.wpm, 1)
        if report.symbol < 0:
            return Event(MODE, Kind.STATUS, *readings, fields={"sync": report.in_sync, "wpm": wpm})
        text = " " * report.starts_word + self._texts[report.symbol]
        # Codes of any length would be strings without number, and GNU Radio frees none.
        code = report.code[:_LONGEST_CODE]
        fields = {
            "code": code,
            "wpm": wpm,
            "duration": round(report.end - report.start, 3),
            "confidence": round(report.confidence, 3),
        }
        return Event(MODE, Kind.TEXT, *readings, text, fields=fields)
