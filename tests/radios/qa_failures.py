"""A radio that is missing or fails gets one plain sentence."""

import pytest
from gnuradio import blocks, gr
from gnuradio.modemkit import Flowgraph, radio_sink, radio_source
from gnuradio.modemkit.errors import RefusalError, RunError
from gnuradio.modemkit.io.radios import blocks as radio_blocks
from gnuradio.modemkit.io.radios import keyer
from gnuradio.modemkit.io.radios.discovery import find_radios, find_sound_cards
from support.command import modemkit, refusal
from support.radios import HACKRF_SERIAL

LISTEN = "rx", "nfm", "rtlsdr", "--freq", "145M", "--sound", "x.wav"
BACKENDS = pytest.mark.parametrize("backend", ["soapy", "osmosdr"])


@BACKENDS
@pytest.mark.parametrize(
    ("make", "name"), [(radio_source, "rtlsdr"), (radio_source, "hackrf"), (radio_sink, "hackrf")]
)
@pytest.mark.parametrize(
    ("state", "words"),
    [("", "plug it in"), ("busy", "is in use"), ("denied", "plugdev")],
)
def test_why_a_radio_cannot_be_opened(radio, backend, make, name, state, words):
    radio.plug_in(*[f"{name} {HACKRF_SERIAL} {state}"] * bool(state))
    with pytest.raises(RefusalError, match=words):
        make(name, freq=145e6, backend=backend)


def test_a_busy_stick_is_one_line_that_names_the_other(radio, tmp_path):
    radio.plug_in("rtlsdr 00000001 busy", "rtlsdr 00000001 free")
    assert "rmmod dvb_usb_rtl28xxu). There is also osmosdr:rtl=1." in refusal(*LISTEN)
    assert not (tmp_path / "x.wav").exists()


def test_sticks_with_one_serial_number_get_names_that_open_each(radio, caplog):
    radio.plug_in("rtlsdr 00000001 free", "rtlsdr 00000001 free", "rtlsdr 77 free")
    names = [finding.name for finding in find_radios()[0]]
    assert names == ["osmosdr:rtl=0", "osmosdr:rtl=1", "soapy:driver=rtlsdr,serial=77", "sdrplay"]
    for source in [radio_source(name) for name in names]:  # none finds its stick taken
        source.close()
    assert not caplog.text
    radio_source("soapy:driver=rtlsdr,serial=00000001").close()
    assert "osmosdr:rtl=0 or osmosdr:rtl=1" in caplog.text


@BACKENDS
def test_a_blog_v4_gets_a_warning_if_its_library_mistunes_it(radio, caplog, backend):
    radio.plug_in("blog-v4 00000004 free")
    radio_source("rtlsdr", freq=145e6, backend=backend, aside=0).close()
    is_mistuned = "freq 145000000" not in radio.log()
    assert ("needs librtlsdr 2.0" in caplog.text) == is_mistuned
    assert ("needs librtlsdr 2.0" in str(find_radios()[1])) == is_mistuned


def test_a_missing_driver(tmp_path):
    assert "soapysdr-module-rtlsdr" in refusal(*LISTEN, SOAPY_SDR_PLUGIN_PATH=tmp_path)


def test_no_frequency(radio):
    assert "give it with --freq" in refusal("tx", "cohpsk", "hackrf", "--bits", "/dev/zero")
    assert radio.log() == []


@BACKENDS
@pytest.mark.parametrize(
    ("name", "side", "words"),
    [("rtlsdr", "rx", "delivering"), ("hackrf", "rx", "delivering"), ("hackrf", "tx", "taking")],
)
def test_a_radio_that_fails_ends_the_run(radio, monkeypatch, backend, name, side, words):
    for module in (radio_blocks, keyer):
        monkeypatch.setattr(module, "STALL_SECONDS", 0.5)
    radio.misbehave("unplugged")
    graph, make = Flowgraph(), radio_sink if side == "tx" else radio_source
    block = make(name, freq=145e6, backend=backend)
    if side == "tx":
        graph.connect(blocks.vector_source_c([0.5], repeat=True), block)
    else:
        graph.connect(block, blocks.null_sink(gr.sizeof_gr_complex))
    with pytest.raises(RunError, match=f"stopped {words} samples"):
        graph.run()
    graph.release()
    block.close()
    assert radio.turns()[-1] == f"{side} stop" and radio.log()[-1] == "close"


def test_devices_lists_what_is_free_and_says_why_the_rest_is_not(radio):
    radio.plug_in(f"rad1o {HACKRF_SERIAL} free", "rtlsdr 00000001 busy", "rtlsdr 00000002 denied")
    listed, missing = modemkit("devices").stdout.decode().split("Missing:")
    assert [line.split()[0] for line in listed.splitlines()[1:3]] == ["rad1o", "sdrplay"]
    assert "serial=00000001: The RTL-SDR is in use" in missing
    assert "osmosdr:rtl=1: You may not use" in missing
    assert not radio.turns()


def test_devices_names_the_missing_drivers(tmp_path):
    printed = modemkit("devices", SOAPY_SDR_PLUGIN_PATH=tmp_path).stdout.decode()
    assert "Radios: none found" in printed
    assert "soapysdr-module-hackrf" in printed and "SoapySDRPlay3" in printed


def test_an_sdrplay_on_usb_that_does_not_answer_is_pointed_out(radio, tmp_path):
    radio.misbehave("absent")
    (tmp_path / "1-2").mkdir()
    (tmp_path / "1-2/idVendor").write_text("1df7\n")
    (tmp_path / "1-2/idProduct").write_text("3000\n")
    (problem,) = find_radios(sysfs=tmp_path)[1]
    assert problem.startswith("SDRplay is plugged in, but does not answer")


def test_sound_cards_are_listed_as_inputs(tmp_path):
    (tmp_path / "cards").write_text(
        " 1 [CODEC          ]: USB-Audio - USB Audio CODEC\n   at usb-1\n"
    )
    (card,) = find_sound_cards(tmp_path / "cards")
    assert (card.name, card.description) == ("audio:plughw:CODEC", "USB Audio CODEC")
