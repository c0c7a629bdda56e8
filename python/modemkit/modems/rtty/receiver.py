"""Samples in; text and status events out."""

import math
from typing import Any

from ...arrays import Array
from ...events import Event, Kind
from ...kernels import rtty as kernel
from .text import TextDecoder
from .waveform import MODE, SAMPLE_RATE, SNR_BANDWIDTH

AUDIO_BAND, IQ_BAND = (100, 3800), (-3400, 3400)  # Hz

_FRAME_SECONDS = 0.128
_LONGEST_WAIT = 1.35  # s after a character's end, for those that follow it
_STATUS_SECONDS = 1
_BETWEEN_WORDS, _BETWEEN_OVERS = 0.4, 1  # s between two characters, with no signal
_OTHER_STATION_HZ = 15
_CHARACTER_BITS = 7.5
_FIT_MEMORY = 8  # characters


class Receiver:
    """Takes complex samples at any level, and reads the strongest signal with both tones in `band`.

    `freq` and `time` are those of 0 Hz and of the first sample, as the events shall give them.
    """

    def __init__(
        self,
        band: tuple[float, float] = AUDIO_BAND,
        rate: int = SAMPLE_RATE,
        freq: float = 0,
        time: float = 0,
    ) -> None:
        self._kernel = kernel.Receiver(rate, *band)
        self._rate, self._freq, self._time = rate, freq, time
        self._frame = round(_FRAME_SECONDS * rate)
        self._count = 0  # samples
        self._text: TextDecoder[kernel.SoftCharacter] = TextDecoder()
        self._last: kernel.Readings | None = None  # of the last character
        self._last_printed, self._break = "\n", ""  # the second is owed for a gap
        self._in_sync = False
        self._last_status = self._taken_until = -math.inf
        self.readings: kernel.Readings | None = None  # of the station that is being read
        self.fit = 0.0  # nats a second for RTTY against noise, lately

    def tune(self, tone: float | None) -> None:
        """Reads only a signal that lies over `tone`. One being read there is not disturbed."""
        self._kernel.tune(tone)

    def process(self, samples: Array) -> list[Event]:
        events = []
        while len(samples):
            room = self._frame - self._count % self._frame
            part, samples = samples[:room], samples[room:]
            self._count += len(part)
            events += self._read(self._kernel.process(part))
            if len(part) == room:
                events += self._end_frame()
        return events

    def finish(self) -> list[Event]:
        events = self._read(self._kernel.flush()) + self._print(due=math.inf)
        return events + self._status(None, self._count / self._rate)

    def _end_frame(self) -> list[Event]:
        now = self._count / self._rate
        self.readings = self._kernel.readings()
        events = self._print(now - _LONGEST_WAIT + _FRAME_SECONDS if self.readings else math.inf)
        return events + self._status(self.readings, min(now, self._kernel.decided_until()))

    def _read(self, characters: list[kernel.SoftCharacter]) -> list[Event]:
        events = []
        for character in characters:
            readings = character.readings
            if character.follows_gap and self._is_other_station(readings):
                events += self._print(due=math.inf)
                self._text = TextDecoder(is_amateur=100 < _shift(readings) < 300)
            if not self._in_sync:
                events += self._status(readings, character.time)
            self._last = readings
            nats_a_second = character.evidence * readings.baud / _CHARACTER_BITS
            self.fit += (nats_a_second - self.fit) / _FIT_MEMORY
            self._text.add(character.likelihoods, character, character.follows_gap)
            events += self._print(due=character.time - _LONGEST_WAIT)
        return events

    def _is_other_station(self, readings: kernel.Readings) -> bool:
        return not self._last or abs(readings.hz[1] - self._last.hz[1]) > _OTHER_STATION_HZ

    def _print(self, due: float) -> list[Event]:
        """The characters that are sure, and those that ended before `due`."""
        events = []
        for oldest, (text, confidence) in self._text.take(lambda each: each.time <= due):
            if text := self._in_lines(text, oldest):
                fields = {"confidence": round(confidence, 3)}
                events.append(self._event(Kind.TEXT, oldest.time, oldest.readings, text, fields))
        return events

    def _in_lines(self, text: str, character: kernel.SoftCharacter) -> str:
        """CR LF, CR CR LF and either alone each end one line. A gap ends a word or a line."""
        gap = (character.time - self._taken_until) * character.follows_gap
        self._taken_until = character.time
        if gap > _BETWEEN_WORDS and self._break != "\n":
            self._break = "\n" if gap > _BETWEEN_OVERS else " "
        if not text:
            return text
        last, self._last_printed = self._last_printed, text
        pending, self._break = self._break, ""
        if text in "\r\n":
            return "" if last == "\r" else "\n"
        is_needless = last in "\r\n" or pending in (last, text)
        return text if is_needless else pending + text

    def _status(self, readings: kernel.Readings | None, time: float) -> list[Event]:
        was_in_sync, self._in_sync = self._in_sync, readings is not None
        is_due = self._in_sync and time >= self._last_status + _STATUS_SECONDS
        if not (shown := readings or self._last) or (self._in_sync == was_in_sync and not is_due):
            return []
        self._last_status = time
        fields = {"sync": self._in_sync, "coherence": round(shown.coherence, 2)}
        return [self._event(Kind.STATUS, time, shown, "", fields)]

    def _event(
        self, kind: Kind, time: float, readings: kernel.Readings, text: str, fields: dict[str, Any]
    ) -> Event:
        space, mark = readings.hz
        fields |= {
            "baud": round(readings.baud, 2),
            "shift": round(_shift(readings), 1),
            "reverse": mark < space,
            "stop_bits": round(readings.stop_bits, 1),
        }
        snr = 10 * math.log10(readings.snr_hz / SNR_BANDWIDTH)
        freq = self._freq + (mark + space) / 2
        return Event(MODE, kind, self._time + time, freq, snr, text, fields=fields)


def _shift(readings: kernel.Readings) -> float:
    return abs(readings.hz[1] - readings.hz[0])
