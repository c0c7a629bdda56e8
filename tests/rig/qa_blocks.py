"""The transceiver's blocks, on the real gr-audio and rigctld."""

import threading
from contextlib import contextmanager

import numpy as np
import pmt
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.blocks.endpoints import array_source
from gnuradio.modemkit.blocks.pdus import EventTap
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.events import Event, Kind
from support.command import wait_until
from support.transceiver import LATE, assert_within

RATE = 8000


def tone(seconds):
    return (0.5 * np.cos(2 * np.pi * 1100 / RATE * np.arange(seconds * RATE))).astype(np.float32)


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


def send(sound, sink):
    graph = modemkit.Flowgraph()
    graph.connect(array_source(sound), sink)
    try:
        graph.run()
    finally:
        graph.release()
        sink.close()


@contextmanager
def running(graph):
    thread = threading.Thread(target=graph.run)
    thread.start()
    try:
        yield
    finally:
        graph.interrupt()
        thread.join()
        graph.release()


def post(block, port, message):
    block.to_basic_block()._post(pmt.intern(port), message)


def test_ptt_leads_the_first_sample_and_outlasts_the_last(card, cm108):
    sink = modemkit.transceiver_sink(card.device, RATE, ptt=cm108.ptt, lead=0.1 + LATE, level=-6)
    send(tone(0.5), sink)
    ((on, off),), moments = cm108.overs(), card.moments_of_sound()
    assert on + 0.1 < moments[0] and moments[-1] < off
    assert card.energy() == pytest.approx(0.5 * 0.25**2 / 2, rel=0.01)
    assert {report for _, report in cm108.reports} == {b"\0\0\4\4\0", b"\0\0\0\4\0"}


def test_zeros_unkey_and_each_burst_has_its_own_time_limit(card, cm108):
    sink = modemkit.transceiver_sink(
        card.device, RATE, ptt=cm108.ptt, lead=LATE, hang=0.1, time_limit=1.5
    )
    send(np.concatenate([silence(0.2), tone(0.3), silence(1.5), tone(0.3), silence(0.1)]), sink)
    assert len(cm108.overs()) == 2
    assert_within(cm108.overs(), card.moments_of_sound())
    assert card.energy() == pytest.approx(0.6 * 0.5**2 / 2, rel=0.01)


def test_the_time_limit_ends_the_stream(card, rig):
    send(tone(60), modemkit.transceiver_sink(card.device, RATE, rig.address, time_limit=0.5))
    assert card.energy() == pytest.approx(0.5 * 0.5**2 / 2, rel=0.01)
    assert not rig.is_keyed


@pytest.mark.parametrize("continuous", [False, True])
def test_a_modulator_is_keyed_once_for_each_message(card, cm108, continuous):
    """The gap between its words is longer than the hang time."""
    sender = modemkit.morse_transmitter(48000, wpm=12, continuous=continuous)
    sink = modemkit.transceiver_sink(card.device, ptt=cm108.ptt, lead=LATE, hang=0.05)
    sender.modulator.feed_from(lambda: texts.pop() if texts else b"", live=False)
    graph, texts = modemkit.Flowgraph(), []
    graph.connect(sender, sink)
    for block in sender.every_part():
        block.set_max_output_buffer(1024)  # or seconds of zeros wait before each message
    with running(graph):
        for text in (b"E E", b"E"):
            texts.append(text)
            wait_until(lambda: cm108.is_keyed)
            wait_until(lambda: not cm108.is_keyed)
    sink.close()
    assert len(cm108.overs()) == 2
    assert_within(cm108.overs(), card.moments_of_sound())


@pytest.mark.parametrize("rig", [["-P", "RIG"], ["-P", "RIG", "-o"]], indirect=True)
def test_a_graph_that_is_stopped_unkeys_the_rig(card, rig):
    graph, sink = modemkit.Flowgraph(), modemkit.transceiver_sink(card.device, RATE, rig.address)
    graph.connect(array_source(tone(60)), sink)
    for _ in range(2):
        energy = card.energy() + 0.05
        graph.start()
        wait_until(lambda: rig.is_keyed and card.energy() > energy)  # noqa: B023
        graph.stop()
        graph.wait()
        assert not rig.is_keyed
    sink.close()


@pytest.mark.parametrize("rig", [[]], indirect=True)
def test_a_rig_that_cannot_be_keyed_is_refused_and_the_card_is_left_free(card, rig):
    with pytest.raises(RefusalError, match=r"cannot key the rig.*-P RIG"):
        modemkit.transceiver_sink(card.device, rig=rig.address)
    modemkit.transceiver_sink(card.device, rig=rig.address, ptt="vox").close()


def test_the_dial_block_tunes_and_follows_the_rig(rig):
    rig.ask("M USB -1")
    dial, heard = modemkit.transceiver_dial(rig.address, 14.07e6), []
    graph = modemkit.Flowgraph()
    graph.msg_connect((dial, "events"), (EventTap(heard.append), "events"))

    def hears_1000_hz_at(freq):
        post(dial, "in", modemkit.event_to_pdu(Event("psk31", Kind.TEXT, 1, 1000, text="cq")))
        return heard and (heard[-1].freq, heard[-1].text) == (freq, "cq")

    graph.start()
    wait_until(lambda: hears_1000_hz_at(14_071_000))
    post(dial, "in", pmt.cons(pmt.PMT_F, pmt.init_u8vector(1, [7])))  # another module's frame
    wait_until(lambda: (heard[-1].freq, heard[-1].data) == (14_070_000, b"\7"))
    post(dial, "cmd", pmt.cons(pmt.intern("freq"), pmt.from_double(7.04e6)))
    wait_until(lambda: rig.ask("f") == "7040000")
    rig.ask("M PKTLSB -1")
    wait_until(lambda: hears_1000_hz_at(7_039_000))
    graph.stop()
    graph.wait()
