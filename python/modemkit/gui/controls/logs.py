"""Logging the text, or the status, to a file."""

import logging
from collections.abc import Collection

from ...errors import RefusalError, RunError
from ...events import Event, Kind
from ...io.event_sink import EventWriter, plan_event_writer
from ...io.files import Files

log = logging.getLogger(__name__)


class EventLog:
    """Appends events of some `kinds`, in the form of `modemkit rx --log`."""

    def __init__(self, kinds: Collection[Kind]) -> None:
        self._kinds, self._files = kinds, Files()
        self._writer: EventWriter | None = None

    @property
    def is_open(self) -> bool:
        return self._writer is not None

    def open(self, path: str) -> None:
        self.close()
        try:
            writer = plan_event_writer(self._files, path, "log")
            self._files.open_outputs()
        except (RefusalError, RunError, OSError) as refusal:
            log.error(refusal)
        else:
            self._writer = writer

    def add(self, event: Event) -> None:
        if self._writer and event.kind in self._kinds:
            try:
                self._writer.write(event)
            except (RunError, OSError) as failure:
                self.close()
                log.error(f"{failure} Logging has stopped.")

    def close(self) -> None:
        files, self._files, self._writer = self._files, Files(), None
        try:
            files.close()
        except (RunError, OSError) as failure:
            log.error(failure)
