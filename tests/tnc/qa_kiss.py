"""KISS framing, the server and channel access. Sockets are on loopback, at a port that is free."""

import socket
from contextlib import ExitStack

import numpy as np
import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.io.tcp_server import MOST_CLIENTS
from gnuradio.modemkit.modems.packet.modulator import Modulator
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.tnc.access import MOST_WAITING, ChannelAccess
from gnuradio.modemkit.tnc.kiss import Splitter, encode
from gnuradio.modemkit.tnc.server import KissServer
from support.command import wait_until

FRAME = frame_bytes(b"N0CALL>APRS:<0xc0><0xdb><0xdc><0xdd>")
DATA = b"\0" + FRAME


def test_escapes_are_those_of_the_standard():
    assert encode(b"\0\xc0\xdb\xdc") == b"\xc0\0\xdb\xdc\xdb\xdd\xdc\xc0"


@pytest.mark.parametrize("size", [1, 2, 7, 9999])
def test_messages_are_found_wherever_the_stream_is_cut(size):
    rng, splitter = np.random.default_rng(1), Splitter(20)
    good = [
        rng.choice([0, 0xC0, 0xDB, 0xDC, 0xDD], 20).astype(np.uint8).tobytes() for _ in range(9)
    ]
    stream = encode(b"\xc0" * 99) + b"\0\xdbx" + b"".join(map(encode, good))
    pieces = [stream[i : i + size] for i in range(0, len(stream), size)]
    too_long, broken, *found = [message for piece in pieces for message in splitter.split(piece)]
    assert "over 19 bytes" in str(too_long) and "broken escape" in str(broken)
    assert found == good


@pytest.fixture
def served():
    """A server, what it has obeyed, and a function that connects to it."""
    obeyed = []
    with KissServer("127.0.0.1", 0, obeyed.append) as server, ExitStack() as clients:
        yield (
            server,
            obeyed,
            lambda: clients.enter_context(socket.create_connection(server.server_address, 60)),
        )


def test_every_client_sends_and_hears_until_there_are_too_many(served):
    server, obeyed, connect = served
    clients = [connect() for _ in range(MOST_CLIENTS)]
    for piece in (encode(DATA)[:9], encode(DATA)[9:]):
        for client in clients:
            client.sendall(piece)
    wait_until(lambda: obeyed == [DATA] * MOST_CLIENTS)
    assert connect().recv(1) == b""
    clients.pop().close()
    server.broadcast(FRAME)
    assert {client.recv(99) for client in clients} == {encode(DATA)}


def test_a_client_that_never_reads_is_dropped(served, caplog):
    server, _, connect = served
    connect()
    server.has_had_a_client.wait(60)
    for _ in range(20000):
        server.broadcast(bytes(2000))
    assert caplog.text.count("has stopped reading") == 1


def test_a_browser_cannot_transmit(served):
    _, obeyed, connect = served
    (client := connect()).sendall(b"POST / HTTP/1.1\r\n\r\n" + encode(DATA))
    assert client.recv(1) == b"" and not obeyed


def test_a_port_in_use_is_refused(served):
    with pytest.raises(RefusalError, match="already in use; see --listen and --port"):
        KissServer(*served[0].server_address, print)


class Station:
    """Channel access on a clock of its own, with the modulator run as its block would run it."""

    def __init__(self, chances=()):
        self.now, self.keyings, self.modulator, draws = 0.0, [], Modulator(), iter(chances)
        self.access = ChannelAccess(
            self.modulator,
            live=True,
            clock=lambda: self.now,
            chance=lambda: next(draws, 0),
        )

    def run(self, seconds):
        for _ in range(round(seconds / 0.01)):
            while frame := self.access.next_frame():
                self.modulator.queue(frame)
            if self.access.is_on_air != (len(self.keyings) % 2 == 1):
                self.keyings.append((round(self.now, 1), self.access.is_on_air))
            self.modulator.pull(False)
            self.now += 0.01


def test_it_waits_for_the_carrier_to_end_and_then_for_its_chance():
    station = Station(chances=[0.9, 0.3, 0.2])
    station.access.obey(DATA)
    for _ in range(4):
        station.access.hear(True)
        station.run(1)
    station.access.hear(False)
    station.run(2)
    assert station.keyings == [(4.2, True), (4.7, False)]


def test_a_carrier_whose_end_was_never_heard_does_not_block_for_ever():
    station = Station()
    station.access.hear(True)
    station.access.obey(DATA)
    station.run(3)
    assert station.keyings[0] == (2.5, True)


def test_clients_set_the_timing_and_full_duplex():
    station = Station()
    station.access.hear(True)
    for message in (b"\1\x64", b"\4\x32", b"\5\1", b"\6TNC:", b"\xff", DATA):
        station.access.obey(message)
    station.run(2)
    assert station.keyings == [(0, True), (1.7, False)]


def test_the_queue_and_a_burst_have_limits():
    station, long_frame = Station(), DATA + bytes(280)
    for _ in range(MOST_WAITING):
        station.access.obey(long_frame)
    with pytest.raises(RefusalError, match="100 frames are waiting"):
        station.access.obey(long_frame)
    station.run(15)
    assert [is_keyed for _, is_keyed in station.keyings] == [True, False, True]
    assert station.access.waiting == MOST_WAITING - 14


@pytest.mark.parametrize("message", [b"\0", b"\0A>B:text", b"\x10" + FRAME, b"\1"])
def test_what_is_no_frame_for_port_0_is_refused(message):
    with pytest.raises(RefusalError):
        Station().access.obey(message)
