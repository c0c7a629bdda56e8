import json

import numpy as np
import pytest
import soundfile
from support import gr_rds, rds_signals
from support.command import modemkit, refusal

STATION = "--pi", "D3C2", "--ps", "Köln 1", "--rt", "Grüße", "--pty", 10


@pytest.fixture
def left_tone(tmp_path):
    tone = 0.5 * np.sin(2 * np.pi * 1000 / 44100 * np.arange(2 * 44100))
    soundfile.write(tmp_path / "tone.wav", np.column_stack([tone, 0 * tone]), 44100)
    return tmp_path / "tone.wav"


@pytest.mark.parametrize(("name", "rate"), [("mpx.wav", 171000), ("air_IQ.wav", 250000)])
def test_gr_rds_reads_the_transmitter(tmp_path, left_tone, name, rate):
    path, is_iq = tmp_path / name, "IQ" in name
    options = "--sound", left_tone, "--seconds", 3, "--no-clock", "--iq" if is_iq else "--audio"
    modemkit("tx", "rds", path, *STATION, *options)
    assert soundfile.info(path).duration == pytest.approx(3, abs=0.01)
    groups = gr_rds.receive(path, rate, is_iq).tolist()
    assert len(groups) >= 25
    assert {(pi, b >> 5 & 31) for pi, b, _, _ in groups} == {(0xD3C2, 10)}
    name_words = {b & 3: d for _, b, _, d in groups if b >> 12 == 0}
    assert name_words == {0: 0x4B97, 1: 0x6C6E, 2: 0x2031, 3: 0x2020}
    assert {(c, d) for _, b, c, d in groups if b >> 12 == 2} == {(0x4772, 0x998D), (0x650D, 0x2020)}


def test_data_and_sound_come_back_and_the_hex_replays(tmp_path, left_tone):
    air, heard, log = tmp_path / "air.cu8", tmp_path / "heard.wav", tmp_path / "log.hex"
    tuning = "--rate", "1M", "--offset", "-200k"
    modemkit(
        "tx",
        "rds",
        air,
        *STATION,
        "--no-clock",
        "--af",
        "89.1M,98.5M",
        "--sound",
        left_tone,
        *tuning,
    )
    log.write_bytes(modemkit("rx", "rds", air, "--hex", "--sound", heard, *tuning).stdout)
    left, right = soundfile.read(heard)[0][24000:72000].std(axis=0)
    assert left == pytest.approx(0.85 * 0.5 / 2**0.5, rel=0.03) and right < left / 30

    records = [
        json.loads(line) for line in modemkit("rx", "rds", log, "--json").stdout.splitlines()
    ]
    assert all(record["pi"] == "0xD3C2" for record in records)
    said = {key: value for record in records for key, value in record.items()}
    assert (said["ps"], said["prog_type"]) == ("Köln 1  ", "Pop music")
    assert said["alt_frequencies_a"] == [89100, 98500]


def test_silence_is_explained(tmp_path):
    rng = np.random.default_rng(0)
    multiplex = rds_signals.programme(300000, 171000, rng) + rng.normal(0, 0.01, 300000)
    soundfile.write(tmp_path / "plain.wav", multiplex / 2, 171000)
    done = modemkit("rx", "rds", tmp_path / "plain.wav")
    assert done.stdout == b"" and b"stereo pilot, no RDS subcarrier" in done.stderr


def test_ordinary_audio_and_a_long_name_are_refused(tmp_path, left_tone):
    assert "at least 120 kHz, not 44.1 kHz" in refusal("rx", "rds", left_tone)
    assert "room for 8" in refusal("tx", "rds", tmp_path / "x.wav", "--pi", 1, "--ps", "NINE LONG")
    assert not (tmp_path / "x.wav").exists()


def test_a_log_with_no_groups_gets_no_advice_on_tuning():
    done = modemkit("rx", "rds", "-", "--transcript", stdin=b"notes\n")
    assert done.stderr == b"modemkit: Found no rds in standard input, read as text.\n"


def test_a_log_may_be_named_rds(tmp_path):
    (tmp_path / "log.rds").write_text(line := "D3C2 0408 E0CD 4142\n")
    assert modemkit("rx", "rds", tmp_path / "log.rds", "--hex").stdout.decode() == line
