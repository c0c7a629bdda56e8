"""Every mode from `tx` through a sink, and back through a source to `rx`."""

from itertools import cycle
from pathlib import Path

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.modes import all_modes
from support.cohpsk_overs import holds, random_frames
from support.command import modemkit, start, wait_until
from support.tones import sinad_db, tone

BITS = random_frames(20)
FRAME = "N0CALL>APRS:>on the air"


def is_the_tone(hz):
    def check(printed):
        sound, rate = soundfile.read("heard.wav", always_2d=True)
        return sinad_db(sound[rate * 3 // 4 : rate * 5 // 4, 0], hz, rate) > 40

    return check


ANALOG = ["--sound", "tone.wav"], ["--sound", "heard.wav"], is_the_tone(1000)
TRIPS = {  # the options of tx and of rx, and whether what rx printed or wrote is right
    **dict.fromkeys(["am", "nfm", "wfm", "usb", "lsb"], ANALOG),
    "cohpsk": (["--bits", "sent.bin"], ["--bits", "-"], lambda printed: holds(printed, BITS)),
    "hram8": (["--text", "on the air"], [], lambda printed: printed == b"on the air"),
    "morse": (
        ["--text", "CQ DE N0CALL", "--wpm", 35],
        [],
        lambda out: out.strip() == b"CQ DE N0CALL",
    ),
    "packet": (["--text", FRAME], [], lambda printed: printed == f"{FRAME}\n".encode()),
    "psk31": (["--text", "on the air"], [], lambda printed: printed.strip() == b"on the air"),
    "rds": (["--pi", "D3C2", "--ps", "ON AIR", "--seconds", 2], [], lambda out: b"ON AIR" in out),
    "rtty": (["--text", "on the air"], [], lambda printed: printed.strip() == b"ON THE AIR"),
}
# The stand-in `any` can transmit at a rate that keeps these tests quick. The modes take turns.
PAIRS = [
    ("soapy:driver=any", "sdrplay"),
    ("osmosdr:soapy=0,driver=any", "osmosdr:soapy=0,driver=sdrplay"),
]


@pytest.fixture(autouse=True)
def messages(in_scratch_folder):
    soundfile.write("tone.wav", 0.5 * tone(1000, 8000, 1.5).imag, 8000)
    BITS.tofile("sent.bin")


def listen(radio, *call):
    with start("rx", *call) as process:
        wait_until(lambda: "rx ran-out" in radio.log() or process.poll() is not None)
        process.terminate()
        printed, said = process.communicate()
    assert process.returncode == 0, said
    return printed


def test_no_mode_is_left_out():
    assert TRIPS.keys() == {mode.name for mode in all_modes() if mode.transmitter}


@pytest.mark.parametrize(("mode", "pair"), list(zip(TRIPS, cycle(PAIRS))), ids=list(TRIPS))
def test_round_trip(radio, mode, pair):
    (sending, receiving, is_right), (sink, source) = TRIPS[mode], pair
    rate = "500k" if mode in ("rds", "wfm") else "96k"
    tuning = "--freq", "145M", "--rate", rate, "--offset", "24k"
    modemkit("tx", mode, sink, *tuning, *sending)
    assert np.max(np.abs(radio.sent().view(np.float32))) < 1
    assert not radio.sent()[-100_000:].any()
    radio.receive_what_was_sent()
    assert is_right(listen(radio, mode, source, *tuning, *receiving))


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_a_hackrf_is_heard_by_an_rtl_sdr_as_cw_on_its_dial(radio, backend):
    tuning = "--freq", "145M", "--rate", "2M", "--offset", "250k", "--backend", backend
    modemkit("tx", "am", "hackrf", *tuning, "--sound", "tone.wav")
    radio.receive_what_was_sent()
    assert is_the_tone(700)(listen(radio, "cw", "rtlsdr", *tuning, "--sound", "heard.wav"))


def test_osmosdrs_files(radio):
    place = f"osmosdr:file={Path('air.cf32').resolve()},rate=48000,throttle=false"
    modemkit("tx", "cohpsk", place, "--bits", "sent.bin")
    assert holds(modemkit("rx", "cohpsk", f"{place},repeat=false", "--bits", "-").stdout, BITS)
