import numpy as np
import pmt
import pytest
from gnuradio import blocks
from gnuradio.modemkit.blocks.bursts import BurstSource
from gnuradio.modemkit.blocks.flowgraph import Flowgraph
from gnuradio.modemkit.errors import RefusalError

OPENING, CLOSING, IDLING = -1, -2, -3


class Spelling:
    """Sends each byte as 1000 samples of its value, between an opening and a closing sample."""

    def __init__(self):
        self.waiting, self.is_keyed = bytearray(), False

    @property
    def backlog(self):
        return len(self.waiting)

    def queue(self, message):
        if b"!" in message:
            raise RefusalError("no shouting")
        self.waiting += message

    def clear(self):
        self.waiting.clear()

    def pull(self, may_idle):
        if not self.is_keyed:
            self.is_keyed = bool(self.waiting)
            return np.full(int(self.is_keyed), OPENING)
        if self.waiting:
            return np.full(1000, self.waiting.pop(0))
        self.is_keyed = may_idle
        return np.array([IDLING if may_idle else CLOSING])


def sent_by(source, on_tick=lambda graph: None):
    graph, sink = Flowgraph(), blocks.vector_sink_f()
    graph.connect(source, sink)
    graph.run(lambda: on_tick(graph))
    return sink.data(), [(tag.offset, str(tag.key)) for tag in sink.tags()]


def burst(message):
    return [OPENING, *np.repeat(list(message), 1000), CLOSING]


def test_messages_of_every_form_go_out_before_it_ends():
    source, port = BurstSource(Spelling(), np.float32), pmt.intern("pdus")
    source._post(port, pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(30, [1] * 30)))
    source._post(port, pmt.intern("no!"))
    source._post(port, pmt.from_long(5))
    source._post(port, pmt.cons(pmt.intern("text"), pmt.intern("é")))
    source._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    samples, tags = sent_by(source)
    assert samples == burst(b"\1" * 30 + "é".encode())
    assert tags == [(0, "tx_sob"), (len(samples) - 1, "tx_eob")]


def test_a_feed_that_keeps_up_makes_one_burst():
    source, pieces = BurstSource(Spelling(), np.float32), iter([b"a"] * 100)
    source.feed_from(lambda: next(pieces, None), live=False)
    assert sent_by(source)[0] == burst(b"a" * 100)


@pytest.mark.parametrize("live", [False, True])
def test_a_pause_in_the_feed_is_idled_through_only_when_live(live):
    source, pieces = BurstSource(Spelling(), np.float32), iter([b"a", *[b""] * 5, b"b"])
    source.feed_from(lambda: next(pieces, None), live)
    samples, tags = sent_by(source)
    assert (IDLING in samples, len(tags)) == ((True, 2) if live else (False, 4))


def test_an_interrupt_drops_the_backlog_and_closes_the_burst():
    source = BurstSource(Spelling(), np.float32)
    source.feed_from(lambda: b"endless", live=False)
    samples, _ = sent_by(source, lambda graph: source.sender.is_keyed and graph.interrupt())
    assert samples[-1] == CLOSING


def test_continuous_output_is_silence_between_bursts():
    graph, sink = Flowgraph(), blocks.vector_sink_f()
    graph.connect(BurstSource(Spelling(), np.float32, continuous=True), blocks.head(4, 500), sink)
    graph.run()
    assert sink.data() == [0] * 500


def test_a_typed_line_gets_its_end_only_if_that_is_asked_for():
    source = BurstSource(Spelling(), np.float32, end_lines=True)
    for typed in ("one", "two\n", "CQ "):
        source._on_pdus(pmt.intern(typed))
    source._on_pdus(pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(3, list(b"pdu"))))
    assert source.sender.waiting == b"one\ntwo\nCQ pdu"
