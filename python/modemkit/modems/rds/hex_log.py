"""Reading the hex logs of RDS Spy, redsea and our own `--hex`."""

from ...events import Event
from .groups import Group
from .parser import Parser
from .waveform import GROUP_SECONDS

_LONGEST_LINE = 256  # bytes that are looked at


class LogReader:
    """Takes the text in any pieces. Lines that are not groups are skipped."""

    def __init__(self, rbds: bool = False, hex: bool = False) -> None:
        self._parser = Parser(rbds, hex)
        self._unfinished = b""
        self._groups = 0

    def process(self, text: bytes) -> list[Event]:
        *lines, unfinished = (self._unfinished + text).replace(b"\r", b"\n").split(b"\n")
        self._unfinished = unfinished[:_LONGEST_LINE]
        events = []
        for line in lines:
            if group := Group.from_hex(line[:_LONGEST_LINE].decode("latin-1")):
                events += self._parser.parse(group, self._groups * GROUP_SECONDS)
                self._groups += 1
        return events

    def finish(self) -> list[Event]:
        return self.process(b"\n")
