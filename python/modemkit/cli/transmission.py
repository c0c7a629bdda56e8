"""What `modemkit tx` does with its arguments."""

import logging
import os
from argparse import Namespace
from collections import deque
from contextlib import ExitStack
from dataclasses import replace

from ..flows.carrier import CarrierOrder, send_carrier
from ..flows.run import Run
from ..flows.transmission import Transmission, TransmitOrder, typed_text
from ..io.endpoints import open_bytes, warn_of_unused_hints
from ..io.event_formats import one_line
from ..io.typed_text import BACKSPACE
from ..modes.entry import Mode
from .arguments import hints_from, settings_from
from .console import Console
from .keyboard import unbuffered_keys
from .running import run_on
from .typist import Typist

log = logging.getLogger(__name__)

_ECHO_LENGTH = 60  # characters


def transmit(mode: Mode, arguments: Namespace, console: Console) -> None:
    order = _order_from(mode, arguments)
    echo: deque[str] = deque(maxlen=_ECHO_LENGTH)
    is_typed = mode.is_typed and order.text is None and order.input == "-" and os.isatty(0)

    def show_sent(text: str) -> None:
        if text != BACKSPACE:
            echo.extend(text.replace("\n", " "))
        elif echo:
            echo.pop()

    with ExitStack() as terminal, Run() as run:
        if is_typed:
            order = replace(order, typed=typed_text(mode, order.settings, show_sent))
        sending = Transmission(run, order, None if is_typed else lambda sent: show_sent(sent.text))

        def status() -> str:
            news = one_line("sent: " + "".join(echo.copy())) if echo else sending.reading()
            return "ON AIR  " * sending.sink.is_on_air + news

        warn_of_unused_hints(sending.sink, order.hints)
        if order.typed:
            keys = open_bytes(run.files, "-", may_be_typed=True)
            run.every_tick(Typist(keys, order.encoding, order.typed, console, run.cut).read_keys)
            terminal.enter_context(unbuffered_keys(keeps_earlier=True))
            terminal.callback(console.end_line)
            log.info("What you type goes out at once. Ctrl-D ends it, and Esc cuts it off.")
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
