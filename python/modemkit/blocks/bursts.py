"""The source block of every modulator that is fed messages."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pmt
from numpy.typing import DTypeLike

from ..arrays import Array
from ..dsp.sender import Sender
from ..errors import RefusalError
from .base import WORK_DONE, Block
from .pdus import message_bytes

START_OF_BURST, END_OF_BURST = pmt.intern("tx_sob"), pmt.intern("tx_eob")
MOST_BACKLOG = 1 << 20  # bytes; a message that arrives beyond it is dropped

_READ_AHEAD = 4096  # bytes
_REST_MS = 20  # between looks at a feed that had nothing


class BurstSource(Block):
    """Sends what arrives on `pdus` as bursts, tagged `tx_sob` and `tx_eob`.

    Between bursts it gives no samples or, if `continuous`, zeros. It ends, with all of it sent,
    once whatever sends the messages has finished. `end_lines` is as in `message_bytes`.
    """

    def __init__(
        self,
        sender: Sender,
        item_type: DTypeLike,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        super().__init__(outputs=[item_type])
        self.sender, self._continuous, self._end_lines = sender, continuous, end_lines
        self._unsent: Array = np.zeros(0, item_type)
        self._feed: Callable[[], bytes | None] | None = None
        self._may_idle = True
        self._has_all = self._told_to_end = False
        self.set_blkd_input_timer_value(_REST_MS)
        self.on_message("pdus", self._take_message)

    def feed_from(self, read: Callable[[], bytes | None], live: bool) -> None:
        """Ask `read` for messages as they are needed: it gives b"" for none yet, None for no more.

        Unless the output is `live`, waiting for a message takes up none of it.
        """
        self._feed, self._may_idle = read, live

    @property
    def has_run_out(self) -> bool:
        """Whether a message that came now would be the next thing to go out."""
        return not (self.sender.backlog or len(self._unsent))

    def end(self) -> None:
        self._told_to_end = True

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        self._gather_messages()
        out, count = outputs[0], 0
        while count < len(out) and (len(self._unsent) or self._pull(count)):
            piece, self._unsent = np.split(self._unsent, [len(out) - count])
            out[count : count + len(piece)] = piece
            count += len(piece)
            if self._feed and not self._has_all and not self.sender.backlog:
                break  # so that the feed is asked before the burst is ended
        if count:
            return count
        if self._has_all:
            return WORK_DONE
        out[:] = 0
        return len(out) if self._continuous else 0

    def _pull(self, position: int) -> bool:
        was_keyed = self.sender.is_keyed
        self._unsent = self.sender.pull(self._may_idle and not self._has_all)
        first = self.nitems_written(0) + position
        if len(self._unsent) and not was_keyed:
            self.add_item_tag(0, first, START_OF_BURST, pmt.PMT_T)
        if len(self._unsent) and not self.sender.is_keyed:
            self.add_item_tag(0, first + len(self._unsent) - 1, END_OF_BURST, pmt.PMT_T)
        return len(self._unsent) > 0

    def _gather_messages(self) -> None:
        if self._told_to_end:
            self.sender.clear()
            self._has_all = True
        elif self.finished() and not self._feed:
            self.handle_waiting_messages()
            self._has_all = True
        while self._feed and not self._has_all and self.sender.backlog < _READ_AHEAD:
            message = self._feed()
            self._has_all = message is None
            if not message:
                break
            self.sender.queue(message)

    def _take_message(self, message: Any) -> None:
        if self.sender.backlog > MOST_BACKLOG:
            raise RefusalError(f"over {MOST_BACKLOG} bytes are waiting to be sent")
        self.sender.queue(message_bytes(message, self._end_lines))
