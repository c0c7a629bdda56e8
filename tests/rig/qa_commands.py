"""The commands on a transceiver: the real gr-audio and rigctld, and PTTs that are watched."""

import json
import os
import re
import signal
import socket
import termios
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile
from gnuradio import modemkit as blocks
from gnuradio.modemkit.blocks.endpoints import Collector
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.tnc.kiss import encode
from support.command import environment, modemkit, refusal, start, wait_until
from support.direwolf import atest, gen_packets
from support.tones import level_and_residue, tone
from support.transceiver import LATE, assert_within, spans

RTS, DTR = termios.TIOCM_RTS, termios.TIOCM_DTR


@pytest.fixture
def alsa(alsa_file):
    return {"ALSA_CONFIG_PATH": alsa_file}


@contextmanager
def carrier(card, *options, **variables):
    call = "tx", "tune", card.spec, "--seconds", 100, *options
    with start(*call, env=environment(**variables), start_new_session=True) as process:
        yield process


def test_a_message_goes_out_whole_under_a_serial_ptt_at_its_level(card, alsa, port, tmp_path):
    call = "tx", "psk31", "--text", "cq", "--variant", "bpsk125"
    modemkit(
        *call, card.spec, "--ptt", f"rts:{port.path}", "--tx-level", -20, **alsa | port.variables
    )
    ((on, off),), moments = spans(port.changes(RTS)), card.moments_of_sound()
    assert on + 0.05 < moments[0] and moments[-1] < off
    assert [on for _, on in port.changes(DTR)] == [False]  # which opening the port had raised
    modemkit(*call, tmp_path / "same.wav")
    sound, rate = soundfile.read(tmp_path / "same.wav")
    assert card.energy() == pytest.approx(np.sum(sound**2) / rate / 100, rel=0.01)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT, signal.SIGSTOP])
def test_the_rig_is_unkeyed_however_the_process_ends_or_stops(card, alsa, rig, ending):
    with carrier(card, "--rig", rig.address, "--freq", "14.07M", **alsa) as process:
        wait_until(lambda: rig.is_keyed)
        assert rig.ask("f") == "14070000"
        os.killpg(process.pid, ending)
        wait_until(lambda: not rig.is_keyed)
        if ending == signal.SIGSTOP:
            process.send_signal(signal.SIGCONT)
            wait_until(lambda: rig.is_keyed)
            process.terminate()
        assert process.wait() == (-ending if ending == signal.SIGKILL else 0)
    assert not rig.is_keyed


def test_a_cm108_and_a_serial_key_are_both_released_after_a_crash(cm108, port):
    call = "tx", "tune", f"dtr:{port.path}", "--seconds", 100, "--ptt", cm108.ptt
    with start(*call, env=environment(**port.variables)) as process:
        wait_until(lambda: cm108.is_keyed and port.changes(DTR)[-1][1])
        process.kill()
        wait_until(lambda: not cm108.is_keyed and not port.changes(DTR)[-1][1])


def test_a_card_that_is_unplugged_fails_the_run_and_unkeys(card, alsa, cm108):
    with carrier(card, "--ptt", cm108.ptt, **alsa) as process:
        wait_until(lambda: card.played().any())
        card.unplug()
        assert b"Lost the sound card" in process.communicate()[1]
    assert process.returncode == 1 and len(cm108.overs()) == 1


def test_a_card_that_hangs_unkeys_and_then_fails_the_run(new_card, alsa, cm108):
    with carrier(new_card(ppm=-1_000_000), "--ptt", cm108.ptt, **alsa) as process:
        assert b"No samples are taken" in process.communicate()[1]
    assert process.returncode == 1 and len(cm108.overs()) == 1
    assert sum(report[2] == 0 for _, report in cm108.reports) > 2  # the watchdog's too


def test_a_time_limit_applies_to_a_plain_sound_card_even_with_a_small_buffer(card, alsa):
    call = "tx", "tune", card.spec, "--time-limit", 0.55
    said = modemkit(*call, status=1, GR_CONF_AUDIO_ALSA_NPERIODS=4, **alsa).stderr
    assert said.endswith(b"cut off at its time limit. --time-limit changes that.\n")
    assert b"no effect" not in said
    assert card.energy() == pytest.approx(0.5 * 0.5**2 / 2, rel=0.03)  # after 0.05 s of quiet


def test_morse_keys_a_serial_line(port):
    call = "tx", "morse", f"dtr:{port.path}", "--ptt", f"rts:{port.path}", "--text", "AE"
    modemkit(*call, "--wpm", 6, **port.variables)
    marks, ((on, off),) = np.ravel(spans(port.changes(DTR))), spans(port.changes(RTS))
    dits = np.diff(marks) / 0.2
    # A busy machine can only lengthen an element.
    assert np.all(dits > np.array([1, 1, 3, 3, 1]) - 0.05) and np.min(dits / [1, 1, 3, 3, 1]) < 1.1
    assert on + 0.05 < marks[0] and marks[-1] < off
    assert "Only Morse" in refusal("tx", "psk31", f"dtr:{port.path}", "--text", "cq")


@pytest.mark.parametrize("command", [["rx", "psk31"], ["skim"]])
def test_events_from_audio_carry_the_radio_frequency(rig, tmp_path, command):
    rig.ask("F 7040000"), rig.ask("M LSB -1")
    sender = blocks.psk31_transmitter(8000, tone=1200)
    texts = [b"CQ CQ CQ de N0CALL N0CALL N0CALL pse k\n"]
    sender.modulator.feed_from(lambda: texts.pop() if texts else None, live=False)
    graph, kept = blocks.Flowgraph(), Collector(np.float32)
    graph.connect(sender, kept)
    graph.run()
    noise = np.random.default_rng(0).normal(0, 0.02, kept.items_written)
    soundfile.write(tmp_path / "cq.wav", kept.items() + noise, 8000)
    done = modemkit(*command, tmp_path / "cq.wav", "--rig", rig.address, "--json")
    events = [json.loads(line) for line in done.stdout.splitlines()]
    heard = [event["freq"] for event in events if event.get("text")]
    assert heard and heard == pytest.approx([7_038_800] * len(heard), abs=5)
    assert done.stderr == b""


def test_the_tnc_keys_each_burst_and_logs_both_ways(card, alsa, cm108, tmp_path):
    heard, sent = "N1CALL>APRS:>heard", ["N0CALL>APRS:>by TCP", "N0CALL>APRS:>by pty"]
    card.speak(np.tile(np.pad(0.2 * gen_packets(heard), (0, 3 * card.rate)), 20))
    link, log = tmp_path / "tnc", tmp_path / "log"
    options = "--ptt", cm108.ptt, "--ptt-lead", LATE, "--pty", link, "--log", log, "--port", 0
    with start("tnc", card.spec, card.spec, *options, env=environment(**alsa)) as tnc:
        port = int(re.search(rb"port (\d+)", tnc.stderr.readline())[1])
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(encode(b"\0" + frame_bytes(sent[0].encode())))
            wait_until(lambda: cm108.is_keyed)
        with os.fdopen(os.open(link, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as serial:
            serial.write(encode(b"\0" + frame_bytes(sent[1].encode())))
            assert b">heard" in serial.read(999)
        wait_until(lambda: sum(report[2] == 0 for _, report in cm108.reports) == 3)
        tnc.terminate()
        printed, said = (text.decode() for text in tnc.communicate())
    assert tnc.returncode == 0 and not link.is_symlink()
    assert_within(cm108.overs(), card.moments_of_sound())
    soundfile.write(tmp_path / "sent.wav", card.played(), card.rate)
    assert atest(tmp_path / "sent.wav") == sent == re.findall("Sending (.*)", said)
    logged = [line.split("\t")[-1] for line in log.read_text().splitlines()]
    assert [line for line in logged if line != heard] == [f"sent: {line}" for line in sent]
    assert heard in logged and set(printed.splitlines()) == {heard}


def test_talk_works_a_repeater_through_a_transceiver(new_card, alsa, rig):
    radio, headset = new_card(), new_card(channels=1)
    radio.speak(0.3 * tone(700, 48000, 30).real + 0.05 * tone(123, 48000, 30).real)
    headset.speak(0.5 * tone(1000, 48000, 30).real)
    call = "talk", radio.spec, "--rig", rig.address, "--freq", "145.6M", "--shift", "-600k"
    call += "--microphone", headset.device, "--speaker", headset.device
    with start(*call, "--ctcss", 88.5, "--rx-ctcss", 123, env=environment(**alsa)) as talk:
        assert b"Listening on 145.6 MHz" in talk.stderr.readline()
        wait_until(lambda: headset.energy() > 0.01)
        talk.stdin.write(b" ")
        wait_until(lambda: radio.energy() > 0.02)
        assert rig.is_keyed and rig.ask("f") == "145000000"
        assert b"ON AIR on 145 MHz" in talk.communicate(b" q")[1]
    assert talk.returncode == 0 and not rig.is_keyed and rig.ask("f") == "145600000"
    for card, levels in ((radio, {1000: 0.215, 88.5: 0.07}), (headset, {700: 0.3, 123: 0})):
        pieces = np.trim_zeros(card.played())[: 4 * 2400].reshape(4, -1)[1:]
        for hz, level in levels.items():
            found = np.median([level_and_residue(piece, hz, 48000)[0] for piece in pieces])
            assert found == pytest.approx(level, abs=0.01)
