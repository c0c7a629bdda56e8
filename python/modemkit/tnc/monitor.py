"""Showing and logging the frames that the TNC hears and sends."""

import logging
import threading
from collections.abc import Callable

from ..events import Event, Kind
from ..flows.run import Run
from ..io.event_sink import plan_event_writer
from ..modems.packet.ax25 import Frame
from ..modems.packet.monitor import format_line
from ..modes.mode_packet import PACKET

log = logging.getLogger(__name__)

Write = Callable[[bytes], None]


class Monitor:
    """If it `prints`, what is heard goes to standard output, through `show` if that is given."""

    def __init__(
        self, run: Run, log_path: str | None, show: Write | None, prints: bool = True
    ) -> None:
        self._run, self._writing = run, threading.Lock()
        self._screen = plan_event_writer(run.files, "-", "text", show) if prints else None
        self._log = None if log_path is None else plan_event_writer(run.files, log_path, "log")

    def heard(self, event: Event) -> None:
        if self._screen:
            self._screen.write(event)
        self._record(event)

    def sent(self, frame: bytes | None) -> bytes | None:
        """Returns `frame`, which is what a modulator's feed gave."""
        if frame:
            line = format_line(Frame.from_bytes(frame))
            log.info(f"Sending {line}")
            time = self._run.seconds_read if self._run.source else 0
            self._record(Event(PACKET.name, Kind.FRAME, time, text=f"sent: {line}"))
        return frame

    def _record(self, event: Event) -> None:
        if self._log:
            with self._writing:
                self._log.write(event)
