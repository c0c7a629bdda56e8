"""What stock blocks and other modules are given."""

import numpy as np
import pmt
import rds
import satellites
from gnuradio import blocks, gr, modemkit
from gnuradio.modemkit.blocks.endpoints import array_source
from gnuradio.modemkit.blocks.pdus import Decoder
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.flows.trial import SIGNAL, demo_signal, send_demo
from gnuradio.modemkit.modes import mode_named


def stored(store):
    return [store.get_message(index) for index in range(store.num_messages())]


def payloads(store):
    return [bytes(pmt.u8vector_elements(pmt.cdr(pdu))) for pdu in stored(store)]


def plain(items, decoder, *more):
    """The bytes, the PDUs after any `more` blocks, and the lines."""
    graph, unwrapper, sink = gr.top_block(), modemkit.plain_events(), blocks.vector_sink_b()
    pdus, lines = blocks.message_debug(), blocks.message_debug()
    graph.connect(array_source(items), decoder)
    graph.msg_connect(decoder, "events", unwrapper, "events")
    graph.connect(unwrapper, sink)
    last = unwrapper, "pdus"
    for block in more:
        graph.msg_connect(last, (block, "in"))
        last = block, "out"
    graph.msg_connect(last, (pdus, "store"))
    graph.msg_connect(unwrapper, "lines", lines, "store")
    graph.run()
    return bytes(sink.data()), payloads(pdus), list(map(pmt.symbol_to_string, stored(lines)))


def plain_of(*events):
    decoder = Decoder(np.float32)
    decoder.process = lambda items: decoder.publish(events)
    return plain(np.zeros(1, np.float32), decoder)


def demo_of(name):
    mode = mode_named(name)
    return send_demo(mode, demo_signal(mode))[SIGNAL]


def text(characters, time=0, **fields):
    return Event("psk31", Kind.TEXT, time, text=characters, fields=fields)


def test_a_call_is_one_line():
    line = b"".join(mode_named("psk31").demo.messages).strip()
    received = plain(demo_of("psk31"), modemkit.psk31_receiver(sound=False))
    assert received == (line + b"\n", [line + b"\n"], [line.decode()])


def test_a_line_ends_with_its_signal_a_pause_or_its_room_and_obeys_backspace():
    lost = Event("psk31", Kind.STATUS, 0, fields={"sync": False})
    events = text("onx"), text("e", erase=1), lost, text("two"), text("three " * 14, time=6)
    assert plain_of(*events)[2] == ["one", "two", ("three " * 13).strip(), "three"]


def test_stations_are_kept_apart():
    events = text("CQ ", station=1), text("QRZ\n", station=2), text("DX\x1b\n", station=1)
    assert plain_of(*events)[1:] == ([b"QRZ\n", b"CQ DX\x1b\n"], ["QRZ", "CQ DX<0x1b>"])


def test_data_passes_unchanged():
    pieces = [b"\xff\x00caf\xc3", b"\xa9\n"]
    received = plain_of(*(Event("hram8", Kind.DATA, 0, data=piece) for piece in pieces))
    assert received == (b"".join(pieces), pieces, ["<0xff><0x00>café"])


def test_gr_satellites_gets_the_frames_and_nothing_else(capfd):
    frame, framed, _ = plain(
        demo_of("packet"), modemkit.packet_receiver(), satellites.pdu_to_kiss()
    )
    assert framed == [b"\xc0\x00" + frame + b"\xc0"] and frame.endswith(b"from modemkit")
    assert capfd.readouterr() == ("", "")


def test_gr_rds_parses_the_groups_for_its_panel():
    graph, receiver = gr.top_block(), modemkit.rds_receiver(171_000, "audio", sound=False)
    parser, store = rds.parser(False, False, 0), blocks.message_debug()
    graph.connect(array_source(demo_of("rds")), receiver)
    graph.msg_connect(receiver, "groups", parser, "in")
    graph.msg_connect(parser, "out", store, "store")
    graph.run()
    name, radiotext = 1, 4  # gr-rds's numbers for them
    latest = dict(map(pmt.to_python, stored(store)))
    assert latest[name] == "MODEMKIT" and "lsningar from 57 kHz" in latest[radiotext]
