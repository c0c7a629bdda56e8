"""Skimming for the clients of a telnet server."""

import logging

from ..errors import RefusalError
from ..events import Event, Kind
from ..io.endpoints import Source
from ..io.signals import Hints, Signal
from ..io.spot_server import SpotServer, Spotter
from .pacing import in_real_time
from .run import Run

log = logging.getLogger(__name__)


class SpotFeed:
    """Serves the spots among the events that `add` is given, for as long as `run` lasts.

    It listens at once, since a pipe can keep the source waiting.
    """

    def __init__(self, run: Run, address: str, spotter: Spotter) -> None:
        self._run, self._server = run, run.files.enter_context(SpotServer(address, spotter))
        run.files.when_opening(self._announce, lambda: None)
        run.every_tick(self._server.check_health)

    def adopt(self, source: Source, hints: Hints) -> Source:
        """The source for the run to start from. For audio, `hints` tell the receiver's dial."""
        self._source, self._dial = source, _dial_of(source, hints)
        return in_real_time(source, self._run, self._server)

    def cover(self, low: float, high: float) -> None:
        """The frequencies that are skimmed, as the signal has them."""

        def on_air(hz: float) -> float:
            event = self._source.locate(Event("", Kind.SPOT, 0, hz))
            return self._dial.absolute_frequency(event.freq or 0)

        def follow_the_dial() -> None:
            self._server.span = on_air(low), on_air(high)

        follow_the_dial()
        self._run.every_tick(follow_the_dial)

    def add(self, event: Event) -> None:
        if event.kind == Kind.SPOT:
            self._server.announce(self._dial.locate(event))

    def _announce(self) -> None:
        log.info(f"Serving spots over telnet on {self._server.place}.")
        if not self._server.is_local:
            log.warning("Telnet has no password: whoever can reach this port gets the spots.")


def _dial_of(source: Source, hints: Hints) -> Signal:
    """Leads from an event's frequency to the radio frequency, if it is not that already."""
    signal = source.signal
    if source.dial:
        return Signal(signal.rate)
    if signal.is_iq and signal.centre is None:
        raise RefusalError(
            f"Spots need a radio frequency, and the centre of {source.name} is unknown; "
            "add --centre."
        )
    if signal.is_iq:
        return Signal(signal.rate)
    if hints.freq is None:
        raise RefusalError(
            "Spots need a radio frequency, and audio has none; give the dial's with --freq, "
            "or name a --rig."
        )
    return Signal(signal.rate, centre=hints.freq, sideband=hints.sideband)
