"""The text of many stations at once, as whole lines that say whose they are."""

from dataclasses import replace

from ..events import Event, Kind
from ..units import format_duration
from .event_formats import one_line

_USUAL_LENGTH, _GREATEST_LENGTH = 60, 100  # characters
_LONGEST_WAIT = 20  # s


def mode_of(event: Event) -> str:
    return str(event.fields.get("variant", event.mode))


def edited(text: str, event: Event) -> str:
    """`text` and the event's, which may first take some characters back."""
    return text[: max(0, len(text) - event.fields.get("erase", 0))] + event.text


class StationFormat:
    """Time, frequency in Hz, mode, SNR and text."""

    def __init__(self) -> None:
        self._open: dict[object, Event] = {}  # by station: its line so far
        self._heard: dict[object, bool] = {}  # by station in sync: whether it has had a line

    def format(self, event: Event) -> str:
        station = event.fields.get("station")
        overdue = [s for s, line in self._open.items() if event.time > line.time + _LONGEST_WAIT]
        lines = "".join(map(self._end, overdue))
        if event.kind == Kind.TEXT:
            return lines + self._add(station, event)
        if event.kind == Kind.FRAME:
            return lines + _line(event, event.text)
        if event.kind == Kind.SPOT:
            call, country = (event.fields.get(key, "") for key in ("call", "country"))
            return lines + _line(event, f"[spot {call}] {country}")
        if "sync" not in event.fields:
            return lines
        # A station with no text, such as a voice, gets one line at its second status.
        is_due, self._heard[station] = self._heard.get(station) is False, station in self._heard
        lines += _line(event, "[signal]") if is_due else ""
        if not event.fields["sync"]:
            del self._heard[station]
            lines += self._end(station)
        return lines

    def end_line(self) -> str:
        return "".join(map(self._end, list(self._open)))

    def _add(self, station: object, event: Event) -> str:
        self._heard[station] = True
        first = self._open.pop(station, replace(event, text=""))
        *whole, rest = edited(first.text, event).split("\n")
        if len(rest) > _USUAL_LENGTH and (" " in rest or len(rest) > _GREATEST_LENGTH):
            line, rest = rest.rsplit(" ", 1) if " " in rest else (rest, "")
            whole.append(line)
        if rest:
            self._open[station] = replace(event, time=(event if whole else first).time, text=rest)
        return "".join(_line(replace(event, time=first.time), text) for text in whole)

    def _end(self, station: object) -> str:
        line = self._open.pop(station, None)
        return _line(line, line.text) if line else ""


def _line(event: Event, text: str) -> str:
    if not text.strip():
        return ""
    snr = "" if event.snr is None else f"{event.snr:.0f} dB"
    heading = (
        f"{format_duration(event.time):>7} {event.freq or 0:10.0f} {mode_of(event):<7} {snr:>6}"
    )
    return one_line(f"{heading}  {text.strip()}") + "\n"
