"""The files of one run. Outputs are checked first and created last, so a refusal harms none."""

import os
import stat
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import RefusalError, RunError, reason

STANDARD_OUTPUT = ("-", "/dev/stdout")


class OutputFile:
    """A file, a named pipe or, for `-`, standard output. Every write goes out at once."""

    def __init__(self, path: str, append: bool = False) -> None:
        self.path, self._append = path, append
        self.is_standard_output = path in STANDARD_OUTPUT
        self.name = "standard output" if self.is_standard_output else path
        self.file: BinaryIO | None = None

    def check(self) -> None:
        """Refuse a path that cannot be written, and leave what is there as it is."""
        path = Path(self.path)
        if self.is_standard_output:
            return
        try:
            if path.is_fifo():
                return
            existed = path.exists()
            path.open("ab").close()
            if not existed:
                path.resolve().unlink()
        except FileNotFoundError:
            raise RefusalError(
                f"Cannot write {path}: there is no folder {path.parent}; create it or name another."
            ) from None
        except OSError as error:
            raise RefusalError(
                f"Cannot write {path}: {reason(error)}; name another file."
            ) from None

    def open(self) -> None:
        if self.is_standard_output:
            self.file = os.fdopen(os.dup(1), "wb", buffering=0)
        else:
            self.file = Path(self.path).open("ab" if self._append else "wb", buffering=0)  # noqa: SIM115

    def write(self, data: bytes) -> None:
        assert self.file
        unwritten = memoryview(data)
        try:
            while unwritten:
                unwritten = unwritten[self.file.write(unwritten) :]
        except BrokenPipeError:
            raise
        except OSError as error:
            raise RunError(f"Cannot write {self.name}: {reason(error)}.") from None

    def close(self) -> None:
        if self.file:
            self.file.close()


class Files(ExitStack):
    """Keeps outputs off the inputs and off each other, and closes everything at the end."""

    def __init__(self) -> None:
        super().__init__()
        self._taken: dict[object, str] = {}
        self._openers: list[Callable[[], None]] = []

    def note_input(self, name: str, identity: os.stat_result) -> None:
        if stat.S_ISREG(identity.st_mode):
            self._taken[identity.st_dev, identity.st_ino] = f"the input, {name}"

    def output(self, path: str, append: bool = False, binary: bool = True) -> OutputFile:
        output = OutputFile(path, append)
        if output.is_standard_output and binary and sys.stdout.isatty():
            raise RefusalError(
                "Standard output is a terminal; pipe it to a program or name a file."
            )
        output.check()
        if (key := _identity(output)) in self._taken:
            raise RefusalError(
                f"Writing {output.name} would overwrite {self._taken[key]}; name another file."
            )
        if key is not None:
            self._taken[key] = "another output"
        self.when_opening(output.open, output.close)
        return output

    def when_opening(self, opener: Callable[[], None], closer: Callable[[], None]) -> None:
        def open_then_plan_closing() -> None:
            opener()
            self.callback(closer)

        self._openers.append(open_then_plan_closing)

    def open_outputs(self) -> None:
        for opener in self._openers:
            opener()


def _identity(output: OutputFile) -> object | None:
    """The same for every name of a file; None for a device that any number can share."""
    with suppress(FileNotFoundError):
        found = os.fstat(1) if output.is_standard_output else Path(output.path).stat()
        return None if stat.S_ISCHR(found.st_mode) else (found.st_dev, found.st_ino)
    return Path(output.path).resolve()
