"""The RDS blocks."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, modemkit
from gnuradio.modemkit.blocks.flowgraph import Flowgraph
from gnuradio.modemkit.blocks.pdus import EventTap
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.events import Kind
from support import rds_signals
from support.command import wait_until
from support.graphs import run_block

SENT = rds_signals.random_groups(16, np.random.default_rng(0))


def groups_in(events):
    return rds_signals.from_hex(event.text for event in events if event.kind == Kind.FRAME)


def test_receiver_picks_its_station_from_wide_iq():
    rng = np.random.default_rng(1)
    neighbour = rds_signals.random_groups(len(SENT), rng, pi=0x1234)
    air = rds_signals.on_air(SENT, 1.024e6, rng, 30, -280e3)
    air += 3 * rds_signals.on_air(neighbour, 1.024e6, rng, offset=0)
    receiver = modemkit.rds_receiver(1.024e6, offset=-300e3, hex=True, sound=False)
    (symbols,), events = run_block(receiver, air, np.complex64)
    assert np.array_equal(groups_in(events), SENT)
    assert np.median(np.abs(np.abs(symbols.real) - 1)) < 0.2


def test_receiver_reads_through_an_echo():
    air = rds_signals.on_air(SENT, 250e3, np.random.default_rng(1), 25)
    receiver = modemkit.rds_receiver(250e3, hex=True, sound=False)
    events = run_block(receiver, air - 0.84 * np.roll(air, 5)).events
    assert np.array_equal(groups_in(events)[-13:], SENT[-13:])


def test_receiver_gives_the_same_events_for_any_size_of_call():
    samples = rds_signals.multiplex(SENT, 171000, np.random.default_rng(2), 3)
    whole, cut = (
        run_block(modemkit.rds_receiver(171000, "audio", sound=False), samples, chunk=chunk).events
        for chunk in (None, 777)
    )
    assert whole == cut
    assert [event.fields["pilot"] for event in whole if event.kind == Kind.STATUS] == [True, True]


def test_decoder_takes_soft_symbols_from_elsewhere():
    soft = (-5 * rds_signals.symbols(SENT)).astype(np.float32)
    soft[[100, 500]] = np.nan, -soft[500]
    assert np.array_equal(groups_in(run_block(modemkit.rds_decoder(hex=True), soft).events), SENT)


def test_a_running_station_changes_and_a_retune_forgets_it():
    graph, lines = Flowgraph(), []
    transmitter = modemkit.rds_transmitter(250e3, ps="FIRST", sound=False)
    receiver = modemkit.rds_receiver(250e3, sound=False)
    commands = blocks.message_strobe(pmt.to_pmt({"ps": "FAR TOO LONG"}), 50)
    graph.connect(transmitter, receiver)
    graph.msg_connect((commands, "strobe"), (transmitter, "cmd"))
    graph.msg_connect((receiver, "events"), (EventTap(lambda e: lines.append(e.text)), "events"))

    def wait_for(text, times=1):
        wait_until(lambda: "".join(lines).count(text) >= times)

    graph.start()
    try:
        wait_for('PS "FIRST   "')
        transmitter.set_ps("SECOND")
        wait_for('PS "SECOND  "')
        commands.set_msg(pmt.cons(pmt.intern("rt"), pmt.intern("By message")))
        wait_for('RT "By message"')
        receiver.set_offset(1000)
        wait_for('PS "SECOND  "', times=2)
    finally:
        graph.stop()
        graph.wait()


@pytest.mark.parametrize(
    ("block", "settings", "cause"),
    [
        (modemkit.rds_demodulator, {"samp_rate": 96000}, "120 kHz to 100 MHz"),
        (modemkit.rds_receiver, {"signal": "audio", "offset": 1}, "I/Q only"),
        (modemkit.rds_transmitter, {"samp_rate": 128000, "signal": "audio"}, "141 kHz"),
        (modemkit.rds_transmitter, {"deviation": 75000}, "deviation"),
        (modemkit.rds_transmitter, {"seconds": -1}, "duration"),
    ],
)
def test_impossible_settings_are_refused(block, settings, cause):
    with pytest.raises(RefusalError, match=cause):
        block(**settings)
