"""Through the real HackRF drivers and their buffers, and the ways out of a transmission."""

import signal

import numpy as np
import pytest
from gnuradio import gr
from gnuradio import modemkit as module
from support.command import modemkit, size_of, start, wait_until
from support.graphs import fed_from

BURST = 100_000  # samples: less than one of the driver's buffers
ENDLESS = "tx", "cohpsk", "hackrf", "--freq", "145M", "--rate", "2M", "--bits", "/dev/zero"


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_a_short_loud_burst_goes_out_whole_and_unwrapped(radio, backend):
    np.full(BURST, 1.2 - 1.2j, np.complex64).tofile("burst.cf32")
    call = "tx", "iq", "hackrf", "--replay", "burst.cf32", "--rate", "8M", "--freq", "145M"
    modemkit(*call, "--backend", backend, "--gain", "47")
    on_air = radio.sent()
    (loud,) = np.nonzero(on_air)
    assert len(loud) == BURST
    assert on_air[loud] == pytest.approx(1 - 1j, abs=0.02)
    log = radio.log()
    wanted = {"freq": "145000000", "rate": "8000000", "txvga": "47", "amp": "0", "tx": "stop"}
    assert radio.settings_at("close").items() >= wanted.items()
    assert "amp 1" not in log and "bias 1" not in log


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_amplifier_and_bias_tee_are_on_for_each_burst_and_off_between(radio, backend):
    pieces = []
    sink = module.radio_sink("hackrf", 8e6, 14.07e6, "VGA=5,AMP=14", 0, True, backend=backend)
    graph, source = gr.top_block(), fed_from(pieces)
    graph.connect(source, sink)
    graph.start()
    for count in (1, 2):
        pieces.append(np.full(1000, 0.5, np.complex64))
        wait_until(lambda count=count: radio.log().count("tx stop") == count)
        wanted = {"amp": "1", "bias": "1", "txvga": "5", "freq": "14070000"}
        assert radio.settings_at("tx start").items() >= wanted.items()
    graph.stop()
    graph.wait()
    graph.disconnect_all()
    sink.close()
    assert radio.settings_at("close").items() >= {"tx": "stop", "amp": "0", "bias": "0"}.items()
    assert np.count_nonzero(radio.sent()) == 2000


def test_the_time_limit_cuts_a_transmission_off(radio):
    done = modemkit(*ENDLESS, "--time-limit", "0.5", status=1)
    assert b"--time-limit changes that" in done.stderr
    assert np.ptp(np.flatnonzero(radio.sent())) == pytest.approx(1_000_000, rel=0.01)
    assert radio.settings_at("tx start")["freq"] == "145000000"
    assert radio.log()[-2:] == ["tx stop", "close"]


@pytest.mark.parametrize(
    ("number", "backend"), [(signal.SIGINT, "soapy"), (signal.SIGTERM, "osmosdr")]
)
def test_a_signal_stops_the_radio_and_its_bias_tee(radio, number, backend):
    with start(*ENDLESS, "--bias-tee", "--amp", "--backend", backend) as process:
        wait_until(lambda: size_of(radio.folder / "tx"))
        process.send_signal(number)
        assert process.wait() == 0
    assert {"bias 1", "amp 1"} <= set(radio.log())
    assert radio.settings_at("close").items() >= {"tx": "stop", "bias": "0"}.items()


@pytest.mark.parametrize("device", ["hackrf", "osmosdr:soapy=0,driver=hackrf"])
def test_an_error_on_the_way_stops_the_radio(radio, device):
    with start("tx", "cohpsk", device, "--freq", "145M", "--rate", "2M", "--bits", "-") as process:
        process.stdin.write(bytes(560))
        wait_until(lambda: size_of(radio.folder / "tx"))
        process.stdin.write(b"x")
        assert process.wait() == 1
    assert radio.log()[-2:] == ["tx stop", "close"]
