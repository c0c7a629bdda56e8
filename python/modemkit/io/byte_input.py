"""Bytes from a file or a pipe."""

import os
import select
import stat

from ..errors import RefusalError, reason

_SKIPPED_AT_ONCE = 1 << 16  # bytes


class ByteInput:
    """A file, a named pipe or, for `-`, standard input."""

    patience = 0.1  # seconds for which a silent pipe may hold a block up

    def __init__(self, path: str, may_be_typed: bool = False) -> None:
        self.name = "standard input" if path == "-" else path
        try:
            self.descriptor = os.dup(0) if path == "-" else os.open(path, os.O_RDONLY)
        except FileNotFoundError:
            raise RefusalError(f"There is no file {path}; check its name and folder.") from None
        except OSError as error:
            raise RefusalError(f"Cannot read {self.name}: {reason(error)}.") from None
        self.identity = os.fstat(self.descriptor)
        self.size = self.identity.st_size if stat.S_ISREG(self.identity.st_mode) else None
        self.position = 0
        self._ahead = b""
        if problem := self._problem(may_be_typed):
            self.close()
            raise RefusalError(problem)

    def _problem(self, may_be_typed: bool) -> str | None:
        if stat.S_ISDIR(self.identity.st_mode):
            return f"{self.name} is a folder; name a file in it."
        if os.isatty(self.descriptor) and may_be_typed:
            return None
        if os.isatty(self.descriptor):
            return f"Expected data, but {self.name} is a terminal; pipe it in or name a file."
        if not self.peek(1):
            return f"There is nothing to read: {self.name} is empty."
        return None

    def peek(self, count: int) -> bytes:
        """The next `count` bytes, left unread. Waits for them; fewer means the end."""
        while len(self._ahead) < count and (more := self._wait_for(count - len(self._ahead))):
            self._ahead += more
        return self._ahead[:count]

    def take(self, count: int) -> bytes:
        """The next `count` bytes. Waits for them; fewer means the end."""
        taken = self.peek(count)
        self._ahead = self._ahead[count:]
        self.position += len(taken)
        return taken

    def skip(self, count: int) -> None:
        """Pass over bytes, or to the end. Waits for those of a pipe."""
        if self.size is None:
            while count and (taken := len(self.take(min(count, _SKIPPED_AT_ONCE)))):
                count -= taken
        elif count:
            self.position, self._ahead = min(self.position + count, self.size), b""
            os.lseek(self.descriptor, self.position, os.SEEK_SET)

    def at(self, position: int, count: int) -> bytes:
        """Bytes from anywhere in a regular file."""
        return os.pread(self.descriptor, count, position)

    def read_available(self, most: int, unit: int = 1) -> bytes | None:
        """Whole units of what has arrived, perhaps none, without a long wait. None at the end."""
        has_none = len(self._ahead) < unit
        wait = self.patience if has_none else 0
        if len(self._ahead) < most and select.select([self.descriptor], [], [], wait)[0]:
            more = os.read(self.descriptor, most - len(self._ahead))
            if has_none and not more:
                return None
            self._ahead += more
        count = min(most, len(self._ahead))
        return self.take(count - count % unit)

    def close(self) -> None:
        os.close(self.descriptor)

    def _wait_for(self, count: int) -> bytes:
        select.select([self.descriptor], [], [])  # the pipe may have been left non-blocking
        return os.read(self.descriptor, count)
