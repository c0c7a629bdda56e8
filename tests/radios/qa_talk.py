import numpy as np
import pytest
from support.alsa import RATE, SoundCard
from support.command import environment, refusal, size_of, start, wait_until
from support.tones import sinad_db, tone

TALK = "talk", "soapy:driver=any", "--freq", "145.5M", "--rate", "200k", "--microphone", "mic"


def test_the_receiver_works_after_fifty_switches(radio, tmp_path):
    card = SoundCard(tmp_path)
    modulation = 2.5 * tone(1000, 200e3, 1).imag
    radio.receive(0.5 * tone(50e3, 200e3, 1) * np.exp(1j * modulation))
    (radio.folder / "tx").symlink_to("/dev/null")
    with start(*TALK, env=environment(**card.variables)) as process:
        assert b"Listening on 145.5 MHz in nfm" in process.stderr.readline()
        process.stdin.write(b" " * 50)
        said = (line for line in process.stderr if b"samples" not in line)  # a busy machine is late
        for _ in range(25):
            assert b"ON AIR" in next(said)
            assert b"Listening" in next(said)
        wait_until(lambda: radio.log().count("rx start") == 26 and len(card.played()) > RATE)
        assert process.communicate(b"q")[1] == b""
        assert process.returncode == 0
    assert sinad_db(card.played()[RATE // 4 : RATE * 3 // 4], 1000, RATE) > 40
    assert radio.turns() == (["rx start", "rx stop", "tx start", "tx stop"] * 26)[:-2]


@pytest.mark.parametrize(("backend", "mode"), [("soapy", "cohpsk"), ("osmosdr", "nfm")])
def test_the_real_drivers_come_back_to_receive(radio, tmp_path, backend, mode):
    variables = environment(**SoundCard(tmp_path).variables)
    call = "talk", "hackrf", "--freq", "145.5M", "--microphone", "mic", "--mode", mode
    with start(*call, "--backend", backend, "--time-limit", "0.5", env=variables) as process:
        for turn in (1, 2):
            wait_until(lambda turn=turn: radio.log().count("rx start") == turn)
            process.stdin.write(b" ")
        wait_until(lambda: radio.log().count("rx start") == 3)
        said = process.communicate(b"q")[1]
        assert process.returncode == 0
    assert said.count(b"cut off at its time limit") == 2
    assert size_of(radio.folder / "tx") and radio.sent().any()


def test_a_radio_that_only_receives_is_refused_at_once(radio):
    assert "can only receive" in refusal("talk", "rtlsdr", "--freq", "145.5M")
