"""What `modemkit tx` does with its arguments."""

from argparse import Namespace
from collections import deque
from dataclasses import replace

from ..flows.carrier import CarrierOrder, send_carrier
from ..flows.run import Run
from ..flows.transmission import Transmission, TransmitOrder
from ..io.endpoints import warn_of_unused_hints
from ..io.event_formats import one_line
from ..modes.entry import Mode
from .arguments import hints_from, settings_from
from .console import Console
from .running import run_on

_ECHO_LENGTH = 60  # characters


def transmit(mode: Mode, arguments: Namespace, console: Console) -> None:
    order = _order_from(mode, arguments)
    echo: deque[str] = deque(maxlen=_ECHO_LENGTH)
    with Run() as run:
        sending = Transmission(run, order, lambda event: echo.extend(event.text.replace("\n", " ")))

        def status() -> str:
            news = one_line("sent: " + "".join(echo.copy())) if echo else sending.reading()
            return "ON AIR  " * sending.sink.is_on_air + news

        warn_of_unused_hints(sending.sink, order.hints)
        run_on(console, run, status)


def tune(arguments: Namespace, console: Console) -> None:
    hints = hints_from(arguments, transmit=True)
    order = CarrierOrder(
        arguments.output, hints, arguments.tone, arguments.seconds, arguments.tx_level
    )
    with Run() as run:
        sink = send_carrier(run, order)
        warn_of_unused_hints(sink, hints)
        run_on(console, run, lambda: "ON AIR" * sink.is_on_air)


def _order_from(mode: Mode, arguments: Namespace) -> TransmitOrder:
    entry = mode.transmitter
    assert entry
    hints, settings = hints_from(arguments, transmit=True), settings_from(arguments, entry.options)
    shift = arguments.shift if mode.voice else 0
    order = TransmitOrder(
        mode, arguments.output, hints, settings, level=arguments.tx_level, shift=shift
    )
    for stream in entry.streams:
        if (spec := getattr(arguments, stream.name)) is not None:
            return replace(order, input=spec, stream=stream)
    if entry.messages:
        encoding = getattr(arguments, "encoding", None)
        return replace(order, text=arguments.text, input=arguments.file or "-", encoding=encoding)
    return order
