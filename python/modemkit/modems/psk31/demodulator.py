"""One signal whose place is known to within half its baud rate."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ...arrays import Array, Bits, Complexes
from ...events import Event, Kind
from ...kernels import psk31 as kernel
from .language import language_model
from .text import TextDecoder
from .waveform import MODE, SNR_BANDWIDTH, Variant

_STATUS_SECONDS = 1


class Demodulator:
    """Takes complex samples at the variant's `narrow_rate`, with the signal near 0 Hz.

    The band should be flat to three times the baud rate either side, where the noise is measured.
    `freq` and `time` are those of 0 Hz and of the first sample, as the events shall give them.
    """

    def __init__(
        self, variant: Variant, language: bool = True, freq: float = 0, time: float = 0
    ) -> None:
        self.variant, self._freq, self._time = variant, freq, time
        self.in_sync = False
        self.power = 0.0  # of the signal
        self.fit = 0.0  # nats a symbol against noise, lately; the right variant has the most
        self._kernel = kernel.Demodulator(language_model(language), variant.quadrature)
        self._text = TextDecoder()
        self._last_status = self._last_byte = -math.inf
        self._confidence = 1.0  # of the last bytes

    def process(self, samples: Array) -> list[Event]:
        return self._events(self._kernel.process(samples))

    def finish(self) -> list[Event]:
        return self._events(self._kernel.flush())

    def symbols(self) -> tuple[Complexes, Bits]:
        """The phase steps and the bits that the last call decided."""
        return self._kernel.symbols()

    def _events(self, reports: Sequence[tuple[Any, ...]]) -> list[Event]:
        events = []
        for (is_text, confidence), group in groupby(reports, _kind_and_confidence):
            if is_text:
                run = list(group)
                self._last_byte = self._seconds(run[-1])
                is_continued = self._text.is_in_mid_character
                self._confidence = min(confidence, self._confidence if is_continued else 1)
                events += self._text_events(bytes(report[0] for report in run), run[-1])
            else:
                for report in group:
                    events += self._status_events(report)
        return events

    def _text_events(
        self, data: bytes, report: tuple[Any, ...], final: bool = False
    ) -> list[Event]:
        erase, text = self._text.decode(data, final)
        if not (text or erase):
            return []
        return [self._event(Kind.TEXT, report, text, erase=erase, confidence=self._confidence)]

    def _status_events(self, report: tuple[Any, ...]) -> list[Event]:
        now, was_in_sync, self.in_sync = (
            self._seconds(report),
            self.in_sync,
            report[0] != kernel.LOST,
        )
        events = []
        # A letter of an old code page can look like the start of a UTF-8 character.
        has_paused = not self.in_sync or now > self._last_byte + _STATUS_SECONDS
        if has_paused and self._text.is_in_mid_character:
            events += self._text_events(b"", report, final=True)
        if self.in_sync != was_in_sync or now >= self._last_status + _STATUS_SECONDS:
            self._last_status = now
            events.append(self._event(Kind.STATUS, report, sync=self.in_sync))
        return events

    def _event(self, kind: Kind, report: tuple[Any, ...], text: str = "", **fields: Any) -> Event:
        _, _, freq, self.power, snr, imd, self.fit, mirrored, _ = report
        baud = self.variant.baud
        fields["variant"] = self.variant.name
        if not math.isnan(imd):
            fields["imd"] = 10 * math.log10(imd)
        if self.variant.quadrature and kind == Kind.TEXT:
            fields["mirrored"] = mirrored
        snr_db = 10 * math.log10(snr * baud / SNR_BANDWIDTH)
        hz = self._freq + freq * baud
        return Event(MODE, kind, self._seconds(report), hz, snr_db, text, fields=fields)

    def _seconds(self, report: tuple[Any, ...]) -> float:
        return self._time + int(report[1]) / self.variant.narrow_rate


def _kind_and_confidence(report: tuple[Any, ...]) -> tuple[bool, float]:
    """Bytes in a row share an event while these stay the same."""
    return report[0] >= 0, round(report[-1], 2)
