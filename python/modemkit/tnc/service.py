"""The TNC: a receiver and a transmitter, joined to the clients."""

import itertools
import logging
from collections.abc import Callable
from dataclasses import dataclass

from ..events import Event, Kind
from ..flows.pacing import in_real_time
from ..flows.reception import Reception
from ..flows.run import Run, Runner
from ..flows.transmission import Transmission, TransmitOrder
from ..io.endpoints import Source, open_source, warn_of_unused_hints
from ..io.event_formats import readings
from ..io.files import STANDARD_OUTPUT
from ..io.radios.devices import names_a_radio
from ..io.signals import Hints
from ..modes.entry import Settings
from ..modes.mode_packet import PACKET
from .access import ChannelAccess
from .monitor import Monitor, Write
from .server import KissServer

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class TncSettings:
    input: str
    input_hints: Hints
    output: str
    output_hints: Hints
    transmitter: Settings
    host: str
    port: int
    pty: str | None = None  # the name of a link to make
    log: str | None = None
    level: float = 0  # dB, up to 0

    @property
    def order(self) -> TransmitOrder:
        return TransmitOrder(
            PACKET, self.output, self.output_hints, self.transmitter, level=self.level
        )

    def open_server(self, access: ChannelAccess) -> KissServer:
        return KissServer(self.host, self.port, access.obey, self.pty)

    def open_input(self, run: Run) -> Source:
        return open_source(run.files, self.input, PACKET.narrow(self.input_hints))


def serve(settings: TncSettings, runner: Runner, show: Write | None = None) -> None:
    """Frames that are heard go to standard output too, through `show` if that is given."""
    takes_turns = names_a_radio(settings.input) and names_a_radio(settings.output)
    access = (_take_turns if takes_turns else _do_both_at_once)(settings, runner, show)
    if access.waiting:
        log.warning(f"{access.waiting} of the clients' frames had not been sent.")


def _do_both_at_once(settings: TncSettings, runner: Runner, show: Write | None) -> ChannelAccess:
    with Run() as run:
        source, sending = settings.open_input(run), Transmission(run, settings.order)
        modulator, sink = sending.block.modulator, sending.sink
        access = ChannelAccess(modulator.sender, sink.is_live, is_keyed=lambda: sink.is_on_air)
        monitor = Monitor(run, settings.log, show, prints=sink.name not in STANDARD_OUTPUT)
        modulator.feed_from(lambda: monitor.sent(access.next_frame()), sink.is_live)

        with settings.open_server(access) as server:
            _announce(server, settings.pty)
            run.start_from(in_real_time(source, run, server))
            relay = _Relay(run, server, access, monitor, on_end=access.close)
            if not source.signal.is_iq and not sink.signal.is_iq:
                warn_of_unused_hints(source, settings.input_hints)
            if not (sink.is_transceiver or source.dial) and settings.output_hints.transceiver:
                warn_of_unused_hints(sink, Hints(transceiver=settings.output_hints.transceiver))
            runner(run, relay.status)
    return access


def _take_turns(settings: TncSettings, runner: Runner, show: Write | None) -> ChannelAccess:
    """A HackRF cannot do both at once, so each turn opens its radio and closes it again."""
    with Run() as run:
        sender = Transmission(run, settings.order).block.modulator.sender
    access = ChannelAccess(sender, live=False)  # a turn ends when its burst has gone out

    def listen(server: KissServer) -> bytes | None:
        """Returns the first frame of a burst, when it is time to send one."""
        due: list[bytes] = []
        with Run() as run:
            run.start_from(settings.open_input(run))
            relay = _Relay(run, server, access, Monitor(run, settings.log, show))

            def look_for_a_burst() -> None:
                if not due and (frame := access.next_frame()):
                    due.append(frame)
                    run.graph.end_input()

            run.every_tick(look_for_a_burst)
            runner(run, relay.status)
        return due[0] if due and not run.graph.interrupted else None

    def send(first: bytes) -> bool:
        """Returns whether to go on."""
        burst = itertools.chain([first], iter(access.next_frame, b""))
        with Run() as run:
            modulator = Transmission(run, settings.order).block.modulator
            modulator.sender = sender  # which has the clients' settings
            monitor = Monitor(run, settings.log, show, prints=False)
            modulator.feed_from(lambda: monitor.sent(next(burst, None)), live=False)
            runner(run, lambda: "ON AIR")
        return not run.graph.interrupted

    with settings.open_server(access) as server:
        _announce(server, settings.pty)
        while (first := listen(server)) and send(first):
            pass
    return access


class _Relay:
    """Receives, and passes frames to the clients and the channel's state to the transmitter."""

    def __init__(
        self,
        run: Run,
        server: KissServer,
        access: ChannelAccess,
        monitor: Monitor,
        on_end: Callable[[], None] = lambda: None,
    ) -> None:
        self._kiss, self._access, self._monitor = server, access, monitor
        self._reading = "listening"
        run.every_tick(server.check_health)
        Reception(run, PACKET, {}, self._pass_on, on_end=on_end)

    def status(self) -> str:
        state = "ON AIR" if self._access.is_on_air else self._reading
        return f"{state}, {self._access.waiting} to send"

    def _pass_on(self, event: Event) -> None:
        if event.kind == Kind.STATUS:
            self._access.hear(event.fields["sync"])
            self._reading = readings(event)
            return
        self._kiss.broadcast(event.data)
        self._monitor.heard(event)


def _announce(server: KissServer, pty: str | None) -> None:
    log.info(f"Listening for KISS clients on {server.place}{f', and on {pty}' if pty else ''}.")
    if not server.is_local:
        log.warning("KISS has no password: whoever can reach this port can transmit.")
