"""The turns of `modemkit talk`.

A HackRF cannot do both at once, so each turn opens the radio, runs, and closes it before the next.
"""

import logging
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..errors import RefusalError, TimeLimitError
from ..flows.reception import Reception
from ..flows.run import Run
from ..flows.transmission import Transmission, TransmitOrder, check_settings
from ..flows.wiring import plan_stream
from ..io import sound_card
from ..io.endpoints import open_source
from ..io.event_formats import readings
from ..io.radios.devices import parse_device
from ..io.rig.dial import Dial
from ..io.rig.switches import open_switch
from ..io.signals import Hints
from ..modes.entry import Mode, Option, Settings
from ..units import format_hz
from .arguments import hints_from
from .console import Console
from .keyboard import END_OF_INPUT, next_key, unbuffered_keys
from .running import run_on

log = logging.getLogger(__name__)

_SUBTONES = ("ctcss", "dcs")


def converse(mode: Mode, arguments: Namespace, console: Console) -> None:
    conversation = _Conversation(mode, arguments, console)
    with unbuffered_keys():
        while conversation.listen() and conversation.speak():
            pass


class _Conversation:
    def __init__(self, mode: Mode, arguments: Namespace, console: Console) -> None:
        assert mode.transmitter
        self._mode, self._arguments, self._console = mode, arguments, console
        self._is_transceiver = arguments.radio.startswith(sound_card.PREFIX)
        self._freq = arguments.freq
        self._check_radio()
        self._squelch = self._subtones("rx_", mode.receiver.options)
        self._order = TransmitOrder(
            mode,
            arguments.radio,
            Hints(),
            self._subtones("", mode.transmitter.options),
            input=sound_card.PREFIX + arguments.microphone,
            stream=next(stream for stream in mode.transmitter.streams if stream.name == mode.voice),
            wants_advice=False,
            level=arguments.tx_level,
            shift=arguments.shift,
        )
        check_settings(self._order)

    def listen(self) -> bool:
        """Returns whether to go on."""
        mode, latest = self._mode, deque(["searching"], maxlen=1)
        stream = next(stream for stream in mode.receiver.streams if stream.name == mode.voice)
        with Run() as run:
            source = open_source(run.files, self._arguments.radio, self._hints(transmit=False))
            run.start_from(source)
            speaker = plan_stream(stream, sound_card.PREFIX + self._arguments.speaker, run.files)
            Reception(
                run,
                mode,
                self._squelch,
                lambda event: latest.append(readings(event)),
                {stream: speaker},
            )
            log.info(f"Listening {self._where(source.dial, 0)}. Space talks, q quits.")
            if source.dial:
                self._freq = None  # from now on, the rig's knob has the say
            return self._until_a_key(run, lambda: latest[0])

    def speak(self) -> bool:
        """Returns whether to go on."""
        with Run() as run:
            order = replace(self._order, hints=self._hints(transmit=True))
            dial = Transmission(run, order).sink.dial
            log.info(f"ON AIR {self._where(dial, order.shift)}. Space listens.")
            try:
                return self._until_a_key(run, lambda: "ON AIR")
            except TimeLimitError as limit:
                log.warning(limit)
                return True

    def _check_radio(self) -> None:
        arguments = self._arguments
        if not self._is_transceiver:
            parse_device(arguments.radio, arguments.backend or "soapy", transmit=True)
            if arguments.rig or arguments.ptt:
                raise RefusalError("--rig and --ptt are for a transceiver; name its audio:DEVICE.")
            if self._freq is None:
                raise RefusalError("Talking needs a frequency; give it with --freq.")
            return
        if arguments.radio.removeprefix(sound_card.PREFIX) in (
            arguments.microphone,
            arguments.speaker,
        ):
            raise RefusalError(
                "The transceiver needs a sound card of its own; name it as audio:DEVICE, or name "
                "others with --microphone and --speaker."
            )
        if not arguments.rig and (self._freq is not None or arguments.shift):
            raise RefusalError("--freq and --shift tune a transceiver through --rig; add it.")
        if switch := open_switch(arguments.ptt or "", arguments.rig or ""):
            switch.close()  # it is tried now, and not only when there is something to say

    def _subtones(self, prefix: str, options: Iterable[Option]) -> Settings:
        given = {name: getattr(self._arguments, prefix + name) for name in _SUBTONES}
        settings = {name: value for name, value in given.items() if value}
        if settings.keys() - {option.name for option in options}:
            raise RefusalError(f"{self._mode.name} has no CTCSS or DCS; they are for nfm.")
        return settings

    def _where(self, dial: Dial | None, shift: float) -> str:
        freq = dial.reading.freq if dial and self._freq is None else self._freq
        return ("" if freq is None else f"on {format_hz(freq + shift)} ") + f"in {self._mode.name}"

    def _hints(self, transmit: bool) -> Hints:
        hints = replace(hints_from(self._arguments, transmit), freq=self._freq)
        if self._is_transceiver:
            return replace(hints, transceiver={"ptt": "", **hints.transceiver})
        return hints.for_iq(self._mode.iq_rate)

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
