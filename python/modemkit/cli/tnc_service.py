"""The flowgraph of `modemkit tnc`."""

import ipaddress
import logging
import sys
from argparse import Namespace
from dataclasses import replace
from typing import Any

import numpy as np
from gnuradio import blocks

from ..blocks.pdus import EventTap
from ..events import Event, Kind
from ..io.endpoints import Sink, Source, open_source, plan_sink
from ..io.event_formats import readings
from ..io.event_sink import EventWriter
from ..io.files import STANDARD_OUTPUT, Files
from ..io.kiss_access import ChannelAccess
from ..io.kiss_server import KissServer
from ..modes.mode_packet import PACKET
from .arguments import hints_from, settings_from
from .console import Console
from .running import Run, warn_of_unused_hints

log = logging.getLogger(__name__)

_PACE_SECONDS = 0.05  # of a recording that is played at a time


def serve(arguments: Namespace, console: Console) -> None:
    assert PACKET.transmitter
    hints = PACKET.narrow(hints_from(arguments))
    sending_hints = replace(PACKET.narrow(hints_from(arguments, transmit=True)), channel=None)
    settings = settings_from(arguments, PACKET.transmitter.options)
    with Files() as files:
        source = open_source(files, arguments.input, hints)
        sink = plan_sink(files, arguments.output, sending_hints, PACKET.default_rate)
        receiver = PACKET.receiver.build(source.signal, {}, frozenset()).block
        transmitter = PACKET.transmitter.build(sink.signal, settings, None).block
        access = ChannelAccess(transmitter.modulator.sender, sink.is_live)
        transmitter.modulator.feed_from(access.next_frame, sink.is_live)
        writer = _plan_monitor(sink, files, console)

        with KissServer(arguments.listen, arguments.port, access.obey) as server:
            _announce(server)
            run, relay = Run(files, console), _Relay(server, access, writer)
            run.graph.connect(*_in_real_time(source, run, server), receiver)
            run.graph.msg_connect((receiver, "events"), (relay, "events"))
            run.graph.connect(transmitter, sink.block)
            if not source.signal.is_iq and not sink.signal.is_iq:
                warn_of_unused_hints(source, hints)
            run.to_the_end([sink], relay.status)
        if access.waiting:
            log.warning(f"{access.waiting} of the clients' frames had not been sent.")


class _Relay(EventTap):
    """Passes frames to the clients, and the state of the channel to the transmitter."""

    def __init__(
        self, server: KissServer, access: ChannelAccess, writer: EventWriter | None
    ) -> None:
        super().__init__(self._pass_on)
        self._kiss, self._access, self._writer = server, access, writer
        self._reading = "listening"

    def status(self) -> str:
        return f"{self._reading}, {self._access.waiting} to send"

    def stop(self) -> bool:
        super().stop()
        self._access.close()
        return True

    def _pass_on(self, event: Event) -> None:
        if event.kind == Kind.STATUS:
            self._access.hear(event.fields["sync"])
            self._reading = readings(event)
            return
        self._kiss.broadcast(event.data)
        if self._writer:
            self._writer.write(event)


def _plan_monitor(sink: Sink, files: Files, console: Console) -> EventWriter | None:
    if sink.name in STANDARD_OUTPUT:
        return None
    write = console.print_text if console.is_live and sys.stdout.isatty() else None
    writer = EventWriter(files.output("-", binary=False), "text", write)
    files.when_opening(writer.begin, writer.end)
    return writer


def _announce(server: KissServer) -> None:
    host, port = server.socket.getsockname()[:2]
    log.info(f"Listening for KISS clients on {host} port {port}.")
    if not ipaddress.ip_address(host).is_loopback:
        log.warning("KISS has no password: whoever can reach this port can transmit.")


def _in_real_time(source: Source, run: Run, server: KissServer) -> list[Any]:
    """The blocks to connect in the source's place. A recording waits for someone to hear it."""
    if source.length is None:
        return [run.start_from(source)]
    log.info(f"{source.name} will play when a client connects.")
    server.has_had_a_client.wait()
    throttle = blocks.throttle(np.dtype(source.signal.item_type).itemsize, source.signal.rate)
    throttle.set_max_noutput_items(round(_PACE_SECONDS * source.signal.rate))
    run.graph.connect(source.block, throttle)
    return [run.start_from(replace(source, block=throttle, length=None))]
