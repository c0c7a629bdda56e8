"""Keying a transceiver in step with what its sound card plays."""

import math
import sys
import time
from collections.abc import Sequence

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import DTypeLike

from ..._native import input_has_ended
from ...arrays import Array
from ...blocks.base import WORK_DONE, Block
from ...blocks.bursts import END_OF_BURST, START_OF_BURST
from ..sound_card import SoundCardSink
from .ptt import Ptt

_SILENCE = 1e-5  # under half a step of 16 bits
_TAIL_SECONDS = 0.03  # for the card's converter, and USB
_PAUSE_SECONDS = 0.1  # without input, before a burst can count as over
_PIECE_SECONDS = 0.05  # at a time, since each call costs 0.1 ms
_LEAST_CUSHION = 0.15  # s that are kept ahead of the card, however small its buffer
_REST_SECONDS = {True: 0.01, False: 0.04}  # by whether it is keyed


class PttGate(Block):
    """Passes a signal on to `card`, and keys `ptt` for each burst of it.

    A burst ends when the input pauses or ends, at a `tx_eob` tag or, if it had no `tx_sob`, after
    `hang` seconds of silence. With an infinite `hang`, silence is sent like any other signal. The
    stream ends if a burst outlasts `time_limit` seconds, unless that is 0.
    """

    def __init__(
        self,
        item_type: DTypeLike,
        card: SoundCardSink,
        ptt: Ptt,
        lead: float,
        hang: float,
        time_limit: float,
    ) -> None:
        super().__init__([item_type], [item_type])
        self.set_tag_propagation_policy(gr.TPP_DONT)
        self.reached_time_limit = self.is_done = self._told_to_end = False
        self._card, self._ptt, self._rate = card, ptt, card.rate
        self._lead, self._usual_hang, self._hang = lead, hang, hang
        self._limit = round(time_limit * self._rate) or sys.maxsize
        self._cushion = max(card.push_seconds / 2, _LEAST_CUSHION)
        # These count items of the output.
        self._given = self._burst_start = self._signal_end = self._silence_until = 0
        self._taken = 0.0  # s, by the card; asking it costs 0.3 ms
        self._is_flushing = self._is_cut = False
        self._last_input = self._runs_dry_at = 0.0  # on the clock

    def forecast(self, room: int, input_count: int) -> list[int]:
        return [0]

    def start(self) -> bool:
        """A flowgraph that is started again counts from 0 again."""
        self._given = self._silence_until = self.nitems_written(0)
        self.reached_time_limit = self.is_done = self._told_to_end = False
        return True

    def end(self) -> None:
        self._told_to_end = True

    def cut(self) -> None:
        """End, and unkey without waiting for what the card still holds."""
        self._is_cut = True

    def stop(self) -> bool:
        with self.guard():
            self._ptt.unkey()
        return True

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if (taken := self._card.seconds_taken) != self._taken:
            self._taken = taken
            self._ptt.hold()  # so that the watchdog unkeys if the card hangs
        if self._is_cut or (self._is_burst_over() and self._has_played_it()):
            self._ptt.unkey()
        # Whatever waits for the card delays the next burst.
        room = round((self._cushion - self._seconds_waiting()) * self._rate)
        out = outputs[0][: room if room > _PIECE_SECONDS * self._rate else 0]
        if len(out) and self._given >= self._silence_until:
            is_cut_off = self.reached_time_limit or self._told_to_end or self._is_cut
            if len(inputs[0]) and not is_cut_off:
                return self._pass_on(inputs[0][: len(out)], out)
            has_ended = is_cut_off or input_has_ended(self.gateway)
            if has_ended and not self._ptt.is_keyed:
                if self.reached_time_limit and self.log_failure:
                    self.logger.warn("The transmission was cut off at its time limit.")
                self.is_done = True
                return WORK_DONE
            self._fill_pause(has_ended)
        if count := max(0, min(len(out), self._silence_until - self._given)):
            out[:count] = 0
        else:
            time.sleep(_REST_SECONDS[self._ptt.is_keyed])
        return self._give(count)

    def _pass_on(self, items: Array, out: Array) -> int:
        self._last_input, self._is_flushing = time.monotonic(), False
        loud = np.flatnonzero(np.abs(items) > _SILENCE)
        if self._ptt.is_keyed:
            count = len(items)
            if len(loud) or not self._is_burst_over():
                count = max(0, min(count, self._burst_start + self._limit - self._given))
            self.reached_time_limit = not count
            if len(loud := loud[loud < count]):
                self._signal_end = self._given + int(loud[-1]) + 1
        elif self._usual_hang == math.inf or (len(loud) and loud[0] == 0):
            self._begin_burst()
            return 0
        else:
            count = int(loud[0]) if len(loud) else len(items)
        self._heed_tags(count)
        out[:count] = items[:count]
        self.consume_each(count)
        return self._give(count)

    def _begin_burst(self) -> None:
        self._ptt.key()
        self._taken = self._card.seconds_taken  # CAT takes its time
        lead = max(0, self._lead - self._seconds_waiting())  # what is waiting is silence too
        self._silence_until = self._given + math.ceil(lead * self._rate)
        self._burst_start = self._signal_end = self._silence_until

    def _heed_tags(self, count: int) -> None:
        if self._usual_hang < math.inf:
            for tag in self.get_tags_in_window(0, 0, count):
                if pmt.eq(tag.key, START_OF_BURST):
                    self._hang = math.inf
                elif pmt.eq(tag.key, END_OF_BURST):
                    self._hang = 0

    def _fill_pause(self, has_ended: bool) -> None:
        """Silence pushes a burst's end through the card, and then keeps the card from underruns."""
        now = time.monotonic()
        is_running_low = self._runs_dry_at - now < self._cushion
        if not self._ptt.is_keyed:
            if self._given and is_running_low:
                self._silence_until = self._given + round(_PIECE_SECONDS * self._rate)
        elif has_ended or (is_running_low and now - self._last_input > _PAUSE_SECONDS):
            self._is_flushing = True
            push = _TAIL_SECONDS + self._card.push_seconds
            self._silence_until = self._signal_end + math.ceil(push * self._rate)

    def _is_burst_over(self) -> bool:
        return self._is_flushing or self._given - self._signal_end > self._hang * self._rate

    def _has_played_it(self) -> bool:
        played = self._taken - self._card.buffer_seconds  # at least
        return played >= self._signal_end / self._rate + _TAIL_SECONDS

    def _seconds_waiting(self) -> float:
        return self._given / self._rate - self._taken

    def _give(self, count: int) -> int:
        """The card does not tell how full it is, so the clock does, within what it can hold."""
        self._given += count
        now = time.monotonic()
        most = self._seconds_waiting() + self._card.buffer_seconds
        self._runs_dry_at = min(max(self._runs_dry_at, now) + count / self._rate, now + most)
        return count
