"""A switch that goes off however this process ends."""

import subprocess
import sys
import time
from pathlib import Path

from ...errors import RunError
from . import watchdog
from .switches import Switch

PATIENCE_SECONDS = 3.0  # without a sign of life, after which the watchdog unkeys
_HEARTBEAT_SECONDS = 0.25


class Ptt:
    """Keys `switch`, which it now owns, under a watchdog. While it is keyed, call `hold` often.

    With no switch it only keeps the state, for a transceiver on VOX.
    """

    def __init__(self, switch: Switch | None) -> None:
        self.is_keyed = False
        self._switch, self._last_heartbeat = switch, 0.0
        self._watchdog = _start_watchdog(switch) if switch else None

    def key(self) -> None:
        self._tell(watchdog.KEYED)
        self.is_keyed = True  # even if it fails: the rig may have obeyed, and its reply been lost
        if self._switch:
            self._switch.set(True)

    def hold(self) -> None:
        silence = time.monotonic() - self._last_heartbeat
        if self.is_keyed and silence > PATIENCE_SECONDS:
            self.key()  # the watchdog has unkeyed, as it does after Ctrl-Z
        elif self.is_keyed and silence > _HEARTBEAT_SECONDS:
            self._tell(watchdog.KEYED)

    def unkey(self) -> None:
        """If this fails, the watchdog goes on trying."""
        if self.is_keyed:
            self.is_keyed = False
            if self._switch:
                self._switch.set(False)
            self._tell(watchdog.UNKEYED)

    def close(self) -> None:
        """The watchdog unkeys if need be."""
        if self._watchdog and self._switch:
            self._watchdog.communicate()
            self._switch.close()
        self._watchdog = self._switch = None

    def _tell(self, news: bytes) -> None:
        self._last_heartbeat = time.monotonic()
        if self._watchdog and self._watchdog.stdin:
            try:
                self._watchdog.stdin.write(news)
            except BrokenPipeError:
                raise RunError("The process that guards the PTT was killed.") from None


def _start_watchdog(switch: Switch) -> subprocess.Popen[bytes]:
    # In a session of its own, and with no "modemkit" in its command line for a kill to match.
    script, release = Path(watchdog.__file__), switch.release
    process = subprocess.Popen(
        [sys.executable, "-I", "-S", script.name, *map(str, (PATIENCE_SECONDS, *release.words))],
        cwd=script.parent,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
        pass_fds=release.descriptors,
        start_new_session=True,
    )
    assert process.stdout
    if not process.stdout.read(1):
        process.communicate()
        switch.close()
        raise RunError("The process that guards the PTT did not start.")
    return process
