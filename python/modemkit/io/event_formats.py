"""Events as text for a person, as JSON Lines and as a log. Received text is never trusted."""

import codecs
import json
import math
import re
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any, Literal

from ..events import Event, Kind
from .readings import as_logged, in_words

# Control codes but tab and line feed, and the characters that break or reorder a line.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_WHOLE_LINES = Kind.FRAME, Kind.SPOT


def printable(text: str) -> str:
    """`text` with whatever could steer a terminal spelt out, as in `<0x1b>`."""

    def spelt_out(match: re.Match[str]) -> str:
        code = ord(match[0])
        is_stray_byte = 0xDC80 <= code <= 0xDCFF  # as the surrogateescape handler marks them
        return f"<0x{code & 0xFF if is_stray_byte else code:02x}>"

    return _UNPRINTABLE.sub(spelt_out, text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", "<0x0a>")


def readings(event: Event) -> str:
    """`sync, SNR 3.1 dB, 1512 Hz, offset +12.0 Hz`, as far as the event has them."""
    return one_line(", ".join(in_words(event)))


def _frame_line(event: Event, describe: Callable[[Event], str] = readings) -> str:
    if event.kind == Kind.SPOT:
        return describe(event) + "\n"
    return one_line(event.text) + "\n" if event.text else ""


def _logged_readings(event: Event) -> str:
    return one_line(", ".join(as_logged(event)))


class TextFormat:
    """What was decoded, for a person. Status events give nothing.

    In a mode with a backspace, `erase` counts the earlier characters that an event takes back. A
    `terminal` rubs them out. A `pipe` cannot, so there a word waits until it is whole or there is
    a pause. What is beyond reach gets a mark for each backspace.
    """

    _PAUSE_SECONDS = 2
    _LONGEST_WORD = 40

    def __init__(self, medium: Literal["terminal", "pipe", "log"] = "pipe") -> None:
        self._medium = medium
        self._within_reach, self._last_typed = "", 0.0
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._line_is_open = False

    def format(self, event: Event) -> str:
        if event.kind in _WHOLE_LINES:
            return self.end_line() + _frame_line(event)
        if event.kind == Kind.STATUS:
            is_typing = event.shows_a_signal and event.time < self._last_typed + self._PAUSE_SECONDS
            return "" if is_typing or self._medium != "pipe" else self._release()
        if event.kind == Kind.TEXT and isinstance(erase := event.fields.get("erase"), int):
            self._last_typed = event.time
            return self._corrected(min(max(erase, 0), 1000), event.text)
        return self._shown(
            event.text if event.kind == Kind.TEXT else self._decoder.decode(event.data)
        )

    def end_line(self) -> str:
        rest = self._release() + printable(self._decoder.decode(b"", final=True))
        was_open, self._line_is_open = self._line_is_open, False
        return rest + "\n" if was_open or rest else ""

    def _shown(self, text: str) -> str:
        if text:
            self._line_is_open = not text.endswith("\n")
        return printable(text)

    def _corrected(self, erase: int, text: str) -> str:
        reached = min(erase, len(self._within_reach))
        kept = self._within_reach[: len(self._within_reach) - reached]
        text = "\N{ERASE TO THE LEFT}" * (erase - reached) + text
        if self._medium == "terminal":
            # Only characters that are sure to take one column each.
            self._within_reach = re.split("[^ -~\xa1-\u02ff\u0391-\u045f]", kept + text)[-1][-80:]
            return "\b \b" * reached + self._shown(text)
        text = kept + text
        word = re.split(r"\s", text)[-1] if self._medium == "pipe" else ""
        self._within_reach = word[-self._LONGEST_WORD :]
        return self._shown(text.removesuffix(self._within_reach))

    def _release(self) -> str:
        word, self._within_reach = self._within_reach, ""
        return self._shown(word) if self._medium == "pipe" else ""


class JsonFormat:
    """An object a line. Bytes are given in hexadecimal."""

    def format(self, event: Event) -> str:
        common = {
            "time": event.time,
            "mode": event.mode,
            "kind": event.kind,
            "freq": event.freq,
            "snr": event.snr,
            "text": event.text or None,
            "data": event.data.hex() or None,
        }
        record = {key: value for key, value in common.items() if value is not None}
        return json.dumps(_plain({**record, **event.fields})) + "\n"

    def end_line(self) -> str:
        return ""


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return round(value, 6) if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, str | int) else str(value)


class LogFormat:
    """Lines of UTC, seconds into the input, mode, kind and content, with tabs between.

    Running text is added to its line as it arrives. A status that differs from the last one only
    in its numbers is left out for a while, so that it does not chop that text up.
    """

    _STATUS_SECONDS = 30
    _PAUSE_SECONDS = 10  # of silence, after which running text gets a new line

    def __init__(self, clock: Callable[[], datetime] = lambda: datetime.now(UTC)) -> None:
        self._clock = clock
        self._text = TextFormat("log")
        self._open_line: Event | None = None  # the last event on it
        self._last_status: Event | None = None

    def format(self, event: Event) -> str:
        if event.kind == Kind.STATUS:
            if self._repeats_status(event):
                return ""
            self._last_status = event
            return f"{self.end_line()}{self._heading(event)}{_logged_readings(event)}\n"
        written = "" if self._continues_line(event) else self.end_line()
        is_whole = event.kind in _WHOLE_LINES
        text = _frame_line(event, _logged_readings) if is_whole else self._text.format(event)
        for piece in text.splitlines(keepends=True):
            written += piece if self._open_line else self._heading(event) + piece
            self._open_line = None if piece.endswith("\n") else event
        return written

    def end_line(self) -> str:
        was_open, self._open_line = self._open_line, None
        return "\n" if was_open else ""

    def _continues_line(self, event: Event) -> bool:
        if (last := self._open_line) is None:
            return False
        is_same_stream = (last.mode, last.kind) == (event.mode, event.kind)
        return is_same_stream and event.time - last.time < self._PAUSE_SECONDS

    def _repeats_status(self, event: Event) -> bool:
        if (last := self._last_status) is None:
            return False
        return 0 <= event.time - last.time < self._STATUS_SECONDS and _state(last) == _state(event)

    def _heading(self, event: Event) -> str:
        stamp = self._clock().strftime("%Y-%m-%dT%H:%M:%SZ")
        return f"{stamp}\t{event.time:.2f}\t{one_line(event.mode)}\t{event.kind}\t"


def _state(status: Event) -> tuple[str, dict[str, Any]]:
    fields = status.fields.items()
    return status.mode, {key: value for key, value in fields if isinstance(value, bool | str)}
