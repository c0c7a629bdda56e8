"""What APRS frames say: mostly the Protocol Reference's worked examples, and beside Dire Wolf."""

import json
import re
import subprocess

import numpy as np
import pytest
from gnuradio.modemkit.modems.packet import aprs
from gnuradio.modemkit.modems.packet.ax25 import Address, Frame
from gnuradio.modemkit.modems.packet.monitor import parse_line
from support.aprs_reports import REPORTS


def report_of(line):
    return aprs.parse(parse_line(line.encode()))


@pytest.mark.parametrize("line", REPORTS)
def test_reports_are_read(line):
    report = report_of(line)
    assert {key: report.get(key) for key in REPORTS[line]} == REPORTS[line]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "hi",
        "!9903.50N/07201.75W-",
        "!4963.50N/07201.75W-",
        "`abcdefgh",
        "$GPRMC,120000,A,4903.5000,N,07201.7500,W,10.0,90.0,010126,,*0E",
        "$GPRMC,120000,V,4903.5000,N,07201.7500,W,,,010126,,",
        "T#hello",
        "# a remark",
        "}no header",
    ],
)
def test_a_malformed_report_gives_nothing(text):
    assert report_of(f"N0CALL>APRS:{text}") == {}


def test_dire_wolf_finds_the_same_places_and_motion():
    lines = [line for line in REPORTS if "latitude" in report_of(line)]
    printed = subprocess.check_output("decode_aprs", input="\n".join(lines).encode())
    answers = re.split(r"N0CALL(?:-\d+)?>", printed.decode("latin-1"))[1:]
    compared = 0
    for line, answer in zip(lines, answers, strict=True):
        found = re.search(r"([NS]) (\d\d) ([\d.]+), ([EW]) (\d{3}) ([\d.]+)", answer)
        if not found or "ambiguity" in (report := report_of(line)):
            continue
        for key, (side, degrees, minutes) in zip(
            ("latitude", "longitude"), (found.groups()[:3], found.groups()[3:]), strict=True
        ):
            theirs = (int(degrees) + float(minutes) / 60) * (-1 if side in "SW" else 1)
            assert report[key] == pytest.approx(theirs, abs=3e-6), line
        if "speed_kmh" in report and (mph := re.search(r"(\d+) MPH", answer)):
            assert report["speed_kmh"] / 1.609344 == pytest.approx(int(mph[1]), abs=0.6), line
        if "altitude_m" in report and (feet := re.search(r"alt (\d+) ft", answer)):
            assert report["altitude_m"] / 0.3048 == pytest.approx(int(feet[1]), abs=0.7), line
        compared += 1
    assert compared >= 30


def test_damaged_reports_never_raise_or_leave_the_earth():
    rng, positions = np.random.default_rng(2), 0
    for line in [*REPORTS] * 80:
        info = np.frombuffer(parse_line(line.encode()).info, np.uint8).copy()
        info[rng.integers(len(info), size=2)] = rng.integers(0, 200, 2)
        destination = Address("".join(rng.choice(list("0359AKLPTZ"), 6)))
        report = aprs.parse(Frame(destination, Address("A"), info=info.tobytes()))
        json.dumps(report, allow_nan=False, ensure_ascii=False).encode()
        assert abs(report.get("latitude", 0)) <= 90 and abs(report.get("longitude", 0)) <= 180
        positions += "latitude" in report
    assert positions > 500
