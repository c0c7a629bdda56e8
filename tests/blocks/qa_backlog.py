"""Events that are not being read: a file waits, and a live source drops them and says so."""

import re
import threading

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, modemkit
from gnuradio.modemkit._native import MOST_MESSAGES_WAITING
from gnuradio.modemkit.blocks.endpoints import array_source
from gnuradio.modemkit.blocks.flowgraph import Flowgraph
from gnuradio.modemkit.blocks.pdus import Decoder, EventTap
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.io.sound_card import SoundCardSource
from support.cohpsk_overs import on_air, random_frames

COUNT = 4 * MOST_MESSAGES_WAITING
TIMES = np.arange(COUNT, dtype=np.float32)


class Chatterer(Decoder):
    """An event for each item."""

    most_items_per_call = 16

    def __init__(self):
        super().__init__(np.float32)

    def process(self, items):
        self.publish(Event("test", Kind.STATUS, time) for time in items)


class StuckReader(EventTap):
    def __init__(self):
        super().__init__(self._read)
        self.times, self.freed = [], threading.Event()

    def _read(self, event):
        self.freed.wait()
        self.times.append(event.time)


def wired(source, decoder, listener):
    graph = Flowgraph()
    graph.connect(source, decoder)
    graph.msg_connect((decoder, "events"), (listener, "events"))
    return graph


def queue_after_ticks(graph, reader, ticks):
    """Run, and free the reader when its queue has been full for so many tenths of a second."""
    lengths = []

    def watch():
        if not reader.freed.is_set() and reader.waiting >= MOST_MESSAGES_WAITING:
            lengths.append(reader.waiting)
        if len(lengths) == ticks:
            reader.freed.set()

    graph.run(watch)
    return lengths[-1]


def test_a_file_waits_for_as_long_as_it_takes_and_loses_nothing(caplog):
    reader = StuckReader()
    graph = wired(array_source(TIMES), Chatterer(), reader)
    queued = queue_after_ticks(graph, reader, 15)
    assert queued < MOST_MESSAGES_WAITING + Chatterer.most_items_per_call
    assert reader.times == TIMES.tolist() and not caplog.text


def test_the_native_block_waits_too():
    reader, demodulator = StuckReader(), modemkit.cohpsk_demodulator()
    for _ in range(MOST_MESSAGES_WAITING + 1):
        reader._post(pmt.intern("events"), modemkit.event_to_pdu(Event("test", Kind.STATUS, -1)))
    graph = wired(array_source(on_air(random_frames(30)).astype(np.complex64)), demodulator, reader)
    graph.connect(demodulator, blocks.null_sink(1))
    assert queue_after_ticks(graph, reader, 5) == MOST_MESSAGES_WAITING
    assert reader.times[-1] > 1


def test_a_live_source_goes_on_and_the_oldest_events_are_dropped_and_counted(caplog):
    assert modemkit.radio_source.is_live_source and SoundCardSource.is_live_source
    source, decoder, reader = array_source(TIMES), Chatterer(), StuckReader()
    source.is_live_source = True
    wired(source, decoder, reader).run(
        lambda: decoder.items_processed == COUNT and reader.freed.set()
    )
    assert caplog.text.count("dropping events") == 1
    (dropped,) = re.findall(r"Dropped (\d+) events", caplog.text)
    assert int(dropped) == COUNT - len(reader.times) > 0
    assert reader.times[-100:] == TIMES[-100:].tolist()


@pytest.mark.parametrize("why", ["it has ended", "it has no handler"])
def test_a_listener_that_will_never_read_is_not_waited_for(why):
    decoder, listener = Chatterer(), gr.basic_block("deaf", [], [])
    listener.message_port_register_in(pmt.intern("events"))
    if why == "it has ended":
        listener = EventTap(lambda event: None)
        listener._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    wired(array_source(TIMES), decoder, listener).run()
    assert decoder.items_processed == COUNT
