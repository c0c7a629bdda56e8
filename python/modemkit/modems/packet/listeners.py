"""How the skimmer listens for packet."""

from dataclasses import replace

from ...arrays import Array
from ...events import Event, Kind
from ...survey.skimmer.listener import Listener
from .demodulator import Demodulator
from .waveform import BAUD, SAMPLE_RATE


class _Core:
    """Gives frames only, since other modes can set its carrier detector off."""

    fit = 0.0  # a burst is too short to keep others off the band

    def __init__(self, freq: float, time: float) -> None:
        self._demodulator, self._time = Demodulator(), time

    def process(self, samples: Array) -> list[Event]:
        return self._frames(self._demodulator.process(samples.real))

    def finish(self) -> list[Event]:
        return self._frames(self._demodulator.finish())

    def _frames(self, events: list[Event]) -> list[Event]:
        return [self._placed(event) for event in events if event.kind == Kind.FRAME]

    def _placed(self, frame: Event) -> Event:
        call = {"call": frame.fields["source"]} if "source" in frame.fields else {}
        return replace(frame, time=self._time + frame.time, fields={**frame.fields, **call})


LISTENERS = [Listener(_Core, SAMPLE_RATE, (-BAUD, BAUD))]
