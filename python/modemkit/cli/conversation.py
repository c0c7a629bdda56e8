"""The flowgraphs of `modemkit talk`.

A HackRF cannot do both at once, so each turn opens the radio, runs, and closes it before the next.
"""

import logging
from argparse import Namespace
from collections import deque
from collections.abc import Callable

from ..blocks.endpoints import CallSink
from ..blocks.pdus import EventTap
from ..dsp.level import LevelMeter
from ..errors import TimeLimitError
from ..flows.wiring import drain_stream, feed_stream
from ..io import sound_card
from ..io.endpoints import Sink, open_source, plan_sink
from ..io.event_formats import readings
from ..io.files import Files
from ..io.radios.devices import parse_device
from ..io.signals import Hints
from ..modes.entry import Mode
from ..units import format_hz
from .arguments import hints_from
from .console import Console
from .keyboard import END_OF_INPUT, next_key, unbuffered_keys
from .running import Run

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
        with Files() as files:
            source = open_source(files, self._arguments.radio, self._hints(transmit=False))
            speaker = plan_sink(files, sound_card.PREFIX + self._arguments.speaker, Hints())
            receiver = mode.receiver.build(source.signal, {}, frozenset([stream.name]))
            run = Run(files, self._console)
            run.graph.connect(run.start_from(source), receiver.block)
            tap = EventTap(lambda event: latest.append(readings(event)))
            run.graph.msg_connect((receiver.block, "events"), (tap, "events"))
            drain_stream(run.graph, receiver, stream, speaker.signal.rate, speaker.block)
            log.info(f"Listening on {self._where}. Space talks, q quits.")
            return self._until_a_key(run, speaker, lambda: latest[0])

    def speak(self) -> bool:
        """Returns whether to go on."""
        mode, meter = self._mode, LevelMeter()
        assert mode.transmitter
        stream = next(stream for stream in mode.transmitter.streams if stream.name == mode.voice)
        with Files() as files:
            microphone = open_source(files, sound_card.PREFIX + self._arguments.microphone, Hints())
            sink = plan_sink(files, self._arguments.radio, self._hints(transmit=True))
            transmitter = mode.transmitter.build(sink.signal, {}, stream.name).block
            run = Run(files, self._console)
            voice = run.start_from(microphone)
            feed_stream(run.graph, voice, microphone.signal.rate, stream, transmitter)
            run.graph.connect(transmitter, sink.block)
            run.graph.connect(voice, CallSink(microphone.signal.item_type, meter.add))
            log.info(f"ON AIR on {self._where}. Space listens.")
            try:
                return self._until_a_key(run, sink, lambda: f"ON AIR, {meter.reading()}")
            except TimeLimitError as limit:
                log.warning(limit)
                return True

    def _hints(self, transmit: bool) -> Hints:
        return hints_from(self._arguments, transmit).for_iq(self._mode.iq_rate)

    def _until_a_key(self, run: Run, sink: Sink, status: Callable[[], str]) -> bool:
        pressed: list[str] = []

        def watch_keys() -> None:
            while not pressed and (key := next_key()):
                if key in (" ", "q", "Q", END_OF_INPUT):
                    pressed.append(key)
                    run.graph.end_input()  # and the last word still goes out

        run.to_the_end([sink], status, watch_keys)
        return pressed == [" "] and not run.graph.interrupted
