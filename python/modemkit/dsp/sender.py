"""What a modulator that is fed messages offers to the block that runs it."""

from typing import Protocol

from ..arrays import Array


class Sender(Protocol):
    @property
    def backlog(self) -> int:
        """How many of the queued bytes have not begun to go out."""

    @property
    def is_keyed(self) -> bool:
        """Whether a burst has begun and has samples still to come."""

    def queue(self, message: bytes) -> None:
        """Add to what will be sent. Raises RefusalError, and adds nothing, if it cannot be."""

    def pull(self, may_idle: bool) -> Array:
        """The next piece of one burst, a fraction of a second or a frame long; or no samples.

        With `may_idle`, more may be typed soon, so a mode that can idle stays keyed.
        """

    def clear(self) -> None:
        """Forget the backlog. The burst still ends properly."""
