"""How the skimmer listens for HRAM8."""

import codecs
from dataclasses import replace

from ...arrays import Array
from ...events import Event, Kind
from ...survey.skimmer.listener import CERTAIN_FIT, Listener
from .demodulator import Demodulator
from .waveform import BASE_HZ, SAMPLE_RATE, Waveform


class _Core:
    """Reads the bytes as text."""

    fit = CERTAIN_FIT

    def __init__(self, freq: float, time: float) -> None:
        self._demodulator, self._time = Demodulator(), time
        self._text = codecs.getincrementaldecoder("utf-8")("replace")

    def process(self, samples: Array) -> list[Event]:
        return list(map(self._as_text, self._demodulator.process(samples.real)))

    def finish(self) -> list[Event]:
        return list(map(self._as_text, self._demodulator.finish()))

    def _as_text(self, event: Event) -> Event:
        event = replace(event, time=self._time + event.time)
        if event.kind != Kind.DATA:
            return event
        return replace(event, kind=Kind.TEXT, text=self._text.decode(event.data), data=b"")


_LOW, _HIGH = Waveform().band
LISTENERS = [Listener(_Core, SAMPLE_RATE, (_LOW - BASE_HZ, _HIGH - BASE_HZ), centre=5 * BASE_HZ)]
