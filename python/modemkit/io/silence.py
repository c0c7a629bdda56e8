"""Keeping libraries' banners and complaints from the user, who gets one sentence instead."""

import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Two threads that diverted at once could leave it diverted for good.
_diverting = threading.RLock()


@contextmanager
def library_chatter_hidden(chatter: list[str] | None = None) -> Iterator[None]:
    """Diverts the process's standard error, and appends what was written there to `chatter`."""
    with _diverting, tempfile.TemporaryFile() as diversion:
        standard_error = os.dup(2)
        os.dup2(diversion.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(standard_error, 2)
            os.close(standard_error)
            if chatter is not None:
                diversion.seek(0)
                chatter.append(diversion.read().decode(errors="replace"))
