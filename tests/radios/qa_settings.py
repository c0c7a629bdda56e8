"""What reaches the drivers, and what is refused before it can."""

from dataclasses import replace

import numpy as np
import pmt
import pytest
from gnuradio import blocks, modemkit
from gnuradio.modemkit.blocks.endpoints import Collector
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.io.endpoints import open_source
from gnuradio.modemkit.io.files import Files
from gnuradio.modemkit.io.radios import devices, profiles
from gnuradio.modemkit.io.radios.devices import parse_device
from gnuradio.modemkit.io.radios.drivers import osmosdr_settings
from gnuradio.modemkit.io.radios.settings import RadioSettings
from gnuradio.modemkit.io.signals import Hints
from support.tones import level_and_residue, tone


def opened_and_closed(radio, make=modemkit.radio_source, **settings):
    make(**settings).close()
    return radio.log()


@pytest.mark.parametrize(
    ("settings", "lines"),
    [
        (
            {"device": "hackrf"},
            ["rx rate 8000000", "rx freq 99750000", "rx gain AMP 0", "rx gain LNA 16"],
        ),
        ({"device": "rad10", "gains": "40, amp=14"}, ["rx gain VGA 40", "rx gain AMP 14"]),
        ({"device": "hackrf", "ppm": 250, "aside": -25e3}, ["rx freq 100000000"]),
        ({"device": "rtlsdr"}, ["rx rate 1024000", "rx agc 0", "rx gain TUNER 30"]),
        ({"device": "rtlsdr", "freq": 7e6, "direct_sampling": "q"}, ["setting direct_samp 2"]),
        ({"device": "sdrplay"}, ["setting agc_setpoint -30", "rx agc 1", "rx gain RFGR 2"]),
        ({"device": "sdrplay", "backend": "osmosdr", "samp_rate": 96e3}, ["rx freq 99976000"]),
        ({"device": "osmosdr:soapy=0,driver=rtlsdr", "gains": "12.5"}, ["rx gain TUNER 12.5"]),
    ],
)
def test_settings_reach_the_driver_by_name(radio, settings, lines):
    log = opened_and_closed(radio, **settings)
    assert set(lines) <= set(log)
    assert not [line for line in log if "bias" in line]
    assert "overall" not in [line for line in log if "gain" in line][-1]
    assert log[-1] == "close"


@pytest.mark.parametrize("backend", ["soapy", "osmosdr"])
def test_sdrplays_agc_goes_off_before_its_if_gain_is_set(radio, backend):
    log = opened_and_closed(radio, device="sdrplay", gains="IFGR=30", backend=backend)
    assert [line for line in log if "agc " in line][-1] == "rx agc 0"
    assert log[-3:] == ["rx gain RFGR 2", "rx gain IFGR 30", "close"]


def test_agc_leaves_its_stage_alone(radio):
    log = opened_and_closed(radio, device="rtlsdr", agc=True)
    assert [line for line in log if "agc" in line or "gain" in line] == ["rx agc 1"]


def test_a_high_transmit_gain_leaves_the_amplifier_off(radio):
    log = opened_and_closed(radio, modemkit.radio_sink, freq=145e6, gains="47")
    assert {"tx gain VGA 47", "tx gain AMP 0"} <= set(log)


@pytest.mark.parametrize(("device", "key"), [("hackrf", "bias_tx"), ("rtlsdr", "biastee")])
def test_the_bias_tee_goes_off_again(radio, device, key):
    log = opened_and_closed(radio, device=device, bias_tee=True)
    assert [line for line in log if line.startswith("setting")] == [
        f"setting {key} true",
        f"setting {key} false",
    ]


def test_osmosdr_turns_the_bias_tee_off_by_opening_the_radio_again(radio):
    log = opened_and_closed(radio, device="sdrplay", backend="osmosdr", bias_tee=True)
    first, second = (line for line in log if line.startswith("open"))
    assert "biasT_ctrl=true" in first and "biasT_ctrl=false" in second


def test_osmosdrs_own_names():
    device = parse_device("rtlsdr", "osmosdr")
    settings = RadioSettings(bias_tee=True, direct_sampling="q")
    assert device.argument_text(osmosdr_settings(device, settings)) == "bias=1,direct_samp=2,rtl=0"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"device": "airspy"}, "is no radio"),
        ({"device": "soapy:"}, "must name a driver"),
        ({"device": "osmosdr:"}, "must name a kind"),
        ({"device": "osmosdr:sdrplay=0"}, "must name a kind"),
        ({"device": "osmosdr:driver=hackrf"}, "must name a kind"),
        ({"device": "osmosdr:soapy=0"}, "must name a driver"),
        ({"device": "osmosdr:hackrf=0 hakrf=1"}, "starts another radio"),
        ({"device": "osmosdr:rtl_tcp=127.0.0.1:1234"}, "use rtltcp:"),
        ({"device": "rtltcp:127.0.0.1:99999"}, "no address"),
        ({"device": "rtltcp:127.0.0.1,bits=12"}, "takes bits=16"),
        ({"device": "hackrf", "samp_rate": 2.4e6}, "2 MHz to 20 MHz in steps of 1 MHz"),
        ({"device": "rtlsdr", "samp_rate": 500e3}, "cannot sample at 500 kHz"),
        ({"device": "hackrf", "freq": 7e9}, "1 MHz to 6 GHz"),
        ({"device": "rad1o", "freq": 14e6}, "50 MHz to 4 GHz"),
        ({"device": "rtlsdr", "freq": 7e6}, "use direct sampling"),
        ({"device": "hackrf", "gains": "LNA=48"}, "LNA gain must be 0 to 40, not 48"),
        ({"device": "hackrf", "gains": "AMP=5"}, "off or on"),
        ({"device": "hackrf", "gains": "IF=5"}, "VGA, LNA, AMP"),
        ({"device": "hackrf", "gains": "loud"}, "not a gain"),
        ({"device": "hackrf", "agc": True}, "no AGC"),
        ({"device": "sdrplay", "agc": True, "gains": "30"}, "AGC sets the IFGR"),
        ({"device": "rad1o", "bias_tee": True}, "no bias tee"),
        ({"device": "osmosdr:soapy=0,driver=rtlsdr", "bias_tee": True}, "cannot pass"),
    ],
)
def test_refused_before_any_driver_is_asked(radio, settings, words):
    with pytest.raises(RefusalError, match=words):
        modemkit.radio_source(**settings)
    assert radio.log() == []


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"device": "rtlsdr", "freq": 145e6}, "can only receive"),
        ({"device": "osmosdr:rtl=0", "freq": 145e6}, "can only receive"),
        ({"device": "osmosdr:airspy=0", "freq": 145e6}, "must name a kind"),
        ({"device": "hackrf"}, "needs a frequency"),
        ({"device": "hackrf", "freq": 145e6, "gains": "62"}, "0 to 47"),
    ],
)
def test_transmitting_is_refused(radio, settings, words):
    with pytest.raises(RefusalError, match=words):
        modemkit.radio_sink(**settings)
    assert radio.log() == []


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"device": "rtlsdr", "freq": 2e9}, "to 1.766 GHz"),
        ({"device": "sdrplay", "gains": "RFGR=20"}, "0 to 9"),
        ({"device": "soapy:driver=lime"}, "no driver lime; install"),
    ],
)
def test_refused_once_the_driver_has_answered(radio, settings, words):
    with pytest.raises(RefusalError, match=words):
        modemkit.radio_source(**settings)


def test_output_is_centred_on_the_frequency_and_commands_retune(radio):
    radio.receive(tone(250e3 + 1000, 1.024e6))
    graph, source, sink = modemkit.Flowgraph(), modemkit.radio_source(), Collector(np.complex64)
    command = blocks.message_strobe(pmt.to_pmt({"freq": 145e6, "gain": 20}), 20)
    graph.connect(source, sink)
    graph.msg_connect((command, "strobe"), (source, "cmd"))
    wanted = {"rx freq 144750000", "rx gain TUNER 20"}
    graph.run(lambda: sink.items_written > 1e5 and wanted <= set(radio.log()) and graph.interrupt())
    graph.release()
    source.close()
    assert level_and_residue(sink.items()[:100_000], 1000, 1.024e6)[0] == pytest.approx(1, abs=0.01)


def test_a_radio_with_no_spike_is_still_tuned_and_needs_a_frequency(radio, monkeypatch):
    monkeypatch.setitem(devices._NAMED, "rtlsdr", replace(profiles.RTLSDR, has_spike=False))
    assert devices.names_a_tunable_radio("rtlsdr")
    with Files() as files:
        with pytest.raises(RefusalError, match="needs a frequency"):
            open_source(files, "rtlsdr", Hints())
        assert open_source(files, "rtlsdr", Hints(freq=145e6, width=48e3)).signal.offset == 0
    assert "rx freq 145000000" in radio.log()
