"""The turns of `modemkit talk`.

A HackRF cannot do both at once, so each turn opens the radio, runs, and closes it before the next.
"""

import logging
from argparse import Namespace
from collections import deque
from collections.abc import Callable

from ..errors import TimeLimitError
from ..flows.reception import Reception
from ..flows.run import Run
from ..flows.transmission import Transmission, TransmitOrder
from ..flows.wiring import plan_stream
from ..io import sound_card
from ..io.endpoints import open_source
from ..io.event_formats import readings
from ..io.radios.devices import parse_device
from ..io.signals import Hints
from ..modes.entry import Mode
from ..units import format_hz
from .arguments import hints_from
from .console import Console
from .keyboard import END_OF_INPUT, next_key, unbuffered_keys
from .running import run_on

log = logging.getLogger(__name__)


def converse(mode: Mode, arguments: Namespace, console: Console) -> None:
    parse_device(arguments.radio, arguments.backend or "soapy", transmit=True)
    conversation = _Conversation(mode, arguments, console)
    with unbuffered_keys():
        while conversation.listen() and conversation.speak():
            pass


class _Conversation:
    def __init__(self, mode: Mode, arguments: Namespace, console: Console) -> None:
        self._mode, self._arguments, self._console = mode, arguments, console
        self._where = f"{format_hz(arguments.freq)} in {mode.name}"

    def listen(self) -> bool:
        """Returns whether to go on."""
        mode, latest = self._mode, deque(["searching"], maxlen=1)
        stream = next(stream for stream in mode.receiver.streams if stream.name == mode.voice)
        with Run() as run:
            run.start_from(
                open_source(run.files, self._arguments.radio, self._hints(transmit=False))
            )
            speaker = plan_stream(stream, sound_card.PREFIX + self._arguments.speaker, run.files)
            Reception(
                run, mode, {}, lambda event: latest.append(readings(event)), {stream: speaker}
            )
            log.info(f"Listening on {self._where}. Space talks, q quits.")
            return self._until_a_key(run, lambda: latest[0])

    def speak(self) -> bool:
        """Returns whether to go on."""
        mode, microphone = self._mode, sound_card.PREFIX + self._arguments.microphone
        assert mode.transmitter
        stream = next(stream for stream in mode.transmitter.streams if stream.name == mode.voice)
        hints = self._hints(transmit=True)
        order = TransmitOrder(
            mode, self._arguments.radio, hints, input=microphone, stream=stream, wants_advice=False
        )
        with Run() as run:
            meter = Transmission(run, order).meter
            log.info(f"ON AIR on {self._where}. Space listens.")
            try:
                return self._until_a_key(run, lambda: f"ON AIR, {meter.reading()}")
            except TimeLimitError as limit:
                log.warning(limit)
                return True

    def _hints(self, transmit: bool) -> Hints:
        return hints_from(self._arguments, transmit).for_iq(self._mode.iq_rate)

    def _until_a_key(self, run: Run, status: Callable[[], str]) -> bool:
        pressed: list[str] = []

        def watch_keys() -> None:
            while not pressed and (key := next_key()):
                if key in (" ", "q", "Q", END_OF_INPUT):
                    pressed.append(key)
                    run.graph.end_input()  # and the last word still goes out

        run.every_tick(watch_keys)
        run_on(self._console, run, status)
        return pressed == [" "] and not run.graph.interrupted
