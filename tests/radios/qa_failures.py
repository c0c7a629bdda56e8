"""A radio that is missing or fails gets one plain sentence."""

import pytest
from gnuradio.modemkit.io.radios.discovery import find_radios, find_sound_cards
from support.command import modemkit, refusal

LISTEN = "rx", "nfm", "rtlsdr", "--freq", "145M", "--sound", "x.wav"


@pytest.mark.parametrize(
    ("fault", "words"), [("absent", "No RTL-SDR was found"), ("busy", "rmmod dvb_usb_rtl28xxu")]
)
def test_a_radio_that_cannot_be_opened(radio, tmp_path, fault, words):
    radio.misbehave(fault)
    assert words in refusal(*LISTEN)
    assert not (tmp_path / "x.wav").exists()


def test_a_missing_driver(tmp_path):
    assert "soapysdr-module-rtlsdr" in refusal(*LISTEN, SOAPY_SDR_PLUGIN_PATH=tmp_path)


def test_no_frequency(radio):
    assert "give it with --freq" in refusal("tx", "cohpsk", "hackrf", "--bits", "/dev/zero")
    assert radio.log() == []


def test_a_radio_that_stops_delivering(radio):
    radio.misbehave("stall")
    assert b"RTL-SDR stopped delivering samples" in modemkit(*LISTEN, status=1).stderr
    assert radio.log()[-2:] == ["rx stop", "close"]


def test_a_radio_that_stops_taking_samples(radio):
    radio.misbehave("stall")
    done = modemkit("tx", "cohpsk", "hackrf", "--freq", "145M", "--bits", "/dev/zero", status=1)
    assert b"HackRF stopped taking samples" in done.stderr
    assert radio.log()[-2:] == ["tx stop", "close"]


def test_devices_asks_each_driver_by_name(radio):
    radio.misbehave("rad1o")
    printed = modemkit("devices").stdout.decode()
    names = [line.split()[0] for line in printed.splitlines() if line.endswith("Stand-in")]
    assert names == ["rad1o", "rtlsdr", "sdrplay"]
    assert radio.log() == []


def test_devices_names_the_missing_drivers(tmp_path):
    printed = modemkit("devices", SOAPY_SDR_PLUGIN_PATH=tmp_path).stdout.decode()
    assert "Radios: none found" in printed
    assert "soapysdr-module-hackrf" in printed and "SoapySDRPlay3" in printed


def test_a_radio_on_usb_that_does_not_answer_is_pointed_out(radio, tmp_path):
    radio.misbehave("absent")
    (tmp_path / "1-2").mkdir()
    (tmp_path / "1-2/idVendor").write_text("0bda\n")
    (tmp_path / "1-2/idProduct").write_text("2838\n")
    radios, (problem,) = find_radios(usb=tmp_path)
    assert not radios and problem.startswith("RTL-SDR is plugged in, but does not answer")


def test_sound_cards_are_listed_as_inputs(tmp_path):
    (tmp_path / "cards").write_text(
        " 1 [CODEC          ]: USB-Audio - USB Audio CODEC\n   at usb-1\n"
    )
    (card,) = find_sound_cards(tmp_path / "cards")
    assert (card.name, card.description) == ("audio:plughw:CODEC", "USB Audio CODEC")
