import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.parsing import parse_hz
from gnuradio.modemkit.units import format_duration, format_hz


@pytest.mark.parametrize(
    ("text", "hz"),
    [
        ("8000", 8000),
        ("14.07M", 14_070_000),
        ("98500k", 98_500_000),
        ("2.4e6", 2_400_000),
        (" 7.074 MHz ", 7_074_000),
        ("-36K", -36_000),
        ("1.2g", 1_200_000_000),
        ("2MSps", 2_000_000),
    ],
)
def test_frequencies_read_exactly(text, hz):
    assert parse_hz(text) == hz


@pytest.mark.parametrize("text", ["", "fast", "14,07M", "nan", "inf", "1e999", "14.070.000", "5x"])
def test_anything_else_is_refused_with_an_example(text):
    with pytest.raises(RefusalError, match="250k"):
        parse_hz(text)


def test_formats():
    assert [format_hz(hz) for hz in (14.236e6, -36e3, 750)] == ["14.236 MHz", "-36 kHz", "750 Hz"]
    assert [format_duration(seconds) for seconds in (7.2, 3723)] == ["0:07", "1:02:03"]
