"""The flowgraph of `modemkit tnc`."""

import ipaddress
import itertools
import logging
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from gnuradio import blocks

from ..blocks.pdus import EventTap
from ..events import Event, Kind
from ..io.endpoints import Sink, Source, open_source, plan_sink
from ..io.event_formats import readings
from ..io.event_sink import EventWriter, plan_event_writer
from ..io.files import STANDARD_OUTPUT, Files
from ..io.radios.devices import names_a_radio
from ..io.signals import Hints
from ..modes.mode_packet import PACKET
from ..tnc.access import ChannelAccess
from ..tnc.server import KissServer
from .arguments import hints_from, settings_from
from .console import Console
from .running import Run, warn_of_unused_hints

log = logging.getLogger(__name__)

_PACE_SECONDS = 0.05  # of a recording that is played at a time


def serve(arguments: Namespace, console: Console) -> None:
    hints = PACKET.narrow(hints_from(arguments))
    sending_hints = replace(PACKET.narrow(hints_from(arguments, transmit=True)), channel=None)
    if names_a_radio(arguments.input) and names_a_radio(arguments.output):
        _take_turns(arguments, hints, sending_hints, console)
        return
    with Files() as files:
        source = open_source(files, arguments.input, hints)
        sink, transmitter = _plan_sending(files, arguments, sending_hints)
        access = ChannelAccess(transmitter.modulator.sender, sink.is_live)
        transmitter.modulator.feed_from(access.next_frame, sink.is_live)
        writer = None if sink.name in STANDARD_OUTPUT else _plan_monitor(files, console)

        with KissServer(arguments.listen, arguments.port, access.obey) as server:
            _announce(server)
            run, relay = Run(files, console), _Relay(server, access, writer, on_end=access.close)
            _receive(run, _in_real_time(source, run, server), source, relay)
            run.graph.connect(transmitter, sink.block)
            if not source.signal.is_iq and not sink.signal.is_iq:
                warn_of_unused_hints(source, hints)
            run.to_the_end([sink], relay.status)
    _warn_of_unsent(access)


def _take_turns(arguments: Namespace, hints: Hints, sending_hints: Hints, console: Console) -> None:
    """A HackRF cannot do both at once, so each turn opens its radio and closes it again."""
    with Files() as files:
        modulator = _plan_sending(files, arguments, sending_hints)[1].modulator.sender
    access = ChannelAccess(modulator, live=False)  # a turn ends when its burst has gone out

    def listen(server: KissServer) -> bytes | None:
        """Returns the first frame of a burst, when it is time to send one."""
        due: list[bytes] = []
        with Files() as files:
            source = open_source(files, arguments.input, hints)
            run, relay = Run(files, console), _Relay(server, access, _plan_monitor(files, console))
            _receive(run, [run.start_from(source)], source, relay)

            def look_for_a_burst() -> None:
                if not due and (frame := access.next_frame()):
                    due.append(frame)
                    run.graph.end_input()

            run.to_the_end([], relay.status, look_for_a_burst)
        return due[0] if due and not run.graph.interrupted else None

    def send(first: bytes) -> bool:
        """Returns whether to go on."""
        burst = itertools.chain([first], iter(access.next_frame, b""))
        with Files() as files:
            sink, transmitter = _plan_sending(files, arguments, sending_hints)
            transmitter.modulator.sender = modulator  # which has the clients' settings
            transmitter.modulator.feed_from(lambda: next(burst, None), live=False)
            run = Run(files, console)
            run.graph.connect(transmitter, sink.block)
            run.to_the_end([sink], lambda: "ON AIR")
        return not run.graph.interrupted

    with KissServer(arguments.listen, arguments.port, access.obey) as server:
        _announce(server)
        while (first := listen(server)) and send(first):
            pass
    _warn_of_unsent(access)


def _plan_sending(files: Files, arguments: Namespace, hints: Hints) -> tuple[Sink, Any]:
    assert PACKET.transmitter
    sink = plan_sink(files, arguments.output, hints, PACKET.default_rate)
    settings = settings_from(arguments, PACKET.transmitter.options)
    return sink, PACKET.transmitter.build(sink.signal, settings, None).block


def _receive(run: Run, start: list[Any], source: Source, relay: "_Relay") -> None:
    receiver = PACKET.receiver.build(source.signal, {}, frozenset()).block
    run.graph.connect(*start, receiver)
    run.graph.msg_connect((receiver, "events"), (relay, "events"))


def _warn_of_unsent(access: ChannelAccess) -> None:
    if access.waiting:
        log.warning(f"{access.waiting} of the clients' frames had not been sent.")


class _Relay(EventTap):
    """Passes frames to the clients, and the state of the channel to the transmitter."""

    def __init__(
        self,
        server: KissServer,
        access: ChannelAccess,
        writer: EventWriter | None,
        on_end: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(self._pass_on)
        self._kiss, self._access, self._writer = server, access, writer
        self._reading, self._on_end = "listening", on_end

    def status(self) -> str:
        state = "ON AIR" if self._access.is_on_air else self._reading
        return f"{state}, {self._access.waiting} to send"

    def stop(self) -> bool:
        super().stop()
        self._on_end()
        return True

    def _pass_on(self, event: Event) -> None:
        if event.kind == Kind.STATUS:
            self._access.hear(event.fields["sync"])
            self._reading = readings(event)
            return
        self._kiss.broadcast(event.data)
        if self._writer:
            self._writer.write(event)


def _plan_monitor(files: Files, console: Console) -> EventWriter:
    write = console.print_text if console.shares_screen else None
    return plan_event_writer(files, "-", "text", write)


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
