"""Radio Sink keys its radio for each burst, and tells when samples come too late."""

import time
from contextlib import contextmanager

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, modemkit
from support.command import wait_until
from support.graphs import fed_from

RATE = 200_000
KEYED = ["tx start", "tx stop"]


def mark(seconds):
    return np.full(round(seconds * RATE), 0.5, np.complex64)


def space(seconds):
    return 0 * mark(seconds)


def tagged(*parts):
    """A source of `parts`, of which those that start with signal are tagged as bursts."""
    ends, tags = np.cumsum([len(part) for part in parts]), []
    for part, end in zip(parts, ends, strict=True):
        for key, offset in (("tx_sob", end - len(part)), ("tx_eob", end - 1)) * bool(part[0]):
            tags.append(gr.python_to_tag((int(offset), pmt.intern(key), pmt.PMT_T, pmt.PMT_F)))
    return blocks.vector_source_c(np.concatenate(parts), tags=tags)


@contextmanager
def sending(*chain, **settings):
    """In a stock flowgraph, as GNU Radio Companion makes."""
    graph = gr.top_block()
    sink = modemkit.radio_sink("soapy:driver=any", RATE, 145e6, **settings)
    graph.connect(*chain, sink)
    graph.start()
    try:
        yield graph, sink
    finally:
        graph.stop()
        graph.wait()
        graph.disconnect_all()
        sink.close()


def test_each_tagged_burst_is_keyed_and_has_its_own_time_limit(radio):
    morse = np.concatenate([mark(0.1), space(1.2), mark(0.1)])
    source = tagged(space(0.1), morse, space(0.1), mark(0.5), mark(0.5), space(0.1))
    with sending(source, time_limit=1.9) as (graph, sink):
        graph.wait()
        assert radio.turns() == 2 * KEYED and not sink.reached_time_limit
    assert np.array_equal(radio.sent()[: len(morse)], morse)
    assert np.count_nonzero(radio.sent()) == 1.2 * RATE
    assert "freq 145000000" in radio.log()


def test_without_tags_only_a_long_silence_unkeys(radio):
    parts = mark(0.1), space(0.5), mark(0.1), space(1.2), mark(0.1)
    with sending(blocks.vector_source_c(np.concatenate(parts))) as (graph, _):
        graph.wait()
        assert radio.turns() == 2 * KEYED
    assert np.count_nonzero(radio.sent()) == 0.3 * RATE


def test_a_burst_goes_out_without_waiting_for_the_next(radio, caplog):
    pieces = []
    with sending(fed_from(pieces)):
        for count in (1, 2):
            pieces.append(mark(0.01))
            wait_until(lambda count=count: radio.turns() == count * KEYED)
    assert np.count_nonzero(radio.sent()) == 0.02 * RATE
    assert not caplog.text


def test_zeros_are_taken_in_real_time_and_key_nothing(radio):
    head, began = blocks.head(gr.sizeof_gr_complex, 1 << 40), time.monotonic()
    with sending(blocks.null_source(gr.sizeof_gr_complex), head):
        wait_until(lambda: head.nitems_written(0) > RATE)
        assert head.nitems_written(0) < (2 + 1.1 * (time.monotonic() - began)) * RATE
    assert radio.turns() == []


def test_stopping_the_flowgraph_unkeys(radio):
    radio.misbehave("real-time")
    with sending(blocks.vector_source_c(mark(0.01), repeat=True)) as (graph, _):
        wait_until(radio.turns)
        graph.stop()
        graph.wait()
        assert radio.turns() == KEYED


def test_a_burst_that_is_too_long_ends_the_stream(radio, caplog):
    with sending(blocks.vector_source_c(mark(0.01), repeat=True), time_limit=0.5) as (graph, _):
        graph.wait()
    assert radio.turns() == KEYED and "cut off at its time limit" in caplog.text
    assert 0 < np.count_nonzero(radio.sent()) <= 0.5 * RATE


def test_a_source_that_cannot_keep_up_gets_a_warning(radio, caplog):
    radio.misbehave("real-time")
    slow = blocks.throttle(gr.sizeof_gr_complex, RATE / 2)
    with sending(blocks.vector_source_c(mark(1)), slow) as (graph, _):
        graph.wait()
    assert "Underrun" in caplog.text and "left without samples for" in caplog.text
    assert np.count_nonzero(radio.sent()) == RATE


def test_faults_are_sent_as_zeros_or_full_scale(radio):
    faulty = np.array([0.5, np.nan, np.inf, -3, 0.25, -np.inf], np.float32).view(np.complex64)
    with sending(blocks.vector_source_c(faulty)) as (graph, _):
        graph.wait()
    assert radio.sent()[:3] == pytest.approx([0.5, 1 - 1j, 0.25 - 1j])
