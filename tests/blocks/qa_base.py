"""GNU Radio's traps, and that blocks built on the base classes do not fall into them."""

import gc
import threading
import weakref
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from gnuradio.modemkit._native import pad_stream
from gnuradio.modemkit.blocks.analog.receivers import am_receiver
from gnuradio.modemkit.blocks.base import Block, StreamBlock
from gnuradio.modemkit.blocks.endpoints import CallSink, Collector, array_source
from gnuradio.modemkit.blocks.flowgraph import Flowgraph
from gnuradio.modemkit.blocks.pdus import EventTap, event_to_pdu
from gnuradio.modemkit.events import Event, Kind
from support.graphs import run_block

RAMP = np.arange(50_000, dtype=np.float32)


class Tripler(StreamBlock):
    """Repeats each item three times, and ends with -1. Output 1 gets each item once."""

    def __init__(self):
        super().__init__(np.float32, [np.float32], optional_outputs=[np.float32])

    def process(self, items):
        self.emit(np.repeat(items, 3))
        self.emit(items, port=1)

    def finish(self):
        self.emit(np.array([-1.0]))


class Counter(StreamBlock):
    """Has no stream output, and reports only at the end."""

    def __init__(self):
        super().__init__(np.float32)
        self.message_port_register_out(pmt.intern("events"))

    def process(self, items):
        pass

    def finish(self):
        event = Event("test", Kind.STATUS, 0, fields={"count": self.items_processed})
        self.message_port_pub(pmt.intern("events"), event_to_pdu(event))


def fail(_):
    raise ZeroDivisionError("on purpose")


@pytest.mark.parametrize(("count", "chunk"), [(50_000, None), (50_000, 777), (40, 1), (1, None)])
@pytest.mark.parametrize("ports", [1, 2])
def test_stream_block_gives_everything_then_its_ending(count, chunk, ports):
    outputs = run_block(Tripler(), RAMP[:count], *[np.float32] * ports, chunk=chunk).outputs
    expected = [np.append(np.repeat(RAMP[:count], 3), -1), RAMP[:count]]
    for output, wanted in zip(outputs, expected, strict=False):
        assert np.array_equal(output, wanted)


def test_last_event_arrives_every_time_in_a_plain_top_block():
    for _ in range(50):
        events = []
        graph, counter, tap = gr.top_block(), Counter(), EventTap(events.append)
        graph.connect(blocks.vector_source_f(RAMP[:100]), counter)
        graph.msg_connect(counter, "events", tap, "events")
        graph.run()
        assert [event.fields["count"] for event in events] == [100]


def test_exception_in_work_is_raised_by_run_though_the_source_is_endless():
    graph, source = Flowgraph(), blocks.null_source(4)
    graph.connect(source, CallSink(np.float32, fail))
    graph.connect(source, blocks.null_sink(4))
    with pytest.raises(ZeroDivisionError, match="on purpose"):
        graph.run()


def test_exception_in_work_ends_a_plain_top_block():
    graph, sink = gr.top_block(), CallSink(np.float32, fail)
    graph.connect(blocks.null_source(4), sink)
    graph.run()
    assert isinstance(sink.failure, ZeroDivisionError)


def test_exception_in_a_message_handler_is_raised_by_run():
    graph, counter = Flowgraph(), Counter()
    graph.connect(array_source(RAMP), counter)
    graph.msg_connect((counter, "events"), (EventTap(fail), "events"))
    with pytest.raises(ZeroDivisionError):
        graph.run()


def test_malformed_message_is_dropped_and_the_next_one_taken():
    events = []
    graph, counter, tap = Flowgraph(), Counter(), EventTap(events.append)
    graph.connect(array_source(RAMP), counter)
    graph.msg_connect((counter, "events"), (tap, "events"))
    tap._post(pmt.intern("events"), pmt.from_long(3))
    graph.run()
    assert len(events) == 1


def test_blocks_that_nobody_else_refers_to_survive():
    graph, collector = Flowgraph(), Collector(np.float32)
    graph.connect(array_source(RAMP), Tripler(), collector)
    gc.collect()
    graph.run()
    assert len(collector.items()) == 3 * len(RAMP) + 1
    assert sum(isinstance(block, Block) for block in graph.every_part()) == 3


def test_interrupt_lets_blocks_finish():
    graph, counter, events, flowing = Flowgraph(), Counter(), [], threading.Event()
    gate = graph.gate(blocks.null_source(4))
    graph.connect(gate, counter)
    graph.connect(gate, CallSink(np.float32, lambda _: flowing.set()))
    graph.msg_connect((counter, "events"), (EventTap(events.append), "events"))
    graph.run(on_tick=lambda: flowing.is_set() and graph.interrupt())
    assert [event.fields["count"] for event in events] == [gate.items_passed()]


def test_padding_goes_before_and_after():
    (padded,) = run_block(pad_stream(4, before=3, after=70_000), RAMP + 1, np.float32).outputs
    assert np.array_equal(padded, np.pad(RAMP + 1, (3, 70_000)))


def test_a_released_flowgraph_gives_its_buffers_back():
    def mappings_after_a_run():
        graph, receiver = Flowgraph(), am_receiver()
        graph.connect(array_source(RAMP.view(np.complex64)), receiver)
        graph.msg_connect((receiver, "events"), (EventTap(print), "events"))
        graph.run()
        graph.release()
        del graph, receiver
        gc.collect()
        return Path("/proc/self/maps").read_text().count("(deleted)")

    assert mappings_after_a_run() >= mappings_after_a_run()


def test_inline_blocks_live_as_long_as_a_plain_top_block_and_no_longer():
    graph, events, alive = gr.top_block(), [], weakref.WeakSet()

    def inline(block):
        alive.add(block)
        return block

    receiver = inline(am_receiver())
    graph.connect(inline(array_source(RAMP.view(np.complex64))), receiver)
    graph.msg_connect((receiver, "events"), (inline(EventTap(events.append)), "events"))
    del receiver
    Block(), gc.collect()  # a new block frees those that no graph holds
    assert len(alive) == 3
    graph.run()
    assert events
    del graph
    gc.collect(), Block(), gc.collect()
    assert [type(block) for block in alive] in ([], [EventTap])  # the receiver's wire may hold it
