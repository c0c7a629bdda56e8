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
from gnuradio.modemkit.io.signals import Hints
from support.tones import level_and_residue, tone

BACKENDS = pytest.mark.parametrize("backend", ["soapy", "osmosdr"])


def opened_and_closed(radio, **settings):
    modemkit.radio_source(**settings).close()
    return radio.log()


@BACKENDS
@pytest.mark.parametrize(
    ("settings", "wanted"),
    [
        ({"device": "hackrf"}, "rate 8000000,freq 99750000,amp 0,lna 16,vga 20"),
        ({"device": "rad10", "gains": "40, lna=24, amp=14"}, "vga 40,lna 24,amp 1"),
        ({"device": "hackrf", "ppm": 250, "aside": -25e3}, "freq 100000000"),
        ({"device": "rad1o", "freq": 50.09e6}, "freq 50340000"),
        ({"device": "rtlsdr"}, "rate 1024000,freq 99750000,agc 0"),
        ({"device": "rtlsdr", "gains": "12.5"}, "gain-step 7"),
        ({"device": "rtlsdr", "agc": True}, "agc 1"),
        ({"device": "rtlsdr", "freq": 24.1e6, "samp_rate": 2.56e6}, "freq 24350000"),
        ({"device": "rtlsdr", "freq": 7e6, "direct_sampling": "q"}, "direct q,freq 6750000"),
        ({"device": "rtlsdr", "freq": 137e3, "direct_sampling": "q"}, "freq 387000"),
        ({"device": "sdrplay"}, "rx agc 1,rx gain RFGR 2"),
        ({"device": "sdrplay", "samp_rate": 96e3}, "freq 99976000"),
        ({"device": "sdrplay", "samp_rate": 1e6}, "freq 99850000"),
    ],
)
def test_settings_reach_the_hardware(radio, settings, wanted, backend):
    source, graph = modemkit.radio_source(backend=backend, **settings), modemkit.Flowgraph()
    graph.connect(source, blocks.null_sink(8))
    graph.run(lambda: radio.turns() and graph.interrupt())
    graph.release()
    source.close()
    in_force = {" ".join(setting) for setting in radio.settings_at("rx start").items()}
    assert set(wanted.split(",")) <= in_force
    assert "bias 1" not in radio.log() and radio.log()[-1] == "close"


@BACKENDS
def test_sdrplays_agc_goes_off_before_its_if_gain_is_set(radio, backend):
    log = opened_and_closed(radio, device="sdrplay", gains="IFGR=30", backend=backend)
    assert [line for line in log if "agc " in line][-1] == "rx agc 0"
    assert log[-3:] == ["rx gain RFGR 2", "rx gain IFGR 30", "close"]


@BACKENDS
def test_the_bottom_of_an_rtl_sdrs_range_is_reached_or_warned_of(radio, caplog, backend):
    log = opened_and_closed(radio, freq=24.9e6, backend=backend)
    assert ("freq 24650000" in log) == (backend == "soapy") != ("mistuned" in caplog.text)


def test_sdrplays_agc_has_a_target(radio):
    assert "setting agc_setpoint -30" in opened_and_closed(radio, device="sdrplay")


@pytest.mark.parametrize(
    ("device", "backend"), [("hackrf", "soapy"), ("rtlsdr", "soapy"), ("rtlsdr", "osmosdr")]
)
def test_the_bias_tee_goes_off_again(radio, device, backend):
    log = opened_and_closed(radio, device=device, backend=backend, bias_tee=True)
    assert [line for line in log if line.startswith("bias")] == ["bias 1", "bias 0"]


def test_osmosdr_turns_the_bias_tee_off_by_opening_the_radio_again(radio):
    log = opened_and_closed(radio, device="sdrplay", backend="osmosdr", bias_tee=True)
    first, second = (line for line in log if line.startswith("open"))
    assert "biasT_ctrl=true" in first and "biasT_ctrl=false" in second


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
        ({"device": "rtlsdr", "freq": 2e9}, r"to 1.76\d+ GHz, not to 2 GHz"),
        ({"device": "sdrplay", "gains": "RFGR=20"}, "0 to 9"),
        ({"device": "soapy:driver=lime"}, "no driver lime; install"),
    ],
)
def test_refused_once_the_driver_has_answered(radio, settings, words):
    with pytest.raises(RefusalError, match=words):
        modemkit.radio_source(**settings)


def test_output_is_centred_on_the_frequency_and_commands_retune(radio):
    radio.receive(0.9 * tone(250e3 + 1000, 1.024e6))
    graph, source, sink = modemkit.Flowgraph(), modemkit.radio_source(), Collector(np.complex64)
    command = blocks.message_strobe(pmt.to_pmt({"freq": 145e6, "gain": 20}), 20)
    graph.connect(source, sink)
    graph.msg_connect((command, "strobe"), (source, "cmd"))
    wanted = {"freq 144750000", "gain-step 12"}
    graph.run(lambda: sink.items_written > 1e5 and wanted <= set(radio.log()) and graph.interrupt())
    graph.release()
    source.close()
    assert level_and_residue(sink.items()[:100_000], 1000, 1.024e6)[0] == pytest.approx(
        0.9, abs=0.01
    )


def test_a_radio_with_no_spike_is_still_tuned_and_needs_a_frequency(radio, monkeypatch):
    monkeypatch.setitem(devices._NAMED, "rtlsdr", replace(profiles.RTLSDR, has_spike=False))
    assert devices.names_a_tunable_radio("rtlsdr")
    with Files() as files:
        with pytest.raises(RefusalError, match="needs a frequency"):
            open_source(files, "rtlsdr", Hints())
        assert open_source(files, "rtlsdr", Hints(freq=145e6, width=48e3)).signal.offset == 0
    assert "freq 145000000" in radio.log()


@pytest.mark.parametrize(
    ("name", "freq", "width", "offset"),
    [
        ("rad1o", 50.09e6, 8e3, -250e3),
        ("rtlsdr", 24.1e6, 8e3, -250e3),
        ("sdrplay", 98e6, 250e3, 150e3),
    ],
)
def test_the_dial_is_put_where_the_radio_can_hear_it(radio, name, freq, width, offset):
    with Files() as files:
        signal = open_source(files, name, Hints(freq=freq, width=width)).signal
    assert (signal.centre, signal.offset) == (freq - offset, offset)


def test_the_mixer_follows_the_radio_to_the_other_side(radio):
    radio.plant(24.101e6, np.full(64, 0.5))
    graph, source, sink = modemkit.Flowgraph(), modemkit.radio_source(), Collector(np.complex64)
    source.set_freq(24.1e6)
    graph.connect(source, sink)
    graph.run(lambda: sink.items_written > 2e5 and graph.interrupt())
    graph.release()
    source.close()
    turn = np.angle(np.vdot(sink.items()[100_000:-1], sink.items()[100_001:]))
    assert turn / (2 * np.pi) * 1.024e6 == pytest.approx(1000, abs=50)
