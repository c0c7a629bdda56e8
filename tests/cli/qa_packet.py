"""rx, tx and tnc against Dire Wolf. Its programs get only files, or our own port on loopback."""

import json
import re
import socket
import subprocess

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.tnc.kiss import encode
from scipy.signal import resample_poly
from support.command import modemkit, refusal, size_of, start, wait_until
from support.direwolf import RATE, atest, gen_packets, monitor_lines
from support.packet_traffic import home_made, line_levels

LINES = [
    "N0CALL-9>APRS,WIDE1*,WIDE2-1:!4903.50N/07201.75W-Test",
    "N0CALL>CQ:<0x00><0x0d><0xc0><0xdb><0xff><0xff><0xff>~~~",
    "N0CALL-15>CQ" + ",RELAY-15" * 8 + ":" + "0123456789abcdef" * 16,
]


def pcm(audio):
    return (audio * 8000).astype("<i2").tobytes()


def test_atest_reads_what_we_send(tmp_path):
    modemkit("tx", "packet", tmp_path / "sent.wav", stdin="\n".join(LINES).encode())
    assert atest(tmp_path / "sent.wav") == LINES
    assert np.max(soundfile.read(tmp_path / "sent.wav")[0]) == pytest.approx(0.5, abs=0.01)


def test_we_read_gen_packets_at_8_kilohertz_and_8_bits(tmp_path):
    audio = resample_poly(np.concatenate([gen_packets(line) for line in LINES]), 8000, RATE)
    soundfile.write(tmp_path / "low.wav", audio / 20, 8000, "PCM_U8")
    printed = modemkit("rx", "packet", tmp_path / "low.wav", "--json").stdout
    records = [json.loads(line) for line in printed.splitlines()]
    assert [record["text"] for record in records] == LINES
    assert records[0]["source"] == "N0CALL-9" and records[0]["aprs"]["longitude"] == -72.029167


def test_a_carrier_without_a_frame_is_reported_on_standard_error(tmp_path):
    spoilt = home_made(line_levels(frame_bytes(b"A>B:lost"), spoilt=True))
    audio = np.concatenate([np.zeros(RATE), spoilt, np.zeros(RATE // 2), gen_packets("A>B:x")])
    soundfile.write(tmp_path / "air.wav", audio / 4, RATE)
    done = modemkit("rx", "packet", tmp_path / "air.wav")
    (said,) = done.stderr.decode().splitlines()
    assert done.stdout == b"A>B:x\n" and "at 1.0 s" in said and "no frame passed" in said


def test_tones_that_are_not_packet_get_the_usual_hint(tmp_path):
    tones = home_made(np.random.default_rng(0).integers(2, size=600))
    soundfile.write(tmp_path / "air.wav", tones / 4, RATE)
    assert b"Found no packet" in modemkit("rx", "packet", tmp_path / "air.wav").stderr


def test_a_malformed_line_is_refused_before_anything_is_sent(tmp_path):
    said = refusal("tx", "packet", tmp_path / "sent.wav", stdin=b"A>B:good\n\nA-99>B:bad\n")
    assert "Line 3" in said and "'A-99' is not an address" in said
    assert not (tmp_path / "sent.wav").exists()


def port_of(tnc):
    return int(re.search(rb"on 127\.0\.0\.1 port (\d+)", tnc.stderr.readline())[1])


def test_kissutil_works_both_ways(tmp_path):
    sent, shown = tmp_path / "sent.wav", tmp_path / "shown"
    with start("tnc", "-", sent, "--rate", RATE, "--port", 0) as tnc, shown.open("wb") as output:
        tnc.stdin.write(pcm(np.zeros(RATE // 2)))
        command = ["stdbuf", "-oL", "kissutil", "-h", "127.0.0.1", "-p", str(port_of(tnc))]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, bufsize=0) as kissutil:
            try:
                assert b"A client connected" in tnc.stderr.readline()
                tnc.stdin.write(pcm(np.concatenate([*map(gen_packets, LINES), np.zeros(RATE)])))
                wait_until(lambda: monitor_lines(shown.read_bytes()) == LINES)
                kissutil.stdin.write(f"p 255\n{LINES[1]}\n".encode())
                wait_until(lambda: size_of(sent) > RATE // 2)
                assert tnc.communicate()[0].decode().splitlines() == LINES
            finally:
                kissutil.kill()
    assert tnc.returncode == 0
    assert atest(sent) == [LINES[1]]


def test_nothing_is_sent_over_another_station(tmp_path):
    sent = tmp_path / "sent.wav"
    with start("tnc", "-", sent, "--rate", RATE, "--port", 0) as tnc:
        burst = pcm(gen_packets(LINES[0]))
        tnc.stdin.write(burst * 2)
        with socket.create_connection(("127.0.0.1", port_of(tnc)), 60) as client:
            assert b"A client connected" in tnc.stderr.readline()
            tnc.stdin.write(burst * 2)
            assert client.recv(999).startswith(b"\xc0\0")
            client.sendall(encode(b"\2\xff") + encode(b"\0" + frame_bytes(b"A>B:after you")))
            for _ in range(40):
                tnc.stdin.write(burst)
                tnc.stdout.readline()
            assert size_of(sent) < 1000
            tnc.communicate()
    assert atest(sent) == ["A>B:after you"]


def test_a_recording_waits_for_a_client_and_ends_the_run(tmp_path):
    soundfile.write(tmp_path / "air.wav", gen_packets("A>B:x") / 4, RATE)
    with (
        start("tnc", tmp_path / "air.wav", tmp_path / "sent.wav", "--port", 0) as tnc,
        socket.create_connection(("127.0.0.1", port_of(tnc)), 60) as client,
        client.makefile("rb") as received,
    ):
        assert received.read().endswith(b"\x03\xf0x\xc0")
        assert tnc.wait() == 0
