"""Playing a recording to the clients of a server."""

import logging
from dataclasses import replace

import numpy as np
from gnuradio import blocks

from ..io.endpoints import Source
from ..io.tcp_server import TcpServer
from .run import Run

log = logging.getLogger(__name__)

_PACE_SECONDS = 0.05  # of a recording that is played at a time


def in_real_time(source: Source, run: Run, server: TcpServer) -> Source:
    """A recording waits for someone to hear it, and is then played as if it were live."""
    if source.length is None:
        return source

    def wait() -> None:
        log.info(f"{source.name} will play when a client connects.")
        server.has_had_a_client.wait()

    run.files.when_opening(wait, lambda: None)  # when nothing more can be refused
    throttle = blocks.throttle(np.dtype(source.signal.item_type).itemsize, source.signal.rate)
    throttle.set_max_noutput_items(round(_PACE_SECONDS * source.signal.rate))
    run.graph.connect(source.block, throttle)
    return replace(source, block=throttle, length=None)
