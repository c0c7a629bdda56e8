import socket
import struct
import time

import numpy as np
import pytest
from gnuradio.modemkit import Flowgraph, radio_source
from gnuradio.modemkit.blocks.endpoints import Collector
from gnuradio.modemkit.errors import RefusalError, RunError
from gnuradio.modemkit.io.encodings import FORMATS, Encoding
from gnuradio.modemkit.io.radios import rtl_tcp_driver
from gnuradio.modemkit.io.radios.pacing import Pacer
from gnuradio.modemkit.io.radios.rtl_tcp import BUFFER_SAMPLES, guess_encoding
from support.command import modemkit, wait_until
from support.radios import RTL_GREETING, RtlTcpServer, real_rtl_tcp
from support.tones import tone

SAMPLES = 0.2 * tone(5432, 240e3, 0.1)
STALE = bytes(2 * 2 * BUFFER_SAMPLES)  # which the client drops, as from before its commands
RTL_START = RTL_GREETING + STALE
RSP_START = (
    RTL_GREETING
    + struct.pack(">4s5IB13sI3B", b"RSP0", 1, 0, 0, 255, 2, 1, b"", 0, 1, 20, 59)
    + 2 * STALE
)


def stored(encoding, samples=SAMPLES):
    return encoding.encode(samples.view(np.float32))


def sending(*pieces, then=None):
    def script(client):
        for piece in pieces:
            client.sendall(piece)
            time.sleep(0.01)
        if then:
            then(client)

    return script


def hang_up(client):
    client.shutdown(socket.SHUT_WR)


def reset(client):
    client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.shutdown(socket.SHUT_RDWR)


def receive(device, count, **settings):
    graph, sink = Flowgraph(), Collector(np.complex64)
    source = radio_source(device, freq=145e6, aside=0, **settings)
    graph.connect(source, sink)
    try:
        graph.run(lambda: sink.items_written >= count and graph.interrupt())
    finally:
        graph.release()
        source.close()
    return sink.items()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(rtl_tcp_driver, "SILENCE_SECONDS", 1)
    monkeypatch.setattr(rtl_tcp_driver, "RECONNECT_SECONDS", 1)


def test_samples_split_anywhere_arrive_whole_and_only_what_was_asked_is_set():
    data = RTL_START + stored(FORMATS["cu8"])
    server = RtlTcpServer(sending(data[:5], data[5:1013], data[1013:]))
    assert receive(server.address, len(SAMPLES)) == pytest.approx(SAMPLES, abs=0.006)
    assert server.finish() == [[(0x02, 240_000), (0x01, 145_000_000), (0x03, 0)]]


def test_gain_bias_tee_and_the_android_commands():
    server = RtlTcpServer(sending(RTL_START, stored(FORMATS["cu8"])))
    receive(f"{server.address},exit", 1, gains="20.7 60%", bias_tee=True, direct_sampling="off")
    (commands,) = server.finish()
    assert {(0x0E, 1), (0x09, 0), (0x03, 1), (0x04, 207), (0x7F, 60)} <= set(commands)
    assert commands[-2:] == [(0x0E, 0), (0x7E, 0)]


def test_rsp_tcp_keeps_sixteen_bits_and_its_own_gain_stages():
    server = RtlTcpServer(sending(RSP_START, stored(FORMATS["cs16"])))
    received = receive(server.address, len(SAMPLES), gains="IFGR=40,RFGR=3")
    assert received == pytest.approx(SAMPLES, abs=3e-5)
    assert server.finish()[0][2:] == [(0x22, 0), (0x21, 40), (0x20, 3)]


def test_android_sixteen_bits_are_asked_for_and_recognised():
    late_switch = (
        stored(FORMATS["cu8"], SAMPLES[:1000]),
        stored(Encoding(">u2", 2), np.tile(SAMPLES, 4)),
    )
    server = RtlTcpServer(sending(RTL_START, *late_switch))
    assert np.abs(receive(f"{server.address},bits=16", 10_000)) == pytest.approx(0.2, abs=1e-4)
    assert (0x80, 1) in server.finish()[0]


@pytest.mark.parametrize("level", [0.002, 0.05, 0.3])
@pytest.mark.parametrize("sample_type", ["<i2", ">i2", "<u2", ">u2", "u1"])
def test_every_reading_of_sixteen_bits_is_told_apart(sample_type, level):
    noise = np.random.default_rng(0).normal(0, level, 8192).astype(np.float32)
    assert guess_encoding(Encoding(sample_type, 2).encode(noise)) == Encoding(sample_type, 2)


@pytest.mark.parametrize("failure", [hang_up, reset, None])
def test_a_lost_connection_is_made_again_with_the_same_settings(impatient, caplog, failure):
    first = sending(RTL_START, stored(FORMATS["cu8"]), then=failure)
    server = RtlTcpServer(
        first, sending(RTL_START, stored(FORMATS["cu8"], 2 * np.tile(SAMPLES, 2)))
    )
    assert abs(receive(server.address, 2 * len(SAMPLES), gains="30")[-1]) == pytest.approx(
        0.4, abs=0.01
    )
    assert server.finish()[1] == [(0x02, 240_000), (0x01, 145_000_000), (0x03, 1), (0x04, 300)]
    assert "Trying again" in caplog.text


def test_a_server_that_stays_away_ends_the_run(impatient):
    server = RtlTcpServer(sending(RTL_START, stored(FORMATS["cu8"]), then=hang_up))
    with pytest.raises(RunError, match=r"127\.0\.0\.1:\d+ for good: connection refused"):
        receive(server.address, 10**9)


def test_a_slow_link_gets_a_warning(monkeypatch, caplog):
    monkeypatch.setattr(rtl_tcp_driver, "_RATE_CHECK_SECONDS", 0.3)
    monkeypatch.setattr(rtl_tcp_driver, "BUFFER_SAMPLES", 1000)
    server = RtlTcpServer(sending(RTL_GREETING, *[bytes(2000)] * 100))
    receive(server.address, 20_000)
    assert "of the 240 kHz asked for" in caplog.text


@pytest.mark.parametrize(
    ("script", "words"),
    [(sending(), b"no greeting"), (sending(b"HTTP/1.1 400 Bad Request\r\n"), b"not speak rtl_tcp")],
)
def test_something_else_on_that_port(script, words):
    server = RtlTcpServer(script)
    done = modemkit("rx", "nfm", server.address, "--freq", "145M", "--sound", "x.wav", status=1)
    assert words in done.stderr and server.address.removeprefix("rtltcp:").encode() in done.stderr


def test_nothing_on_that_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(RunError, match="connection refused"):
            radio_source(f"rtltcp:127.0.0.1:{reserved.getsockname()[1]}")


def test_the_real_server_gives_nothing_from_its_last_tuning(radio):
    radio.plant(100e6, np.full(64, 0.9))  # where it starts
    radio.plant(145.01e6, np.full(64, 0.2))
    with real_rtl_tcp(radio) as server:
        assert np.abs(receive(server, 10_000, gains="12.5")) == pytest.approx(0.2, abs=0.01)
    assert {"rate 240000", "freq 145000000", "gain-step 7"} <= set(radio.log())


def test_the_real_server_is_left_without_direct_sampling_and_bias(radio):
    with real_rtl_tcp(radio) as server:
        radio_source(server, freq=7e6, bias_tee=True, direct_sampling="q").close()
        wait_until(lambda: "rx stop" in radio.log())
    assert {"direct q", "bias 1"} <= set(radio.log())
    assert radio.settings_at("rx stop").items() >= {"direct": "off", "bias": "0"}.items()


def test_a_rate_that_the_real_server_ignores_is_refused(radio):
    with (
        real_rtl_tcp(radio) as server,
        pytest.raises(RefusalError, match=r"sends about [\d.]+ MHz"),
    ):
        radio_source(server, 500e3)


@pytest.mark.parametrize("clock_error", [0, 0.01])
def test_late_lumps_flow_on_evenly_with_a_bounded_delay(clock_error):
    rate, step, now, waiting, flow = 240e3, 0.02, 0.0, 0, []
    lateness = np.random.default_rng(0).uniform(0, 0.15, 200)
    arrivals = list(np.arange(200) * BUFFER_SAMPLES / rate / (1 + clock_error) + lateness)
    pacer = Pacer(rate, BUFFER_SAMPLES, lambda: now)
    while arrivals:
        now += step
        if arrivals[0] < now:
            waiting += BUFFER_SAMPLES
            del arrivals[0]
        flow.append(pacer.take(waiting, 1 << 18))
        waiting -= flow[-1]
        assert waiting < rate
    assert min(flow[20:]) > 0.99 * step * rate
