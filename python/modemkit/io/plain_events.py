"""What was decoded, without the readings, in the forms that stock blocks take."""

import codecs
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pmt

from .._native import make_pdu
from ..arrays import Array
from ..blocks.base import WORK_DONE, Block, Hier
from ..blocks.pdus import event_from_pdu
from ..events import Event, Kind
from .event_formats import one_line

_PDUS, _LINES = pmt.intern("pdus"), pmt.intern("lines")
_PAUSE_SECONDS = 5  # more than a word gap in the slowest Morse
_USUAL_LENGTH, _GREATEST_LENGTH = 72, 200  # characters; between them, a line ends with a word


class Lines:
    """Gathers running text into whole lines, each station's apart, and obeys its backspaces."""

    def __init__(self) -> None:
        self._open: dict[str, Event] = {}  # by station: its line so far, at its latest time

    def add(self, event: Event, text: str = "") -> list[str]:
        """The lines that have now ended. `text` is the piece of a running text in the event."""
        station = str(event.fields.get("station"))
        over = [s for s, line in self._open.items() if event.time > line.time + _PAUSE_SECONDS]
        lines = [self._open.pop(each).text for each in over]
        if not event.shows_a_signal and station in self._open:
            lines.append(self._open.pop(station).text)
        if event.kind in (Kind.TEXT, Kind.DATA):
            line = self._open.pop(station).text if station in self._open else ""
            if isinstance(erase := event.fields.get("erase"), int) and erase > 0:
                line = line[:-erase]
            for character in text:
                is_full = len(line) >= (_USUAL_LENGTH if character == " " else _GREATEST_LENGTH)
                if character == "\n" or is_full:
                    lines.append(line)
                    line = character.strip()
                else:
                    line += character
            self._open[station] = replace(event, text=line)
        return [line.strip() for line in lines if line.strip()]

    def end(self) -> list[str]:
        lines, self._open = [line.text.strip() for line in self._open.values()], {}
        return list(filter(None, lines))


class _Unwrapper(Block):
    def __init__(self) -> None:
        super().__init__(outputs=[np.uint8])
        self._text, self._data = Lines(), Lines()
        self._unsent = bytearray()
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self.message_port_register_out(_PDUS)
        self.message_port_register_out(_LINES)
        self.on_message("events", lambda pdu: self._take(event_from_pdu(pdu)))

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if self.finished():
            self.handle_waiting_messages()
            self._give_lines(self._text.end(), self._data.end())
            if not self._unsent:
                return WORK_DONE
        piece = self._unsent[: len(outputs[0])]
        outputs[0][: len(piece)] = np.frombuffer(piece, np.uint8)
        del self._unsent[: len(piece)]
        return len(piece)

    def _take(self, event: Event) -> None:
        if event.data:
            self._give(event.data)
        if event.kind == Kind.FRAME:
            self._give_lines([], [event.text] if event.text else [])
        elif event.kind == Kind.DATA:
            self._give_lines([], self._data.add(event, self._decoder.decode(event.data)))
        elif event.kind == Kind.TEXT:
            self._give_lines(self._text.add(event, event.text), [])
        else:
            self._give_lines(self._text.add(event), self._data.add(event))

    def _give_lines(self, of_text: list[str], of_data: list[str]) -> None:
        """Data has already gone out as it came."""
        for line in of_text:
            self._give(f"{line}\n".encode())
        if not pmt.is_null(self.message_subscribers(_LINES)):  # GNU Radio never frees a symbol
            for line in of_text + of_data:
                self.message_port_pub(_LINES, pmt.intern(one_line(line)))

    def _give(self, content: bytes) -> None:
        self._unsent += content
        self.message_port_pub(_PDUS, make_pdu({}, content))


class plain_events(Hier):
    """A decoder's `events` in; only what was decoded out, as bytes, bare `pdus` and `lines`.

    A PDU is a frame, a piece of data or a line of text. `lines` has strings, for Message Debug.
    """

    def __init__(self) -> None:
        super().__init__([], [np.uint8])
        unwrapper = _Unwrapper()
        self.accept_messages("events", unwrapper)
        self.offer(unwrapper, 0)
        self.offer_messages("pdus", unwrapper)
        self.offer_messages("lines", unwrapper)
