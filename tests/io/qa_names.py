import pytest
from gnuradio.modemkit.io.names import NameFacts, read_name


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("gqrx_20240102_030405_98500000_1800000_fc.raw", ("cf32", 1.8e6, 98.5e6, True)),
        ("gqrx_20240102_030405_98500000.wav", ()),
        ("SDRSharp_20240102_030405Z_98500000Hz_IQ.wav", (None, None, 98.5e6, True)),
        ("SDRSharp_20240102_030405Z_98500kHz_IQ.wav", (None, None, 98.5e6, True)),
        ("SDRSharp_20240102_030405Z_7100kHz_AF.wav", (None, None, 7.1e6, False)),
        ("baseband_98500000Hz_03-04-05_02-01-2024.wav", (None, None, 98.5e6, True)),
        ("HDSDR_20240102_030405Z_7100kHz_RF.wav", (None, None, 7.1e6, True)),
        ("SDRuno_20240102_030405Z_7100kHz.wav", (None, None, 7.1e6, True)),
        ("SDRconnect_IQ_20240102_030405_7100000HZ.wav", (None, None, 7.1e6, True)),
        ("20240102-030405_2m 5kHz_HACKRF_98500kHz_2MSps.iq", ("cs8", 2e6, 98.5e6)),
        ("20240102-030405_x_RTLSDR_1GHz_250000Sps.iq", ("cu8", 250e3, 1e9)),
        ("20240102-030405_x_AIRSPY_145MHz_2500kSps.iq", ("cs16", 2.5e6, 145e6)),
        ("10k/g001_433.92M_250k.cu8", ("cu8", 250e3, 433.92e6)),
        ("20240102T030405Z_7055000_iq.wav", (None, None, 7.055e6, True)),
        ("20240102T030405Z_7055000_my_iq_station_usb.wav", (None, None, 7.055e6, False)),
        ("kiwi.example_2024-01-02T03_04_05Z_7055.50_iq.wav", (None, None, 7.0555e6, True)),
        ("HackRF-20240102_030405-433_92MHz-2MSps-2MHz.complex16s", ("cs8", 2e6, 433.92e6, True)),
        ("RTL-SDR-1_09GHz-2_048MSps.complex32u", ("cu16", 2.048e6, 1.09e9, True)),
        ("BladeRF-20240102_030405-868MHz-500KSps-1_5MHz.complex32s", ("cs16", 5e5, 868e6, True)),
        ("net on 20m.CS16", ("cs16",)),
        ("vk2k_2M5.cfile", ("cf32",)),
    ],
)
def test_recorders_names(name, facts):
    assert read_name(name) == NameFacts(*facts)
