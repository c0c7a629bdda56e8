"""Whatever a parser is given, it returns a result or refuses with a sentence."""

import contextlib
import io
import json

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.io.adif import parse_log
from gnuradio.modemkit.io.names import read_name
from gnuradio.modemkit.io.radios.devices import parse_device
from gnuradio.modemkit.io.radios.rtl_tcp import guess_encoding, parse_greeting
from gnuradio.modemkit.io.radios.settings import parse_gains
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints
from gnuradio.modemkit.io.text import decode_text
from gnuradio.modemkit.parsing import parse_hz
from hypothesis import example, given
from hypothesis import strategies as st
from support.fuzz import damaged, made_of, unless_refused
from support.recordings import XML, archive, chunk, sdrangel, sigmf, stamped, wav

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=3,
)
OVERALL_KEYS = [
    f"core:{key}" for key in ("sample_rate", "num_channels", "dataset", "offset", "trailing_bytes")
]
CAPTURE_KEYS = ["core:frequency", "core:header_bytes", "core:sample_start"]


def header(container):
    stored = io.BytesIO()
    soundfile.write(stored, np.zeros((8, 2)), 8000, "PCM_16", format=container)
    return stored.getvalue()


def read_through(path):
    recording = Recording(str(path), Hints())
    try:
        assert recording.signal.rate > 0 and np.isfinite(recording.signal.centre or 0)
        for _ in range(1000):
            if recording.read(1000) is None:
                return
        raise AssertionError("a small file has no end")
    finally:
        recording.close()


@given(
    made_of(
        *("gqrx_20240102_030405_", "_fc", "_", ".", "14", "9" * 12, "M", "k", "Hz", "Sps", "٣"),
        *("cu8", "20240102T030405Z_", "T03_04_05Z_", "_iq.wav", "-1_5GHz-", "KSps"),
    )
)
def test_file_names(name):
    facts = read_name(name)
    assert all(np.isfinite(value) for value in (facts.rate, facts.centre) if value is not None)


@given(stored=st.sampled_from(["WAV", "WAVEX", "RF64"]).flatmap(lambda kind: damaged(header(kind))))
def test_wav_headers(tmp_path_factory, stored):
    path = tmp_path_factory.getbasetemp() / "fuzz.wav"
    path.write_bytes(stored)
    unless_refused(read_through, path, naming="fuzz.wav")


SAMPLES = bytes(range(24))
RECORDED = {
    "kiwi.wav": wav(stamped(SAMPLES, 8)),
    "console.wav": wav(chunk(b"data", SAMPLES), chunk(b"auxi", XML)) * 2,
    "x.sdriq": sdrangel(16) + SAMPLES,
    "x.TXT": b"sample_rate=48000\ncenter_frequency=7100000\n",
    "x.sigmf": archive({"x.sigmf-meta": sigmf((0, 7e6), (2, 7.01e6)), "x.sigmf-data": SAMPLES}),
}


@pytest.mark.parametrize("name", RECORDED)
@given(data=st.data())
def test_recorders_files(tmp_path_factory, name, data):
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(data.draw(damaged(RECORDED[name][:2048])))
    if name == "x.TXT":
        (path := path.with_suffix(".C16")).write_bytes(SAMPLES)
    unless_refused(read_through, path, naming=path.name)


@given(
    overall=st.fixed_dictionaries(
        {"core:datatype": st.sampled_from(["cu8", "rf32_le", "ci16_be"]) | JSON},
        optional=dict.fromkeys(OVERALL_KEYS, JSON),
    ),
    captures=JSON
    | st.lists(st.dictionaries(st.sampled_from(CAPTURE_KEYS), JSON | st.integers(0, 40))),
)
@example(overall={"core:datatype": "cu8"}, captures=[{"core:frequency": float("inf")}])
@example(overall={"core:datatype": "cu8", "core:dataset": "a\0"}, captures=[])
@example(overall={"core:datatype": "cu8", "core:sample_rate": 10**400}, captures=[])
def test_sigmf(tmp_path_factory, overall, captures):
    path = tmp_path_factory.getbasetemp() / "fuzz.sigmf-meta"
    path.write_text(
        json.dumps({"global": {"core:sample_rate": 8000} | overall, "captures": captures})
    )
    path.with_suffix(".sigmf-data").write_bytes(bytes(64))
    unless_refused(read_through, path, naming=str(path.parent))


@given(damaged(b"RTL0" + bytes(8) + b"RSP0" + bytes(60)))
def test_rtl_tcp_greetings(start):
    with contextlib.suppress(ConnectionError):
        greeting, samples = parse_greeting(start)
        assert start.endswith(samples) and greeting.encoding.channels == 2
    assert guess_encoding(start + bytes(2)).channels == 2


@given(
    st.sampled_from(["", "soapy:", "osmosdr:", "rtltcp:"]),
    made_of(
        "driver",
        "soapy",
        "hackrf",
        "rtl",
        "=",
        ",",
        " ",
        "'",
        ":",
        "0",
    ),
)
@example("osmosdr:", "hackrf,soapy")
def test_no_radio_name_gets_through_without_a_driver(scheme, arguments):
    if device := unless_refused(parse_device, scheme + arguments):
        if device.goes_through_soapy:
            assert device.arguments["driver"]
        assert device.backend != "osmosdr" or device.arguments.keys() & {"soapy", "hackrf", "rtl"}


@given(made_of("1", "9" * 200, ".", "e", "-", "k", "M", "Hz", "LNA", "=", ",", "%", "nan", "٣"))
def test_numbers(text):
    hz = unless_refused(parse_hz, text, naming="write it like")
    gains = unless_refused(parse_gains, text, naming="write it like")
    assert np.isfinite([hz or 0, *(gains or {}).values()]).all()


@given(
    st.sampled_from([b"", b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\xff\xfe\0\0"]), st.binary()
)
def test_any_bytes_read_as_some_text(mark, stored):
    assert b"\r" not in decode_text(mark + stored).encode()


@given(st.sampled_from(["gbk", "utf-16", "utf-7", "iso2022_jp", "cp1251"]), st.binary())
def test_any_bytes_in_a_given_encoding(encoding, stored):
    text = unless_refused(decode_text, stored, encoding, naming="--encoding")
    assert b"\r" not in (text or "").encode()


@given(damaged(b"log\n<ADIF_VER:5>3.1.4<EOH>\n<CALL:6:S>N0CALL <NAME:3>\xc3\xa4b<eor>\n"))
def test_adif_log(stored):
    records, is_whole = parse_log(stored)
    if is_whole:
        assert parse_log(stored + b"\n<CALL:2>N1<EOR>") == ([*records, {"CALL": "N1"}], True)
