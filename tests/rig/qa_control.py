"""Talking to rigctld, and choosing a PTT."""

from contextlib import closing
from dataclasses import replace

import pytest
import soundfile
from gnuradio.modemkit.cli import build_parser
from gnuradio.modemkit.errors import RefusalError, RunError
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.flows.run import Run
from gnuradio.modemkit.flows.transmission import Transmission, TransmitOrder
from gnuradio.modemkit.io.rig import switches
from gnuradio.modemkit.io.rig.dial import Dial
from gnuradio.modemkit.io.rig.ptt import Ptt
from gnuradio.modemkit.io.rig.switches import open_switch
from gnuradio.modemkit.io.signals import Hints
from gnuradio.modemkit.modes import mode_named
from support.command import wait_until


def test_audio_lies_on_the_side_of_the_dial_that_the_rigs_mode_says(rig):
    rig.ask("F 7000000"), rig.ask("L CWPITCH 600")
    offsets = {"USB": 1000, "PKTLSB": -1000, "CW": 400, "CWR": -400, "RTTY": 1125, "FM": 0}
    for mode, offset in offsets.items():
        rig.ask(f"M {mode} -1")
        with closing(Dial(rig.address)) as dial:
            assert dial.locate(Event("morse", Kind.TEXT, 0, 1000)).freq == 7e6 + offset
    assert dial.locate(Event("packet", Kind.FRAME, 0)).freq == 7e6
    assert dial.locate(Event("morse", Kind.STATUS, 0)).freq is None
    assert dial.locate(Event("morse", Kind.TEXT, 0, -9000), is_iq=True).freq == 6_991_000


def test_a_restart_of_rigctld_is_told_and_survived(rig, caplog):
    with closing(Dial(rig.address)) as dial, closing(Ptt(open_switch("", rig.address))) as ptt:
        dial.start()
        rig.stop()
        wait_until(lambda: "taken to stay at 145 MHz FM" in caplog.text)
        with pytest.raises(RunError, match=r"Cannot key .* refused"):
            ptt.key()
        rig.start()
        rig.ask("F 3580000")
        wait_until(lambda: dial.reading.freq == 3.58e6)
        ptt.key()
        assert rig.is_keyed
    assert not rig.is_keyed  # by the watchdog


def test_a_rigctld_that_is_not_there_is_refused(rig):
    rig.stop()
    with pytest.raises(RefusalError, match=r"Cannot reach rigctld at 127\.0\.0\.1 .* Start it"):
        Dial(rig.address)


@pytest.mark.parametrize(
    ("ptt", "problem"),
    [
        ("rts", "must be rig, data, vox"),
        ("data", "give the rig's address"),
        ("rts:/no/such/port", "no such file"),
        ("dtr:{pty}", "has no DTR line"),
        ("cm108:{file}", "is no HID device"),
        ("cm108", "no C-Media chip"),
    ],
)
def test_a_ptt_that_cannot_work_is_refused(ptt, problem, port, tmp_path, monkeypatch):
    monkeypatch.setattr(switches, "HID_DEVICES", tmp_path)
    (tmp_path / "notes").write_text("kept")
    with pytest.raises(RefusalError, match=problem):
        open_switch(ptt.format(pty=port.path, file=tmp_path / "notes"))
    assert (tmp_path / "notes").read_text() == "kept"


def test_a_cm108_is_found_by_its_maker_and_any_pin_can_be_named(tmp_path, monkeypatch, cm108):
    monkeypatch.setattr(switches, "HID_DEVICES", tmp_path)
    for name, maker in (("nohidraw0", "046D"), ("nohidraw1", "0D8C")):
        (tmp_path / name / "device").mkdir(parents=True)
        (tmp_path / name / "device/uevent").write_text(f"HID_ID=0003:0000{maker}:0000013C\n")
    with pytest.raises(RefusalError, match="/dev/nohidraw1: no such file"):
        open_switch("cm108")
    with closing(open_switch(f"{cm108.ptt}:1")) as switch:
        switch.set(True)
        wait_until(lambda: cm108.is_keyed)
    assert cm108.reports[-1][1] == b"\0\0\1\1\0"


@pytest.mark.parametrize(("transceiver", "is_cut"), [({}, False), ({"ptt": "vox"}, True)])
def test_only_a_transceiver_has_a_time_limit_by_default(transceiver, is_cut, tmp_path, monkeypatch):
    (tmp_path / "alsa.conf").write_text("pcm.default { type null }")  # which takes no time
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "alsa.conf"))
    monkeypatch.setattr("gnuradio.modemkit.io.rig.outputs.USUAL_TIME_LIMIT", 1)
    hints = Hints(8000, transceiver=transceiver)
    with Run() as run:
        sink = Transmission(
            run, TransmitOrder(mode_named("morse"), "audio:", hints, text="CQ")
        ).sink
        run.graph.run()
        assert sink.block.reached_time_limit == is_cut


@pytest.mark.parametrize(
    ("call", "problem"),
    [
        ("talk hackrf", "needs a frequency"),
        ("talk hackrf --freq 145M --ptt vox", "are for a transceiver"),
        ("talk hackrf --freq 145M --mode am --ctcss 88.5", "am has no CTCSS"),
        ("talk hackrf --freq 145M --ctcss 88", "the nearest is 88.5 Hz"),
        ("talk audio:", "a sound card of its own"),
        ("talk audio:rig --shift -600k", "through --rig"),
        ("talk audio:rig --ptt rts:/no/such/port", "Cannot open the serial port"),
        ("tx tune x.wav --tx-level 3", "level must be -60 to 0 dB"),
    ],
)
def test_a_wrong_call_is_refused_before_anything_is_opened(call, problem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = build_parser().parse_args(call.split())
    with pytest.raises(RefusalError, match=problem):
        arguments.run(arguments, None)
    assert not list(tmp_path.iterdir())


def test_a_shift_moves_a_radios_frequency_and_needs_one(tmp_path):
    def centre(freq):
        hints = Hints(freq=freq, offset=0)
        order = TransmitOrder(mode_named("nfm"), str(tmp_path / "x.cf32"), hints, shift=-600e3)
        with Run() as run:
            return Transmission(run, replace(order, input=speech, stream=sound)).sink.signal.centre

    sound, speech = mode_named("nfm").transmitter.sound, str(tmp_path / "speech.wav")
    soundfile.write(speech, [0.0] * 99, 8000)
    assert centre(145.6e6) == 145e6
    with pytest.raises(RefusalError, match="A shift needs"):
        centre(None)
