"""Messages at a steady pace. GNU Radio's Message Strobe has only one, and waits before it."""

import math
import threading
import time
from collections.abc import Sequence

import pmt

from .._native import make_pdu
from ..errors import RefusalError, require_range
from .base import Block

_PDUS = pmt.intern("pdus")
_SHORTEST_PERIOD, _LONGEST_PERIOD = 0.01, 86_400  # s


class beacon(Block):
    """Sends the first of `messages` on `pdus` at once, and the next in turn every `period` s."""

    def __init__(
        self, messages: str | Sequence[str] = "CQ de N0CALL\n", period: float = 10
    ) -> None:
        super().__init__()
        self.message_port_register_out(_PDUS)
        self._news = threading.Event()
        self._clock: threading.Thread | None = None
        self.set_messages(messages)
        self.set_period(period)

    def set_messages(self, messages: str | Sequence[str]) -> None:
        texts = list(messages) if isinstance(messages, list | tuple) else [messages]
        if not texts or not all(isinstance(text, str) and text for text in texts):
            raise RefusalError(f"A beacon needs a text or a list of texts, not {messages!a}.")
        self._messages = [str(text).encode(errors="replace") for text in texts]

    def set_period(self, period: float) -> None:
        require_range("period", period, _SHORTEST_PERIOD, _LONGEST_PERIOD, "s")
        self._period = period
        self._news.set()

    def start(self) -> bool:
        self._clock = threading.Thread(target=self._send, daemon=True)
        self._clock.start()
        return True

    def stop(self) -> bool:
        clock, self._clock = self._clock, None
        self._news.set()
        if clock:
            clock.join()
        return True

    def _send(self) -> None:
        count, last = 0, -math.inf
        while self._clock:
            due, now = last + self._period, time.monotonic()
            if now < due:
                self._news.wait(due - now)
                self._news.clear()
            else:
                messages = self._messages
                self.message_port_pub(_PDUS, make_pdu({}, messages[count % len(messages)]))
                # No drift, and no rush to catch up after a long stall.
                count, last = count + 1, due if now < due + self._period else now
