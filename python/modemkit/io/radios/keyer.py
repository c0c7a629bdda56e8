"""Keying a radio for each burst.

The drivers ignore `tx_sob` and `tx_eob`, and transmit for as long as their flowgraph runs. So the
driver has a flowgraph of its own, which runs once for each burst.
"""

import logging
import threading

from gnuradio import gr

from ..._native import BurstQueue, burst_reader, burst_writer
from ...blocks.base import Block
from ...blocks.stall import StallWatch
from ...errors import RunError
from .radio import STALL_SECONDS, Radio

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.2
_BUFFER_SECONDS = 0.02  # before the driver; the less, the more often threads must wake


class Keyer:
    """`block` is the sink to connect in the driver's place. A failure counts as `owner`'s."""

    def __init__(self, radio: Radio, rate: float, owner: Block) -> None:
        profile = radio.device.profile
        self._radio, self._rate, self._owner = radio, rate, owner
        self._queue = BurstQueue(
            rate, profile.queued_samples, radio.settings.time_limit, profile.is_tunable
        )
        self.block = burst_writer(self._queue)
        self.status, self.cancel = self._queue.status, self._queue.cancel
        self._has_warned = False
        self._thread = threading.Thread(target=self._send_bursts, daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._queue.close()
        self._thread.join(2 * STALL_SECONDS)
        if missed := self.status().seconds_missed:
            log.warning(
                f"In all, the {self._radio.label} was left without samples for {missed:.2f} s."
            )

    def _send_bursts(self) -> None:
        while self._queue.wait_for_burst():
            with self._owner.guard():
                self._send_burst()
            if self._owner.failure:
                self.cancel()
            elif self.status().reached_time_limit and self._owner.log_failure:
                log.warning("The transmission was cut off at its time limit.")
            self._queue.note_unkeyed()

    def _send_burst(self) -> None:
        graph, reader = gr.top_block("burst", catch_exceptions=True), burst_reader(self._queue)
        reader.set_min_output_buffer(0, round(_BUFFER_SECONDS * self._rate))
        graph.connect(reader, self._radio.block)
        watch = StallWatch(lambda: self.status().samples_read, STALL_SECONDS)
        self._radio.prepare_burst()
        graph.start()
        waiter = threading.Thread(
            target=gr.top_block_wait_unlocked, args=[graph._impl], daemon=True
        )
        waiter.start()
        try:
            while waiter.is_alive():
                waiter.join(_POLL_SECONDS)
                self._warn_of_holes()
                if watch.has_stalled(is_expected=self.status().waits_for_input):
                    raise RunError(
                        f"The {self._radio.label} stopped taking samples; "
                        "check its cable and power."
                    )
        finally:
            graph.stop()
            waiter.join()
            graph.disconnect_all()

    def _warn_of_holes(self) -> None:
        if self.status().seconds_missed and not self._has_warned:
            self._has_warned = True
            log.warning(
                f"Underrun: samples reach the {self._radio.label} too slowly, so the signal has "
                "holes; use a lower rate, or close other programs."
            )
