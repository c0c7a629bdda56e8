"""A flowgraph that is built, run and closed in the background. It runs only once."""

import logging
import sys
import threading
from collections.abc import Callable, Iterable

import numpy as np
from gnuradio import blocks

from ...arrays import Array
from ...blocks.endpoints import CallSource
from ...errors import RefusalError, RunError
from ...flows.run import Run
from ...io import sound_card
from ...io.endpoints import Source, plan_sink
from ...io.signals import Hints, Signal
from .streams import Feed, buffer_items

log = logging.getLogger(__name__)


class Session:
    """A subclass implements `wire`. What goes wrong is logged, and kept in `problem`."""

    holds_hardware = True  # so that the next session must wait for it to end

    def __init__(self, stops_at_once: bool = False) -> None:
        self.run = Run(stops_at_once)
        self.problem = ""
        self.is_stopping = False
        self._has_ended = threading.Event()

    def wire(self) -> None:
        raise NotImplementedError

    def start(
        self, on_start: Callable[[], None], on_end: Callable[[], None], after: Iterable["Session"]
    ) -> None:
        """It waits for the sessions in `after` to end, since they hold the hardware."""
        arguments = on_start, on_end, list(after)
        threading.Thread(target=self._work, args=arguments, daemon=True).start()

    def stop(self) -> None:
        self.is_stopping = True
        self.run.graph.interrupt()

    def wait(self, seconds: float | None = None) -> None:
        self._has_ended.wait(seconds)

    def explain(self, error: Exception) -> str:
        return str(error)

    def clean_up(self) -> None:
        """Called however it ends."""

    def _work(
        self, on_start: Callable[[], None], on_end: Callable[[], None], after: list["Session"]
    ) -> None:
        try:
            while after:
                after.pop().wait()
            self._run(on_start)
        except (RefusalError, RunError, OSError) as error:
            self.problem = self.explain(error)
            if not (self.is_stopping and isinstance(error, RefusalError)):  # nobody wants it now
                log.error(self.problem)
        except Exception as error:
            self.problem = f"An internal error occurred: {error!r}."
            sys.excepthook(type(error), error, error.__traceback__)
        finally:
            self.clean_up()
            self._has_ended.set()
            on_end()

    def _run(self, on_start: Callable[[], None]) -> None:
        with self.run as run:
            if not run.graph.interrupted:
                self.wire()
            if not run.graph.interrupted:
                run.to_the_end(on_start)


class MutedFeed(Feed):
    """It gets silence for as long as `is_muted` says so, which is asked in the source's thread."""

    def __init__(self, rate: float, seconds: float, name: str) -> None:
        super().__init__(rate, seconds, name)
        self.is_muted: Callable[[], bool] = lambda: False

    def put(self, piece: Array, may_wait: bool) -> None:
        super().put(np.zeros_like(piece) if self.is_muted() else piece, may_wait)


class FedSession(Session):
    """Works on what is put in its `feed`, so it comes and goes without disturbing the source."""

    def __init__(self, signal: Signal, name: str, seconds: float = 2) -> None:
        super().__init__()
        self.signal, self.feed = signal, MutedFeed(signal.rate, seconds, name)

    def source(self) -> Source:
        return Source(CallSource(self.signal.item_type, self.feed.read), "the feed", self.signal)

    def wire_source(self) -> None:
        """Connect the run's source, which is the feed."""
        raise NotImplementedError

    def wire(self) -> None:
        self.run.start_from(self.source())
        self.wire_source()
        self.size_buffers()

    def size_buffers(self) -> None:
        # A piece of the feed then passes every block in one call.
        self.run.graph.use_large_buffers(buffer_items(self.signal.rate))

    def stop(self) -> None:
        self.feed.close()
        super().stop()

    def clean_up(self) -> None:
        self.feed.close()


class Recording(FedSession):
    """Writes its feed to a file."""

    def __init__(self, path: str, signal: Signal) -> None:
        super().__init__(signal, "recording", seconds=4)
        self.path = path

    def wire_source(self) -> None:
        file = plan_sink(self.run.files, self.path, _hints_of(self.signal))
        self.run.graph.connect(self.run.head, file.block)

    def stop(self) -> None:
        """What is in the feed is still written."""
        self.is_stopping = True
        self.feed.close()


class Playback(FedSession):
    """Plays its feed. What a slow sound card cannot take is dropped."""

    def __init__(self, card: str, signal: Signal) -> None:
        super().__init__(signal, name="", seconds=0.4)
        self._card, self.volume = card, blocks.multiply_const_cc(1)

    def wire(self) -> None:
        """With no more buffers than it must have: a sound card keeps them full, which is delay."""
        card = plan_sink(self.run.files, self._card, _hints_of(self.signal))
        self.run.graph.connect(self.source().block, self.volume, card.block)

    def explain(self, error: Exception) -> str:
        if self._card != sound_card.PREFIX:
            return f"Cannot play on {self._card}; choose another loudspeaker under Station."
        return "There is no sound card to play on. Decoding and recording work without one."


def _hints_of(signal: Signal) -> Hints:
    return Hints(signal.rate, is_iq=signal.is_iq, stereo=signal.is_stereo, centre=signal.centre)
