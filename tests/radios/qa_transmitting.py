"""Through the real HackRF drivers and their buffers, and the ways out of a transmission."""

import signal

import numpy as np
import pytest
from support.command import environment, modemkit, size_of, start, wait_until

BURST = 100_000  # samples: less than one of the driver's buffers
ENDLESS = "tx", "cohpsk", "hackrf", "--freq", "145M", "--rate", "2M", "--bits", "/dev/zero"


def last_settings(hackrf):
    return hackrf.settings_at("close")


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_the_amplifier_comes_on_when_asked(hackrf, backend):
    modemkit(
        *ENDLESS,
        "--rate",
        "8M",
        "--amp",
        "--gain",
        "5",
        "--time-limit",
        "0.01",
        "--backend",
        backend,
        status=1,
        **hackrf.variables,
    )
    assert hackrf.settings_at("tx start").items() >= {"amp": "1", "txvga": "5"}.items()


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_a_short_loud_burst_goes_out_whole_and_unwrapped(hackrf, backend):
    np.full(BURST, 1.2 - 1.2j, np.complex64).tofile("burst.cf32")
    call = "tx", "iq", "hackrf", "--replay", "burst.cf32", "--rate", "8M", "--freq", "145M"
    modemkit(*call, "--backend", backend, "--gain", "47", **hackrf.variables)
    on_air = hackrf.sent()
    (loud,) = np.nonzero(on_air)
    assert len(loud) == BURST
    assert on_air[loud] == pytest.approx(1 - 1j, abs=0.02)
    log = hackrf.log()
    wanted = {"freq": "145000000", "rate": "8000000", "txvga": "47", "amp": "0", "tx": "stop"}
    assert last_settings(hackrf).items() >= wanted.items()
    assert "amp 1" not in log and "bias 1" not in log


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_receiving_sets_each_stage_of_the_real_drivers(hackrf, backend):
    call = "rx", "iq", "hackrf", "--freq", "145M", "--record", "x.cs8", "--seconds", "0.05"
    modemkit(*call, "--backend", backend, "--gain", "LNA=24,VGA=30", "--amp", **hackrf.variables)
    assert hackrf.settings_at("rx start").items() >= {"lna": "24", "vga": "30", "amp": "1"}.items()


def test_the_time_limit_cuts_a_transmission_off(radio):
    done = modemkit(*ENDLESS, "--time-limit", "0.5", status=1)
    assert b"--time-limit changes that" in done.stderr
    assert np.flatnonzero(radio.sent())[-1] == 1_000_000 - 1
    assert radio.log()[-2:] == ["tx stop", "close"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_radio_and_its_bias_tee(hackrf, number):
    with start(*ENDLESS, "--bias-tee", env=environment(**hackrf.variables)) as process:
        wait_until(lambda: size_of(hackrf.folder / "tx"))
        process.send_signal(number)
        assert process.wait() == 0
    assert "bias 1" in hackrf.log()
    assert last_settings(hackrf).items() >= {"tx": "stop", "bias": "0"}.items()


@pytest.mark.parametrize("device", ["hackrf", "osmosdr:soapy=0,driver=hackrf"])
def test_an_error_on_the_way_stops_the_radio(radio, device):
    with start("tx", "cohpsk", device, "--freq", "145M", "--rate", "2M", "--bits", "-") as process:
        process.stdin.write(bytes(560))
        wait_until(lambda: size_of(radio.folder / "tx"))
        process.stdin.write(b"x")
        assert process.wait() == 1
    assert radio.log()[-2:] == ["tx stop", "close"]
